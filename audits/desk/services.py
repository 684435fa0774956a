from collections.abc import Iterable

from django.db import transaction

from audits.cases.models import Case
from audits.cases.services.recording import assign_case
from audits.desk.models import LONGEST_ADDRESS, SavedView
from audits.desk.selectors.saved_views import list_address
from compliance.accounts.models import User
from rules.errors import InputError

MOST_VIEWS = 20


@transaction.atomic
def assign_cases(cases: Iterable[Case], assignee: User, *, by: User) -> list[Case]:
    """Assign all the cases or none, and return those that changed hands."""
    # Coordinators are locked in one order, so that two such calls cannot deadlock.
    moved = sorted({case for case in cases if case.assignee_id != assignee.pk}, key=lambda c: (c.coordinator_id, c.pk))
    for case in moved:
        assign_case(case, assignee, by=by)
    return moved


@transaction.atomic
def save_view(name: str, address: str, *, by: User) -> SavedView:
    """Keep a list's filters and order for the user. A view of the same name is replaced."""
    if len(address := list_address(address)) > LONGEST_ADDRESS:
        raise InputError("These filters are too long to save. Shorten the text that you searched for.")
    if SavedView.objects.filter(user=by).exclude(name=name).count() >= MOST_VIEWS:
        raise InputError(f"You can keep {MOST_VIEWS} views. Remove one, or use the name of one to replace it.")
    return SavedView.objects.update_or_create(user=by, name=name, defaults={"address": address})[0]


def remove_view(view: SavedView) -> None:
    """Forget a saved view."""
    view.delete()
