"""A case as a list of events."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from rules.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.schema import Trigger
from rules.engine.values import Value
from rules.errors import InputError


@dataclass(frozen=True)
class Event:
    """`at` is when it took effect. `sequence` orders events of the same instant, across cases too."""

    type: str
    at: datetime
    calendar: Calendar
    fields: Mapping[str, Value] = field(default_factory=dict)
    sequence: int = 0

    def __post_init__(self) -> None:
        if self.at.tzinfo is None:
            raise InputError(f"The time of the event {self.type} needs a time zone.")
        # Two times of one zone compare by their wall clocks, which is wrong in the repeated autumn hour.
        object.__setattr__(self, "at", self.at.astimezone(UTC))

    @property
    def order(self) -> tuple[datetime, int]:
        return self.at, self.sequence


@dataclass(frozen=True)
class History:
    id: str
    coordinator: str
    resource: str
    pack: Pack
    events: tuple[Event, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "events", tuple(sorted(self.events, key=lambda event: event.order)))

    def until(self, moment: datetime) -> "History":
        return replace(self, events=tuple(event for event in self.events if event.at <= moment))

    def plus(self, event: Event) -> "History":
        return replace(self, events=(*self.events, event))

    def first(self, trigger: Trigger) -> Event | None:
        for event in self.events:
            if event.type == trigger.event and trigger.having.items() <= event.fields.items():
                return event
        return None
