"""Histories that remember what the rules made of them. Replaying a case asks the same things at each of its events."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.engine.values import Facts, Value
from rules.procedure.history import History

T = TypeVar("T")
_MOST_ANSWERS = 20_000


def remembering(history: History) -> History:
    """Return the same history, made to remember its decisions and date sums so that it replays faster."""
    events = tuple(replace(event, calendar=_calendar(event.calendar)) for event in history.events)
    return _History(history.id, history.coordinator, history.resource, RememberingPack(history.pack), events)


class RememberingPack(Pack):
    """Its copies under other parameters share its answers, which are kept under the parameters too."""

    def __init__(self, pack: Pack) -> None:
        # Not `super().__init__`, which would compile the rules again and lose any parameters that were set.
        self.file, self.source, self.name, self.version = pack.file, pack.source, pack.name, pack.version
        self.types, self.parameters, self.decisions = pack.types, pack.parameters, pack.decisions
        self._answers = _answers_of(pack.source.text)

    def findings(self, name: str, facts: Facts) -> list[FiredRule]:
        parameters = self.parameters
        key = name, *[parameters[used] if used in parameters else facts.get(used) for used in self.decisions[name].uses]
        if (fired := self._answers.get(key)) is None:
            if len(self._answers) >= _MOST_ANSWERS:
                self._answers.clear()
            fired = self._answers[key] = super().findings(name, facts)
        return list(fired)


def remembers(history: History) -> bool:
    """Tell whether the history was made by `remembering`."""
    return isinstance(history, _History)


def remembered(history: History, key: Hashable, make: Callable[[], T]) -> T:
    """Return what `make` gives, which must depend only on the history and the key. One that remembers asks once."""
    if not isinstance(history, _History):
        return make()
    if key not in (answers := history.answers):
        answers[key] = make()
    answer: T = answers[key]
    return answer


@dataclass(frozen=True)
class _History(History):
    """Each of its beginnings is made once, so that what is worked out for one is there for every later event."""

    def until(self, moment: datetime) -> History:
        if not self._is_settled:
            return super().until(moment)
        history = self
        while history.events and history.events[-1].at > moment:
            history = history._shorter
        return history

    def recorded_by(self, sequence: int) -> History:
        history = self
        while history.events and history.events[-1].sequence > sequence:
            history = history._shorter
        return History.recorded_by(history, sequence)

    def facts(self) -> dict[str, Value | None]:
        return dict(self._facts)

    @cached_property
    def answers(self) -> dict[Hashable, Any]:
        return {}

    @cached_property
    def _shorter(self) -> "_History":
        return _History(self.id, self.coordinator, self.resource, self.pack, self.events[:-1])

    @cached_property
    def _is_settled(self) -> bool:
        specs = self.pack.procedure.events
        return not any(specs[event.type].mends and not event.applied for event in self.events)

    @cached_property
    def _facts(self) -> dict[str, Value | None]:
        return super().facts()


@lru_cache(16)
def _answers_of(text: str) -> dict[tuple[Value | None, ...], list[FiredRule]]:
    return {}


@dataclass(frozen=True, eq=False)
class _Calendar(Calendar):
    _sums: dict[tuple[date, int], date] = field(default_factory=dict)

    def add(self, start: date, days: int) -> date:
        if (start, days) not in self._sums:
            self._sums[start, days] = super().add(start, days)
        return self._sums[start, days]


@lru_cache(64)
def _calendar(calendar: Calendar) -> Calendar:
    return _Calendar(calendar.holidays)
