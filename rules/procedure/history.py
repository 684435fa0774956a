"""A case as a list of events."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache

from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.schema import TOOK_EFFECT, Trigger
from rules.engine.standard import PACK_CHANGED
from rules.engine.values import Value
from rules.errors import InputError


@dataclass(frozen=True)
class PackChange:
    old: Pack
    new: Pack


@dataclass(frozen=True)
class Event:
    """One entry in a case's history: a step, or something that the service did by itself.

    `type` is the name of one of the pack's events, and `fields` are the values that it records. `at` is when it took
    effect, and needs a time zone. `calendar` is the one that held then. `sequence` orders events of the same instant,
    across cases too.
    """

    type: str
    at: datetime
    calendar: Calendar
    fields: Mapping[str, Value] = field(default_factory=dict)
    sequence: int = 0
    # A correction that has had its effect on this list of events, and must not have it twice.
    applied: bool = False
    pack_change: PackChange | None = None

    def __post_init__(self) -> None:
        if self.at.tzinfo is None:
            raise InputError(f"The time of the event {self.type} needs a time zone.")
        # Two times of one zone compare by their wall clocks, which is wrong in the repeated autumn hour.
        object.__setattr__(self, "at", self.at.astimezone(UTC))

    def is_any(self, triggers: Iterable[Trigger]) -> bool:
        """Say whether this event matches any of a pack's triggers."""
        for trigger in triggers:  # noqa: SIM110 - a replay asks this millions of times, and `any` takes thrice as long
            if self.type == trigger.event and trigger.having.items() <= self.fields.items():
                return True
        return False

    @property
    def order(self) -> tuple[datetime, int]:
        """The key by which events are sorted."""
        return self.at, self.sequence


@dataclass(frozen=True)
class History:
    """A case as its list of events, which are kept in order of time.

    `pack` is the one that the case follows once all its events have happened. A history never changes, so its methods
    return a new one.
    """

    id: str
    coordinator: str
    resource: str
    pack: Pack
    events: tuple[Event, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "events", tuple(sorted(self.events, key=lambda event: event.order)))

    def until(self, moment: datetime) -> "History":
        """Return what had taken effect by then, with the corrections made by then applied."""
        mended = self.mended(event for event in self.events if event.at <= moment)
        return replace(self, events=tuple(event for event in mended if event.at <= moment))

    def recorded_by(self, sequence: int) -> "History":
        """Return the events that had been recorded up to the one with this sequence."""
        known = tuple(event for event in self.events if event.sequence <= sequence)
        return self if len(known) == len(self.events) else replace(self, events=known)

    def mended(self, by: Iterable[Event]) -> list[Event]:
        """Return the events, once the corrections among `by` have replaced or removed the entries they mend."""
        specs, events = self.pack.procedure.events, list(self.events)
        for correction in sorted((e for e in by if specs[e.type].mends and not e.applied), key=_sequence):
            events[events.index(correction)] = replace(correction, applied=True)
            if (mistake := self.mended_by(correction, events)) is not None:
                events.remove(mistake)
                along = specs[correction.type].also_voids
                events = [e for e in events if e.type not in along or e.sequence > correction.sequence]
                if right := self.put_right(mistake, correction):
                    events.append(right)
        return events

    def as_mended(self) -> "History":
        """Return the history with every correction applied, whenever it was made."""
        return replace(self, events=tuple(self.mended(self.events)))

    def as_known_to(self, event: Event) -> "History":
        """Return what came before `event`, less the mistakes that had been mended when it was recorded."""
        known = self.mended(other for other in self.events if other.sequence < event.sequence)
        return replace(self, events=tuple(other for other in known if other.order < event.order))

    def mended_by(self, correction: Event, events: Iterable[Event]) -> Event | None:
        """Return the entry among `events` that a correction mends: the latest of its type before it."""
        types = self.pack.procedure.mended_by(correction.type)
        earlier = (event for event in events if event.type in types and event.sequence < correction.sequence)
        return max(earlier, key=_sequence, default=None)

    def put_right(self, mistake: Event, correction: Event) -> Event | None:
        """Return a mistaken entry as its correction has it, or None if the correction strikes it out."""
        specs, at = self.pack.procedure.events, correction.fields.get(TOOK_EFFECT)
        if specs[correction.type].voids:
            return None
        fields = {name: value for name, value in correction.fields.items() if name in specs[mistake.type].fields}
        return replace(mistake, at=at if isinstance(at, datetime) else mistake.at, fields=fields)

    def plus(self, event: Event) -> "History":
        """Return the history with one more event. `check_order` says whether the case allows it."""
        pack = event.pack_change.new if event.pack_change else self.pack
        return replace(self, pack=pack, events=(*self.events, event))

    def under_earlier_pack(self, is_later: Callable[[Event], bool]) -> "History":
        """Return the case under the pack that it followed before the first of its later moves."""
        moves = (event.pack_change for event in self.events if event.pack_change and is_later(event))
        if (change := next(moves, None)) is None:
            return self
        known = change.old.procedure.events
        return replace(self, pack=change.old, events=tuple(event for event in self.events if event.type in known))

    @property
    def is_disclosed(self) -> bool:
        """Whether someone has taken a step that the coordinator may see."""
        specs = self.pack.procedure.events
        steps = (specs[event.type] for event in self.events if event.type != PACK_CHANGED)
        return any(step.by and not step.internal for step in steps)

    def first(self, trigger: Trigger) -> Event | None:
        """Return the earliest event that matches the trigger, if any."""
        return next((event for event in self.events if event.is_any([trigger])), None)

    def facts(self) -> dict[str, Value | None]:
        """Return what has happened, under the names that a pack's rules use.

        An event's facts are from its latest entry.
        """
        specs, counts = self.pack.procedure.events, Counter(event.type for event in self.events)
        facts: dict[str, Value | None] = dict(_before_any(tuple(specs)))
        for name, count in counts.items():
            facts[name], facts[f"{name}_count"] = True, count
        for event in self.events:
            facts[f"{event.type}_at"], facts[f"{event.type}_on"] = event.at, pacific.day_of(event.at)
            facts.update({f"{event.type}_{name}": event.fields.get(name) for name in specs[event.type].fields})
        return facts


@lru_cache(64)
def _before_any(events: tuple[str, ...]) -> Mapping[str, Value]:
    return {fact: none for name in events for fact, none in ((name, False), (f"{name}_count", 0))}


def _sequence(event: Event) -> int:
    return event.sequence
