"""A case's deadlines."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import zip_longest

from rules import words
from rules.dates import pacific, periods
from rules.dates.calendar import Calendar
from rules.engine.schema import Clock, LaterDate, Trigger
from rules.engine.trace import FiredRule
from rules.procedure.history import Event, History

_UNITS = {"business_days": "Business Day", "days": "day", "months": "month", "years": "year"}


@dataclass(frozen=True)
class Deadline:
    name: str
    clock: Clock
    started: datetime
    day_zero: date
    length: int
    calendar: Calendar
    reading: str | None
    extension: int = 0
    tolled_days: int = 0
    tolled_since: datetime | None = None
    done: datetime | None = None
    state: str = "open"
    # Its time ran out, and then the need for it ended. It stays missed, and nobody is to be pressed for it.
    moot: bool = False
    moved_to: date | None = None
    # The day until which staff have promised to wait. It moves no deadline.
    promised: date | None = None
    # Every run of a clock that can run more than once, oldest first. This deadline is one of them.
    runs: tuple["Deadline", ...] = ()

    @property
    def due(self) -> date:
        """While it is tolled, the date that held when the tolling began."""
        return max(self.counted_due, self.moved_to) if self.moved_to else self.counted_due

    @property
    def counted_due(self) -> date:
        count = -self.length if self.clock.backwards else self.length + self.extension
        if self.clock.business_days:
            return self.calendar.add(self.day_zero, count + self.tolled_days)
        return periods.add(periods.add(self.day_zero, count, self.clock.unit), self.tolled_days, "days")

    @property
    def expires(self) -> datetime:
        return pacific.end_of(self.due)

    @property
    def is_counting(self) -> bool:
        """Whether it is, or was, a date that someone has to meet."""
        return self.state not in {"tolled", "dropped"}

    @property
    def is_owed(self) -> bool:
        """Whether it is counting, and is someone's duty or right. Otherwise it only marks a date."""
        return self.is_counting and bool(self.clock.owed_by)

    @property
    def is_outstanding(self) -> bool:
        return not (self.done or self.moot or self.state == "dropped")

    @property
    def concurrent_runs(self) -> tuple["Deadline", ...]:
        """The runs that each count in their own right. Of a clock that restarts, that is only the latest."""
        return self.runs if self.clock.repeats else (self,)

    @property
    def step(self) -> FiredRule:
        """The deadline as an entry of a trace, which says how its date was counted."""
        clock, due, zero = self.clock, self.counted_due, words.day(self.day_zero)
        span = f"before {zero}, so by" if clock.backwards else f"from {zero} run{'s' * (self.length == 1)} to"
        extended = f", extended by {self._in_units(self.extension)}," if self.extension else ""
        because = (
            f"{clock.label}: {self._in_units(self.length)}{extended} {span} the end of {words.day(due)}, Pacific time."
        )
        if not clock.owed_by:
            way = "before" if clock.backwards else "after"
            because = f"{clock.label}: {self._in_units(self.length)}{extended} {way} {zero} is {words.day(due)}."
        if clock.unit == "business_days":
            first, last = sorted((self.day_zero, due))
            days = map(date.fromordinal, range(first.toordinal() + 1, last.toordinal()))
            holidays = self.calendar.holidays
            if skipped := [f"{holidays[day]} ({words.day(day)})" for day in days if day in holidays]:
                because += f" Not counted: {'; '.join(skipped)}."
        if self.tolled_days:
            because += f" Days added for time tolled: {self.tolled_days}."
        if self.tolled_since:
            because += f" It has been tolled since {words.instant(self.tolled_since)}, so that date will move."
        if self.due != due:
            because += f" It has been moved to the end of {words.day(self.due)}."
        if self.promised and self.promised > self.due:
            because += f" Staff have promised to wait until the end of {words.day(self.promised)}."
        if self.state == "dropped":
            because += " It no longer applies."
        return FiredRule(
            rule=f"{self.name.replace('_', '-')}-clock",
            section=clock.section,
            because=because,
            facts={"started": self.started, clock.length: self.length, "done": self.done},
            reading=self.reading,
        )

    def _in_units(self, count: int) -> str:
        return f"{count} {_UNITS[self.clock.unit]}{'s' * (count != 1)}"


