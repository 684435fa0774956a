"""A user's saved views, and the addresses that can be saved."""

from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from django.urls import Resolver404, resolve
from django.utils.encoding import escape_uri_path

from audits.desk.models import SavedView
from compliance.accounts.models import User
from compliance.web.views import FilteredList
from rules.errors import InputError

_NOT_KEPT = ("page", "export", "count")


def views_of(user: User) -> list[SavedView]:
    """Return the user's saved views, by name."""
    return list(SavedView.objects.filter(user=user))


def list_address(address: str) -> str:
    """Return a list's path with its filters and order, written one way, so that equal views compare equal.

    Raise InputError if the address is not that of one of the service's lists.
    """
    try:
        parts = urlsplit(address)
        view = getattr(resolve(path := unquote(parts.path)).func, "view_class", object)
    except (Resolver404, ValueError):
        view = object
    if not issubclass(view, FilteredList):
        raise InputError("Only a list can be saved as a view. Open the list, filter it, and save it from there.")
    query = urlencode(sorted(pair for pair in parse_qsl(parts.query) if pair[0] not in _NOT_KEPT))
    return escape_uri_path(path) + (query and f"?{query}")
