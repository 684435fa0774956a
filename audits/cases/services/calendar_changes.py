"""Changing the calendar. A new holiday extends the deadlines that run over it; nothing shortens one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.histories import histories_of, history_of
from audits.cases.services import journal
from audits.cases.services.recording import record_consequence
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.verification import chunks
from compliance.rulebook.models import CalendarChange
from compliance.rulebook.selectors import changed_calendar, current_calendar
from compliance.rulebook.services import amend_calendar
from rules.dates.calendar import Calendar
from rules.procedure.caching import remembering
from rules.procedure.clocks import deadlines
from rules.procedure.history import Event, History

_CHANGED = "calendar_changed"
_CASES_AT_ONCE = 500


@dataclass(frozen=True)
class MovedDeadline:
    """No more of a case than an administrator may see."""

    reference: str
    deadline: str
    before: date
    after: date


@transaction.atomic
def change_calendar(
    day: date, *, is_holiday: bool, reason: str, by: User, now: datetime | None = None
) -> CalendarChange:
    """Add or remove a holiday, and record an event in each case where that moves a deadline."""
    change = amend_calendar(day, is_holiday=is_holiday, reason=reason, by=by, now=now or timezone.now())
    for case in _running_over(day, change.recorded_at).order_by("coordinator", "pk"):
        moment = journal.lock(case.coordinator_id, now)
        if any(_moved(history_of(case), current_calendar(), moment)):
            record_consequence(case, _CHANGED, now=moment, details={"calendar_change": change.pk})
    return change


def preview(day: date, *, is_holiday: bool, reason: str, by: User) -> list[MovedDeadline]:
    """Return the deadlines that `change_calendar` would move."""
    require_role(by, Role.ADMINISTRATOR, to="change the calendar")
    calendar, now = changed_calendar(day, is_holiday=is_holiday, reason=reason), timezone.now()
    return [
        moved
        for cases in chunks(_running_over(day, now).order_by("pk").iterator(), _CASES_AT_ONCE)
        for history in histories_of(cases).values()
        for moved in _moved(remembering(history), calendar, now)
    ]


def _running_over(day: date, now: datetime) -> QuerySet[Case]:
    return Case.objects.filter(deadlines__done=None, deadlines__expires__gt=now, deadlines__due__gte=day).distinct()


def _moved(history: History, calendar: Calendar, now: datetime) -> Iterator[MovedDeadline]:
    change = Event(_CHANGED, now, calendar, sequence=max(event.sequence for event in history.events) + 1)
    after = deadlines(history.plus(change).until(now), now)
    for name, deadline in deadlines(history.until(now), now).items():
        for run, moved in zip(deadline.concurrent_runs, after.get(name, deadline).concurrent_runs, strict=False):
            if moved.due != run.due:
                yield MovedDeadline(history.id, run.clock.label, run.due, moved.due)
