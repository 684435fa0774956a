"""Case histories written as data: the input of `assess` and of a pack's examples."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import count
from typing import Annotated, Any

from pydantic import ConfigDict, Field

from rules import words
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.schema import EventType, Text
from rules.engine.values import Instant, Value
from rules.errors import InputError, PackError, Refusal
from rules.files.bounds import LISTED_ERRORS, LongList, unlisted
from rules.files.source import Model, Place, PlacedError, placing
from rules.library import Library
from rules.procedure.assessment import Assessment, assess
from rules.procedure.clocks import deadlines
from rules.procedure.history import Event, History
from rules.procedure.standing import check_order, check_step


class EventEntry(Model):
    model_config = ConfigDict(extra="allow")

    type: Text
    at: Instant


class CaseEntry(Model):
    id: Text
    kind: Text
    coordinator: Text
    resource: str = ""
    events: Annotated[tuple[EventEntry, ...], LongList] = Field(min_length=1)


class CaseFile(Model):
    """The input of an assessment: cases with their events, and the moment at which to assess them."""

    as_of: Instant
    parameters: dict[str, Any] | None = None
    cases: Annotated[tuple[CaseEntry, ...], LongList]


class _Faults(PlacedError):
    """Several faults, a line for each, so that one run names them all. It has the place of the first."""

    def __init__(self, faults: Sequence[PlacedError]) -> None:
        self.faults = faults
        first, *rest = faults[:LISTED_ERRORS]
        super().__init__(first.place, "\n".join([first.problem, *map(str, rest), *unlisted(len(faults))]))


def assess_file(file: CaseFile, library: Library, calendar: Calendar) -> list[Assessment]:
    """Assess each case of a file, in the order given.

    Each case follows the pack that was in force when it opened. A history that the service would have refused is an
    InputError at its event.
    """
    sequence = count()
    histories: dict[str, History] = {}
    faults: list[PlacedError] = []
    for index, entry in enumerate(file.cases):
        if entry.id in histories:
            raise PlacedError(("cases", index, "id"), f"another case is already named {entry.id}")
        try:
            histories[entry.id] = _history(entry, ("cases", index), file, library, calendar, sequence)
        except PlacedError as error:
            faults += error.faults if isinstance(error, _Faults) else [error]
    if faults:
        raise _Faults(faults) from faults[0].__cause__
    by_coordinator: dict[str, list[History]] = {}
    for history in histories.values():
        by_coordinator.setdefault(history.coordinator, []).append(history)
    return [assess(history, by_coordinator[history.coordinator], file.as_of) for history in histories.values()]


def read_fields(spec: EventType, data: Mapping[str, object], place: Place = ()) -> dict[str, Value]:
    """Return the values in `data` that the pack declares for this event, or raise a PlacedError."""
    fields = {}
    for name, kind in spec.fields.items():
        if data.get(name) in (None, ""):
            if not kind.optional:
                raise PlacedError((*place, name), "is missing")
            continue
        with placing((*place, name)):
            fields[name] = kind.read(data[name])
    return fields


def read_new_fields(spec: EventType, data: Mapping[str, object], place: Place = ()) -> dict[str, Value]:
    """Read the fields of a step that is not on the record yet, and refuse negative money or counts.

    A whole number is a count.
    """
    fields = read_fields(spec, data, place)
    for name, value in fields.items():
        if spec.fields[name].type in {"integer", "money"} and isinstance(value, int | Decimal) and value < 0:
            raise PlacedError((*place, name), f"cannot be negative, and is {value}")
    return fields


def _history(
    entry: CaseEntry, place: Place, file: CaseFile, library: Library, calendar: Calendar, sequence: Iterator[int]
) -> History:
    if not library.is_case_kind(entry.kind):
        raise PlacedError((*place, "kind"), f"should be {words.either(library.case_kinds)}, not {entry.kind!r}")
    opened = pacific.day_of(min(event.at for event in entry.events))
    with placing(place, PackError):
        pack = library.in_force(entry.kind, opened).with_parameters(file.parameters or {})
    types, faults = pack.procedure.events, []
    if pack.procedure.resource == "required" and not entry.resource:
        faults.append(PlacedError((*place, "resource"), "is missing"))
    for index, event in enumerate(entry.events):
        faults += _faults_of(event, types, (*place, "events", index))
    if faults:
        raise _Faults(faults)
    events = [
        Event(each.type, each.at, calendar, read_fields(types[each.type], each.model_extra or {}), next(sequence))
        for each in entry.events
    ]
    history = History(entry.id, entry.coordinator, entry.resource, pack, tuple(events))
    _check_history(history, events, file.as_of, place)
    return history


def _faults_of(entry: EventEntry, types: Mapping[str, EventType], place: Place) -> list[PlacedError]:
    """If a field is missing or unknown, the last of them lists the event's fields."""
    if entry.type not in types:
        steps = [name for name, spec in types.items() if spec.by]
        return [PlacedError((*place, "type"), f"should be {words.either(steps)}, not {entry.type!r}")]
    spec, data = types[entry.type], entry.model_extra or {}
    unknown = sorted(data.keys() - spec.fields.keys())
    faults = [PlacedError((*place, name), f"is not a field of {entry.type}") for name in unknown]
    try:
        read_new_fields(spec, data, place)
    except PlacedError:
        for name, field in spec.fields.items():
            try:
                read_new_fields(spec.model_copy(update={"fields": {name: field}}), data, place)
            except PlacedError as error:
                faults.append(error)
    if unknown or any(fault.problem == "is missing" for fault in faults):
        fields = (f"{name} ({'optional, ' * each.optional}{each.expected})" for name, each in spec.fields.items())
        faults.append(PlacedError(place, f"besides type and at, {entry.type} takes {', '.join(fields) or 'nothing'}"))
    return faults


def _check_history(history: History, as_written: list[Event], as_of: datetime, place: Place) -> None:
    for event in (event for event in history.events if event.at <= as_of):
        try:
            event.calendar.is_business_day(pacific.day_of(event.at))
            check_order(history, event)
            # A step with code of its own is checked on facts that only the service has.
            if (spec := history.pack.procedure.events[event.type]).action and spec.checks and spec.by:
                check_step(history, event, {"role": spec.by[0]})
            deadlines(history.until(event.at), event.at)  # a clock that it starts may run off the calendar
        except (Refusal, InputError) as error:
            raise PlacedError((*place, "events", as_written.index(event)), f"case {history.id}: {error}") from error