def state_at(moment: datetime, *, expires: datetime, done: datetime | None, optional: bool) -> str:
    """Return a deadline's state at a moment: open, met, late, missed or, if it is optional, lapsed."""
    if done is not None:
        return "met" if done < expires else "late"
    if moment < expires:
        return "open"
    return "lapsed" if optional else "missed"


def deadlines(history: History, as_of: datetime) -> dict[str, Deadline]:
    """Return the deadline of each clock that has started, by name. `history` must already end at `as_of`."""
    started: dict[str, Deadline] = {}
    for name, clock in history.pack.procedure.clocks.items():
        if runs := _runs(name, history, as_of, started.get(clock.or_when_missed or "")):
            current = next((run for run in runs if clock.repeats and run.is_outstanding), runs[-1])
            more_than_once = clock.repeats or clock.restarts or _restart_triggers(clock, history)
            started[name] = replace(current, runs=tuple(runs)) if more_than_once else current
    return started


def _runs(name: str, history: History, as_of: datetime, other: Deadline | None) -> list[Deadline]:
    """Each run of one clock. `other` is the clock whose running out starts it, if no event has done so by then."""
    clock = history.pack.procedure.clocks[name]
    runs: list[Deadline] = []
    starts = _starting_events(clock, history, other)
    used: list[Event] = []
    for start, following in zip_longest(starts, starts[1:]):
        if (run := _start(name, history, start, following)) is None:
            continue
        run = _tolled_throughout(run, (event for event in history.events if event.order < start.order))
        # The step that starts a clock may also meet it, as a notice does that is due within days of a date.
        for event in (event for event in history.events if event.order >= start.order):
            if clock.moved or clock.promised:
                run = _with_later_dates(event, run)
            if run.is_outstanding and event not in used:
                run = _after(event, run, history)
                if run.done and clock.repeats and not clock.one_meets_all:  # one answer meets one run, the oldest
                    used.append(event)
            if event is following and run.is_outstanding and not clock.repeats:
                run = _ended(run, event)
        if clock.tolled and not run.is_outstanding:
            run = replace(run, tolled_days=max(run.tolled_days, _tolled_throughout(run, history.events).tolled_days))
        if run.is_counting:
            optional = clock.optional or not clock.owed_by
            if (state := state_at(as_of, expires=run.expires, done=run.done, optional=optional)) != run.state:
                run = replace(run, state=state)
        # What one step meets on one day is one run, such as two values that go into the same month's filing.
        if not (clock.one_meets_all and runs and (runs[-1].due, runs[-1].done) == (run.due, run.done)):
            runs.append(run)
    return runs


def _starting_events(clock: Clock, history: History, other: Deadline | None) -> list[Event]:
    starts: list[Event] = []
    met, restarting = False, _restart_triggers(clock, history)
    for event in history.events:
        may_start = not starts or clock.repeats or clock.restarts is True or (clock.restarts and met)
        if (may_start and event.is_any(clock.starts)) or (starts and not met and event.is_any(restarting)):
            starts.append(event)
            met = False
        met = met or event.is_any(clock.met_by)
    if other and other.state in {"missed", "late", "lapsed"} and not (starts and starts[-1].at < other.expires):
        return [Event(other.name, max(other.expires, other.started), other.calendar, sequence=-1)]
    return starts


def _restart_triggers(clock: Clock, history: History) -> tuple[Trigger, ...]:
    restart = clock.restarted
    return restart.when if restart and (not restart.only_if or history.pack.parameter(restart.only_if, bool)) else ()


