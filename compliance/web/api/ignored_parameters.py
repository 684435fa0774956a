"""Names the query parameters that an API route ignored. Refusing them would break programs that get a 200 today.

The reads are watched, so a new route or filter needs no list of its parameters.
"""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from django.http import HttpRequest, HttpResponseBase, QueryDict
from rest_framework.status import is_success

from compliance.web.api.errors import is_api

HEADER = "Ignored-Parameters"
_LONGEST_HEADER = 2000


class _WatchedQuery(QueryDict):
    """Notes each name all of whose values were read, from it or from a copy."""

    read: set[str]
    unusable: set[str]

    def __getitem__(self, name: str) -> Any:
        if len(set(super().getlist(name))) == 1:  # of several values, this gives only the last
            self.read.add(name)
        return super().__getitem__(name)

    def getlist(self, name: str, default: Any = None) -> Any:
        self.read.add(name)
        return super().getlist(name, default)

    def copy(self) -> Any:
        copied: Any = super().copy()
        copied.read, copied.unusable = self.read, self.unusable
        return copied


def note_ignored(query: QueryDict, name: str) -> None:
    """Have a parameter named although it was read, since its value could not be used."""
    if isinstance(query, _WatchedQuery):
        query.unusable.add(name)


class IgnoredParametersMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not (is_api(request) and (asked := request.META.get("QUERY_STRING"))):
            return self.get_response(request)
        query: Any = _WatchedQuery(asked.encode("latin-1"))  # as WSGI encodes it
        query.read, query.unusable, request.GET = set(), set(), query
        response = self.get_response(request)
        used = query.read - query.unusable
        if is_success(response.status_code) and (ignored := [name for name in query if name not in used]):
            response[HEADER] = ", ".join(quote(name, safe="") for name in ignored)[:_LONGEST_HEADER]
        return response
