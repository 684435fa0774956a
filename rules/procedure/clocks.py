"""A case's deadlines."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from rules import pacific, periods, words
from rules.calendar import Calendar
from rules.engine.schema import Clock
from rules.engine.trace import Step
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

    @property
    def due(self) -> date:
        """While it is tolled, the date that held when the tolling began."""
        count = -self.length if self.clock.backwards else self.length + self.extension
        if self.clock.unit == "business_days":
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
    def step(self) -> Step:
        clock, due, zero = self.clock, self.due, words.day(self.day_zero)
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
            days, holidays = (
                map(date.fromordinal, range(first.toordinal() + 1, last.toordinal())),
                self.calendar.holidays,
            )
            if skipped := [f"{holidays[day]} ({words.day(day)})" for day in days if day in holidays]:
                because += f" Not counted: {'; '.join(skipped)}."
        if self.tolled_days:
            because += f" Days added for time tolled: {self.tolled_days}."
        if self.tolled_since:
            because += f" It has been tolled since {words.instant(self.tolled_since)}, so that date will move."
        if self.state == "dropped":
            because += " It no longer applies."
        return Step(
            rule=f"{self.name.replace('_', '-')}-clock",
            section=clock.section,
            because=because,
            facts={"started": self.started, clock.length: self.length, "done": self.done},
            reading=self.reading,
        )

    def _in_units(self, count: int) -> str:
        return f"{count} {_UNITS[self.clock.unit]}{'s' * (count != 1)}"


def state_at(moment: datetime, *, expires: datetime, done: datetime | None, optional: bool) -> str:
    if done is not None:
        return "met" if done < expires else "late"
    if moment < expires:
        return "open"
    return "lapsed" if optional else "missed"


def deadlines(history: History, as_of: datetime) -> dict[str, Deadline]:
    """The clocks that have started. `history` must already end at `as_of`."""
    started: dict[str, Deadline] = {}
    for name, clock in history.pack.procedure.clocks.items():
        start = _starting_event(clock, history, started.get(clock.or_when_missed or ""))
        if start and (deadline := _start(name, history, start)):
            for event in history.events:
                # The step that starts a clock may also meet it, as a notice does that is due within days of a date.
                if event.order >= start.order and not (deadline.done or deadline.moot or deadline.state == "dropped"):
                    deadline = _after(event, deadline, history)
            if deadline.is_counting:
                optional = clock.optional or not clock.owed_by
                state = state_at(as_of, expires=deadline.expires, done=deadline.done, optional=optional)
                deadline = replace(deadline, state=state)
            started[name] = deadline
    return started


def _starting_event(clock: Clock, history: History, other: Deadline | None) -> Event | None:
    """`other` is the clock whose running out starts this one, if no event has done so by then."""
    start, met = None, False
    for event in history.events:
        if event.is_any(clock.starts) and (start is None or clock.restarts is True or (clock.restarts and met)):
            start, met = event, False
        met = met or event.is_any(clock.met_by)
    if other and other.state in {"missed", "late", "lapsed"} and not (start and start.at < other.expires):
        return Event(other.name, max(other.expires, other.started), other.calendar, sequence=-1)
    return start


def _start(name: str, history: History, start: Event) -> Deadline | None:
    pack = history.pack
    clock = pack.procedure.clocks[name]
    day = history.facts().get(clock.counted_from) if clock.counted_from else pacific.day_of(start.at)
    if not isinstance(day, date):
        return None
    reading = pack.file.readings[clock.reading] if clock.reading else None
    day_zero = periods.month_end(day) if clock.from_month_end else day
    length = pack.parameter(clock.length, int)
    extension = pack.parameter(clock.extended.by, int) if clock.extended and not clock.extended.when else 0
    return Deadline(name, clock, start.at, day_zero, length, start.calendar, reading, extension)


def _after(event: Event, deadline: Deadline, history: History) -> Deadline:
    clock, met = deadline.clock, event.is_any(deadline.clock.met_by)
    if deadline.tolled_since and clock.tolled and (met or event.is_any(clock.tolled.ends)):
        first, last = pacific.day_of(deadline.tolled_since), pacific.day_of(event.at)
        days = deadline.calendar.between(first, last) if clock.unit == "business_days" else (last - first).days
        deadline = replace(deadline, tolled_days=deadline.tolled_days + days, tolled_since=None, state="open")
    if met:
        return replace(deadline, done=event.at)
    if clock.extended and event.is_any(clock.extended.when):
        deadline = replace(deadline, extension=history.pack.parameter(clock.extended.by, int))
    tolls, drops = clock.tolled and event.is_any(clock.tolled.starts), event.is_any(clock.dropped_by)
    if not (tolls or drops or event.calendar is not deadline.calendar):
        return deadline
    if not (deadline.tolled_since or event.at < deadline.expires):  # time that has run out stays so
        return replace(deadline, moot=True) if drops else deadline
    if drops:
        return replace(deadline, state="dropped", tolled_since=None)
    if tolls and not deadline.tolled_since:
        deadline = replace(deadline, state="tolled", tolled_since=event.at)
    # A changed calendar may lengthen a running period, but never shortens one that was notified.
    return max(deadline, replace(deadline, calendar=event.calendar), key=lambda each: each.due)
