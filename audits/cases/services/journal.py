"""Appends an event and brings all that follows from it up to date. The caller holds the coordinator's lock."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, Protocol

from django.db import connection
from django.db.models import QuerySet
from django.db.transaction import TransactionManagementError
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import assess_history, assessment_of, history_of, suspended_siblings
from audits.cases.services import projections
from compliance import prepared
from compliance.accounts.models import User
from compliance.ledger.services import seal
from compliance.registry.models import Coordinator
from compliance.rulebook.selectors import current_calendar, stored_calendar
from compliance.rulebook.services import keep_calendar
from rules.engine.values import Value, plain
from rules.engine.vocabulary import SERVICE
from rules.procedure import history
from rules.procedure.assessment import Assessment, assess

# An event that is not stored yet comes after every stored one of the same instant.
_LAST = 2**63


class Listener(Protocol):
    def __call__(self, case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None: ...


# Called in the event's transaction, once its projections are written. An app adds its own when Django starts.
LISTENERS: dict[str, Listener] = {}


def lock(coordinator_id: int, now: datetime | None) -> datetime:
    """Lock the coordinator's row, so that its cases change one at a time, and return the time.

    One case can escalate another, so the lock covers all the coordinator's cases. The clock is read after the wait,
    so that events take effect in the order in which they are recorded.
    """
    if connection.get_autocommit():
        raise TransactionManagementError("A coordinator can be locked only in a transaction.")
    if not _locked(coordinator_id):
        raise Coordinator.DoesNotExist
    return (now or timezone.now()).replace(microsecond=0)


@prepared.Query
def _locked(coordinator: int) -> QuerySet[Coordinator, tuple[int]]:
    return Coordinator.objects.select_for_update(no_key=True).filter(pk=coordinator).order_by().values_list("pk")


def proposed(type: str, at: datetime, fields: Mapping[str, Value] | None = None) -> history.Event:
    """Make an event that is not stored yet, under the current calendar."""
    return history.Event(type, at, stored_calendar(keep_calendar(current_calendar())), fields or {}, _LAST)


def append(
    case: Case,
    entry: history.Event,
    *,
    now: datetime,
    by: User | None = None,
    particulars: Mapping[str, Any] | None = None,
    details: Mapping[str, Any] | None = None,
    alarm: str = "",
    past: history.History | None = None,
) -> Event:
    """Store the event, and update all that follows from it. `past` is the case's history, if it is already loaded."""
    assessment = assess_history(case, (past or history_of(case)).plus(entry), now)
    event = Event.objects.create(
        case=case,
        type=entry.type,
        at=entry.at,
        recorded_at=now,
        actor=by,
        role=by.role if by else SERVICE,
        internal=assessment.history.pack.procedure.events[entry.type].internal or not assessment.history.is_disclosed,
        data={name: plain(value) for name, value in entry.fields.items()},
        particulars=particulars or {},
        details=details or {},
        calendar_id=keep_calendar(entry.calendar),
        alarm=alarm,
        assessment=assessment.as_json(),
    )
    seal(event)
    changed = projections.changes_suspension(case, assessment)
    projections.project(case, assessment)
    for listener in LISTENERS.values():
        listener(case, event, assessment, suspension_changed=changed)
    if by and assessment.latest_suspension and not event.internal:
        _update_siblings(case, now)
    return event


def catch_up(case: Case, now: datetime) -> int:
    """Record what the passing of time has made due, and return how many events that was."""
    assessment: Assessment = assessment_of(case, now)
    due = [alarm for alarm in projections.waiting_alarms(assessment, projections.rung_in(case)) if alarm.at <= now]
    for alarm in due:
        # A reminder happens when it is sent; a deadline passes whether or not a worker is running.
        append(case, proposed(alarm.event, now if alarm.stale_at else alarm.at), now=now, alarm=alarm.key)
    if not due:
        projections.project(case, assessment)
    return len(due)


def _update_siblings(case: Case, now: datetime) -> None:
    siblings = suspended_siblings(case)
    histories = [history_of(case), *siblings.values()]
    for sibling, past in siblings.items():
        terms = past.pack.procedure.suspension
        if terms and projections.changes_suspension(sibling, assess(past, histories, now)):
            append(sibling, proposed(terms.when_changed, now), now=now, details={"caused_by": case.reference})
