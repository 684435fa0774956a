"""What the passing of time makes due in a case: reminders, missed deadlines and the end of a suspension."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from rules.dates import pacific
from rules.dates.calendar import FIRST_YEAR, LAST_YEAR
from rules.engine.pack import Pack
from rules.procedure.assessment import Assessment
from rules.procedure.clocks import Deadline


@dataclass(frozen=True)
class Alarm:
    """`key` names the occasion, so that it has its effect once. From `stale_at` it is too late to be of use."""

    key: str
    event: str
    at: datetime
    stale_at: datetime | None = None

    def is_stale(self, now: datetime) -> bool:
        return self.stale_at is not None and self.stale_at <= now


def alarms(assessment: Assessment) -> list[Alarm]:
    """Return what the passing of time makes due in a case, earliest first.

    These are its reminders, the passing of its deadlines and the end of its suspension, whether past or still to come.
    Each has the `event` to record, the time `at` which it is due, and a `key` by which to record it only once.
    """
    pack = assessment.history.pack
    runs = (run for deadline in assessment.standing.deadlines.values() for run in deadline.concurrent_runs)
    # Two runs that end on one day share their alarms.
    found = list({alarm.key: alarm for run in runs if run.is_owed for alarm in _of_deadline(run, pack)}.values())
    terms, imposed = pack.procedure.suspension, assessment.suspension
    if terms and imposed and imposed.ends:
        found.append(Alarm(f"suspension:ended:{pacific.iso(imposed.ends)}", terms.when_ended, imposed.ends))
    return sorted(found, key=lambda alarm: alarm.at)


def _of_deadline(deadline: Deadline, pack: Pack) -> Iterator[Alarm]:
    clock, occasion = deadline.clock, f"{deadline.name}:{deadline.due}"
    if clock.when_passed and deadline.state != "met" and deadline.done != deadline.started:
        # One counted from an earlier date may have run out before it started.
        yield Alarm(f"{occasion}:passed", clock.when_passed, max(deadline.expires, deadline.started))
    if clock.reminder and deadline.done is None and FIRST_YEAR < deadline.due.year <= LAST_YEAR:
        # After downtime only the latest reminder is sent, and none once the deadline has passed.
        stale_at = deadline.expires
        for days in sorted({pack.parameter(name, int) for name in clock.remind_before}):
            at = pacific.start_of(deadline.calendar.add(deadline.due, -days))
            yield Alarm(f"{occasion}:reminder:{days}", clock.reminder, max(at, deadline.started), stale_at)
            stale_at = at