def _start(name: str, history: History, start: Event, following: Event | None) -> Deadline | None:
    pack = history.pack
    clock = pack.procedure.clocks[name]
    day: object = pacific.day_of(start.at)
    if clock.counted_from:  # an earlier run counts from the date that held before the next one began
        before = tuple(event for event in history.events if following is None or event.order < following.order)
        day = replace(history, events=before).facts().get(clock.counted_from)
    if not isinstance(day, date):
        return None
    reading = pack.file.readings[clock.reading] if clock.reading else None
    day_zero = periods.month_end(day) if clock.from_month_end else day
    length = pack.parameter(clock.length, int)
    extension = pack.parameter(clock.extended.by, int) if clock.extended and not clock.extended.when else 0
    return Deadline(name, clock, start.at, day_zero, length, start.calendar, reading, extension)


def _with_later_dates(event: Event, deadline: Deadline) -> Deadline:
    """A waiver can come after the date has passed, or after a late answer. No date that was given is taken back."""
    if day := _date_given(event, deadline.clock.moved):
        deadline = replace(deadline, moved_to=max(day, deadline.moved_to or day))
    if day := _date_given(event, deadline.clock.promised):
        deadline = replace(deadline, promised=max(day, deadline.promised or day))
    return deadline


def _date_given(event: Event, later: LaterDate | None) -> date | None:
    day = event.fields.get(later.to) if later and event.is_any([later.when]) else None
    return day if isinstance(day, date) else None


def _after(event: Event, deadline: Deadline, history: History) -> Deadline:
    clock, met = deadline.clock, event.is_any(deadline.clock.met_by)
    if deadline.tolled_since and clock.tolled and (met or event.is_any(clock.tolled.ends)):
        deadline = _resumed(deadline, deadline.tolled_since, event)
    if met:
        return replace(deadline, done=event.at)
    if clock.extended and event.is_any(clock.extended.when):
        deadline = replace(deadline, extension=history.pack.parameter(clock.extended.by, int))
    if event.is_any(clock.dropped_by):
        return _ended(deadline, event)
    tolls = clock.tolled and event.is_any(clock.tolled.starts)
    if not (tolls or event.calendar is not deadline.calendar) or _has_run_out(deadline, event):
        return deadline
    if tolls and not deadline.tolled_since:
        deadline = replace(deadline, state="tolled", tolled_since=event.at)
    # A changed calendar may lengthen a running period, but never shortens one that was notified.
    return max(deadline, replace(deadline, calendar=event.calendar), key=lambda each: each.due)


def _tolled_throughout(deadline: Deadline, events: Iterable[Event]) -> Deadline:
    """The clock as if it had been running through all these events, if it is tolled `throughout`."""
    if not ((tolling := deadline.clock.tolled) and tolling.throughout):
        return deadline
    deadline = replace(deadline, tolled_days=0)
    for event in events:
        if deadline.tolled_since and event.is_any(tolling.ends):
            deadline = _resumed(deadline, deadline.tolled_since, event)
        elif not (deadline.tolled_since or _has_run_out(deadline, event)) and event.is_any(tolling.starts):
            deadline = replace(deadline, state="tolled", tolled_since=event.at)
    return deadline


def _resumed(deadline: Deadline, since: datetime, event: Event) -> Deadline:
    first, last = pacific.day_of(since), pacific.day_of(event.at)
    days = deadline.calendar.between(first, last) if deadline.clock.unit == "business_days" else (last - first).days
    return replace(deadline, tolled_days=deadline.tolled_days + days, tolled_since=None, state="open")


def _ended(deadline: Deadline, event: Event) -> Deadline:
    """The need for it is over. Time that has run out stays so."""
    if _has_run_out(deadline, event):
        return replace(deadline, moot=True)
    return replace(deadline, state="dropped", tolled_since=None)


def _has_run_out(deadline: Deadline, event: Event) -> bool:
    return not deadline.tolled_since and event.at >= deadline.expires
