"""Writes the projections again from the events."""

from collections.abc import Callable, Iterator
from datetime import datetime

from django.db import transaction

from audits.cases.models import Case, Suspension
from audits.cases.selectors.replaying import FAULTS, Past, pasts
from audits.cases.services import journal, projections
from compliance.ledger.services import Topic, log
from compliance.progress import track
from compliance.registry.models import Coordinator
from rules.procedure.replay import unreplayable

# What else follows from a case's events. Each returns whether it changed anything. An app adds its own in apps.py.
REBUILDERS: dict[str, Callable[[Case], bool]] = {}
# What is derived from many kinds of record, and so is made again as a whole, after the cases.
INDEXES: dict[str, Callable[[], None]] = {}


def rebuild(now: datetime | None = None) -> Iterator[tuple[Case, str]]:
    """Mend the projections, and yield each case that was wrong, with why it could not be mended if so.

    The service may be running.
    """
    coordinators = list(Coordinator.objects.order_by("pk"))
    for coordinator in track("Rebuilding the cases of coordinators", coordinators, len(coordinators)):
        wrong = []
        with transaction.atomic():
            moment = journal.lock(coordinator.pk, now)
            for case, past in pasts(coordinator.cases.all()):
                try:
                    if isinstance(past, Exception):
                        raise past
                    if any([_rebuild(past, moment), *(other(case) for other in REBUILDERS.values())]):
                        wrong.append((case, ""))
                except FAULTS as error:
                    wrong.append((case, unreplayable(error)))
            if mended := [case.reference for case, fault in wrong if not fault]:
                text = f"Rebuilt the projections of {coordinator.code}'s cases from their events: {len(mended):,}"
                log(Topic.OPERATION, text, by=None, details={"cases": mended}, now=moment)
        yield from wrong


def _rebuild(past: Past, now: datetime) -> bool:
    case, last = past.case, past.events[-1]
    if not past.projection_differences(past.assessed(last), now):
        return False
    case.deadlines.all().delete()
    Suspension.objects.filter(case=case).delete()
    projections.project(case, past.assessed(last, max(now, last["recorded_at"])))
    Case.objects.filter(pk=case.pk).update(assignee=past.assignee_id, moved_to=past.moved_to)
    return True
