"""A case's deadlines."""

from dataclasses import dataclass
from datetime import date, datetime

from rules import pacific, words
from rules.calendar import Calendar
from rules.engine.schema import Clock
from rules.engine.trace import Step
from rules.procedure.history import History


@dataclass(frozen=True)
class Deadline:
    name: str
    clock: Clock
    started: datetime
    business_days: int
    due: date
    calendar: Calendar
    done: datetime | None
    state: str
    reading: str | None

    @property
    def expires(self) -> datetime:
        return pacific.end_of(self.due)

    @property
    def step(self) -> Step:
        start = pacific.day_of(self.started)
        skipped = [
            f"{name} ({words.day(day)})" for day, name in self.calendar.holidays.items() if start < day < self.due
        ]
        because = (
            f"{self.clock.label}: {self.business_days} Business Days from {words.day(start)} "
            f"run to the end of {words.day(self.due)}, Pacific time."
        )
        if skipped:
            because += f" Not counted: {'; '.join(skipped)}."
        return Step(
            rule=f"{self.name.replace('_', '-')}-clock",
            section=self.clock.section,
            because=because,
            facts={"started": self.started, self.clock.business_days: self.business_days, "done": self.done},
            reading=self.reading,
        )


def state_at(moment: datetime, *, expires: datetime, done: datetime | None, optional: bool) -> str:
    if done is not None:
        return "met" if done < expires else "late"
    if moment < expires:
        return "open"
    return "lapsed" if optional else "missed"


def deadlines(history: History, as_of: datetime) -> dict[str, Deadline]:
    """The clocks that have started. `history` must already end at `as_of`."""
    pack, started = history.pack, {}
    for name, clock in pack.procedure.clocks.items():
        start = history.first(clock.starts)
        if start is None:
            continue
        days, day_zero = pack.parameter(clock.business_days, int), pacific.day_of(start.at)
        calendar, done = start.calendar, None
        due = calendar.add(day_zero, days)
        for event in history.events:
            if event.order <= start.order:
                continue
            if event.type == clock.met_by:
                done = event.at
                break
            # A changed calendar may lengthen a running period, but never shortens one that was notified.
            running = event.calendar is not calendar and event.at < pacific.end_of(due)
            if running and (later := event.calendar.add(day_zero, days)) > due:
                calendar, due = event.calendar, later
        state = state_at(as_of, expires=pacific.end_of(due), done=done, optional=clock.optional)
        reading = pack.file.readings[clock.reading] if clock.reading else None
        started[name] = Deadline(name, clock, start.at, days, due, calendar, done, state, reading)
    return started
