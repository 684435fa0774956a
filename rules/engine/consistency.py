"""Refuses a `procedure` that names what the pack lacks, or that would show the coordinator an internal step."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from rules import words
from rules.engine.compiler import unknown_placeholders
from rules.engine.decision import CompiledDecision
from rules.engine.schema import TOOK_EFFECT, PackFile, Procedure, Trigger
from rules.engine.standard import CLOSED, LATEST_STEP, OPENED
from rules.engine.trace import PLACEHOLDER
from rules.engine.values import ValueType
from rules.files.source import Place, PlacedError, raise_all

_RESERVED = {"at", "on", "count", "type", "coordinator", "resource"}


def check_procedure(file: PackFile, procedure: Procedure, types: Mapping[str, ValueType]) -> None:
    """Refuse a procedure that uses a name which does not exist, since its rule would silently never apply."""
    raise_all(list(_faults(file, procedure, types)))


def _faults(file: PackFile, procedure: Procedure, types: Mapping[str, ValueType]) -> Iterator[PlacedError]:
    yield from _check_decision(file, procedure.status, ("procedure", "status"), gives="status")
    yield from _among(OPENED, procedure.events, ("procedure", "events"))
    yield from _among(CLOSED, procedure.statuses, ("procedure", "statuses"))
    yield from _all_among(procedure.findings, file.decisions, ("procedure", "findings"))
    yield from _among(procedure.timing, file.decisions, ("procedure", "timing"))
    for name, event in procedure.events.items():
        place: Place = ("procedure", "events", name)
        yield from _all_among(event.by, procedure.roles, (*place, "by"))
        yield from _all_among(event.during, procedure.statuses, (*place, "during"))
        yield from _among(event.corrects, procedure.events, (*place, "corrects"))
        yield from _among(event.voids, [*procedure.events, LATEST_STEP], (*place, "voids"))
        yield from _all_among(event.also_voids, procedure.events if event.voids else (), (*place, "also_voids"))
        yield from _among(event.seconds, procedure.events, (*place, "seconds"))
        yield from _all_among(event.checks, file.decisions, (*place, "checks"))
        yield from _all_among(event.notice.to if event.notice else (), procedure.roles, (*place, "notice"))
        needed = (
            {TOOK_EFFECT, *procedure.events[event.corrects].fields} if event.corrects in procedure.events else set()
        )
        if lacking := needed - event.fields.keys():
            yield PlacedError((*place, "fields"), f"a correction also needs: {', '.join(sorted(lacking))}")
        if reserved := _RESERVED & event.fields.keys():
            yield PlacedError((*place, "fields", min(reserved)), "is a name that the service uses; choose another")
        for field, kind in event.fields.items():
            here = (*place, "fields", field, "from_other_cases")
            for fact in kind.from_other_cases:
                if (kind.type, kind.optional, procedure.resource) != ("date", True, "required"):
                    yield PlacedError(here, "is for an optional date, in a case about a resource")
                yield from _among(fact, _dates_in(procedure), here)
        if event.notice:
            yield from unknown_placeholders(event.notice.text, types, (*place, "notice", "text"))
    counts = [name for name, parameter in file.parameters.items() if parameter.type == "integer"]
    switches = [name for name, parameter in file.parameters.items() if parameter.type == "boolean"]
    for name, clock in procedure.clocks.items():
        place = ("procedure", "clocks", name)
        for key, triggers in (
            ("starts", clock.starts),
            ("met_by", clock.met_by),
            ("dropped_by", clock.dropped_by),
            ("extended", clock.extended.when if clock.extended else ()),
            ("restarted", clock.restarted.when if clock.restarted else ()),
            ("tolled", (*clock.tolled.starts, *clock.tolled.ends) if clock.tolled else ()),
        ):
            for trigger in triggers:
                yield from _check_trigger(trigger, procedure, (*place, key))
        for key, later in (("moved", clock.moved), ("promised", clock.promised)):
            if later:
                yield from _check_trigger(later.when, procedure, (*place, key))
            if later and later.when.event in procedure.events:
                fields = procedure.events[later.when.event].fields
                yield from _among(
                    later.to, [each for each in fields if fields[each].type == "date"], (*place, key, "to")
                )
        yield from _among(clock.restarted.only_if if clock.restarted else None, switches, (*place, "restarted"))
        yield from _among(clock.length, counts, (*place, clock.unit))
        yield from _among(clock.extended.by if clock.extended else None, counts, (*place, "extended"))
        yield from _among(clock.counted_from, _dates_in(procedure), (*place, "counted_from"))
        yield from _among(clock.owed_by or None, procedure.roles, (*place, "owed_by"))
        above = list(procedure.clocks)[: list(procedure.clocks).index(name)]
        yield from _among(clock.or_when_missed, above, (*place, "or_when_missed"))
        yield from _among(clock.reading, file.readings, (*place, "reading"))
        for key in ("reminder", "when_passed"):
            yield from _among(getattr(clock, key), procedure.events, (*place, key))
        yield from _all_among(clock.remind_before, counts, (*place, "remind_before"))
    if terms := procedure.suspension:
        place = ("procedure", "suspension")
        if procedure.resource != "required":
            yield PlacedError(place, "a suspension applies to a resource, so the procedure must require one")
        yield from _check_trigger(terms.starts, procedure, (*place, "starts"))
        yield from _check_decision(file, terms.counts, (*place, "counts"), gives="counts")
        yield from _check_decision(file, terms.length, (*place, "length"), gives="days")
        yield from _among(terms.end, file.decisions, (*place, "end"))
        choices = [name for name, parameter in file.parameters.items() if len(parameter.choices) == 2]
        yield from _among(terms.other_reading, choices, (*place, "other_reading"))
        voiding = [name for name, event in procedure.events.items() if event.voids == terms.starts.event]
        yield from _among(terms.struck_out_by, voiding, (*place, "struck_out_by"))
        for key in ("when_changed", "when_ended"):
            yield from _among(getattr(terms, key), procedure.events, (*place, key))


def check_status(procedure: Procedure, decision: CompiledDecision) -> None:
    """Refuse a status decision that tests `today`, or that gives a status which is not declared.

    Lists keep a case's next status, and look for it only where a clock runs out.
    """
    place = ("decisions", procedure.status)
    if "today" in decision.tested:
        raise PlacedError(place, "a status cannot test `today`; test the state of a clock")
    raise_all([*_all_among(decision.decision.gives["status"].choices, procedure.statuses, (*place, "gives", "status"))])


def check_privacy(procedure: Procedure, decisions: Mapping[str, CompiledDecision]) -> None:
    """Refuse a pack whose status, remarks or notices would quote an internal step to the coordinator."""
    private = {
        f"{name}_{field}"
        for name, event in procedure.events.items()
        for field, kind in event.fields.items()
        if event.internal and kind.type in {"text", "money", "number"}
    }
    shown: dict[Place, Iterable[str]] = {
        ("decisions", name): decisions[name].uses for name in (procedure.status, *procedure.findings)
    }
    for name, event in procedure.events.items():
        if event.notice and "coordinator" in event.notice.to:
            shown["procedure", "events", name, "notice"] = PLACEHOLDER.findall(event.notice.text)
    for place, used in shown.items():
        if quoted := private.intersection(used):
            raise PlacedError(place, f"the coordinator reads this, and {min(quoted)} comes from an internal step")


def _dates_in(procedure: Procedure) -> list[str]:
    events = procedure.events.items()
    fields = [
        f"{name}_{field}" for name, event in events for field, kind in event.fields.items() if kind.type == "date"
    ]
    return [*fields, *(f"{name}_on" for name, event in events if event.by)]


def _check_decision(file: PackFile, name: str, place: Place, *, gives: str) -> Iterator[PlacedError]:
    yield from _among(name, file.decisions, place)
    if name in file.decisions and gives not in file.decisions[name].gives:
        yield PlacedError(place, f"the decision '{name}' must give {gives}")


def _check_trigger(trigger: Trigger, procedure: Procedure, place: Place) -> Iterator[PlacedError]:
    yield from _among(trigger.event, procedure.events, place)
    if trigger.event not in procedure.events:
        return
    fields = procedure.events[trigger.event].fields
    for field, value in trigger.having.items():
        yield from _among(field, fields, place)
        if field in fields and not (fields[field].type == "boolean" and isinstance(value, bool)):
            yield from _among(value, fields[field].choices, place)


def _all_among(names: Iterable[str], known: Collection[str], place: Place) -> Iterator[PlacedError]:
    for name in names:
        yield from _among(name, known, place)


def _among(name: str | None, known: Collection[str], place: Place) -> Iterator[PlacedError]:
    if name is not None and name not in known:
        listed = ", ".join(known) or "nothing declared"
        yield PlacedError(place, f"'{name}' is not one of: {listed}{words.guess(name, known)}")
