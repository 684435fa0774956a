"""A case as a list of events."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from rules.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.schema import Trigger
from rules.engine.values import Value


@dataclass(frozen=True)
class Event:
    """`at` is when it took effect. `sequence` orders events of the same instant, across cases too."""

    type: str
    at: datetime
    calendar: Calendar
    fields: Mapping[str, Value] = field(default_factory=dict)
    sequence: int = 0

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
