from collections.abc import Iterable

from django.db import transaction

from audits.cases.models import Case
from audits.cases.services.recording import assign_case
from compliance.accounts.models import User


@transaction.atomic
def assign_cases(cases: Iterable[Case], assignee: User, *, by: User) -> list[Case]:
    """Assign all the cases or none, and return those that changed hands."""
    # Coordinators are locked in one order, so that two such calls cannot deadlock.
    moved = sorted({case for case in cases if case.assignee_id != assignee.pk}, key=lambda c: (c.coordinator_id, c.pk))
    for case in moved:
        assign_case(case, assignee, by=by)
    return moved
