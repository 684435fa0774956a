"""What the service's code relies on in a pack. It was written for the shipped version, so that is the measure."""

from collections.abc import Iterator, Mapping

from rules import words
from rules.engine.gaps import find_gap
from rules.engine.pack import Pack
from rules.engine.schema import Procedure
from rules.engine.standard import OPENED
from rules.engine.values import ValueType


def breaches(pack: Pack, shipped: Pack | None) -> Iterator[str]:
    """Yield a sentence for each way in which the pack lacks what the service relies on.

    `shipped` is None for a kind of case that an operator has added.
    """
    yield from (f"{breach}." for breach in (_against(pack, shipped) if shipped else _as_a_new_kind(pack)))
    for name, value in pack.parameters.items():
        try:
            pack.types[name].encode(value)
        except ValueError as error:
            yield f"The parameter {name} cannot be used: {error}."
    for name, fact in _unsupplied(pack, shipped):
        if not pack.types[fact].optional:
            yield f"The decision {name} needs the fact {fact}, which the service does not give it."
    for name, decision in pack.file.decisions.items():
        # The service may never ask a shipped `match: one` decision about a case that it leaves open.
        had_gap = shipped and name in shipped.decisions and find_gap(shipped, name)
        if (decision.match == "first" or (decision.match == "one" and not had_gap)) and (gap := find_gap(pack, name)):
            yield f"In the decision {name}, no rule covers the case in which {gap}."


def cautions(pack: Pack, shipped: Pack | None) -> Iterator[str]:
    """Yield a warning for each optional fact that a decision uses and the service may never give it."""
    for decision, fact in _unsupplied(pack, shipped):
        if pack.types[fact].optional:
            yield f"The decision {decision} uses the fact {fact}, which the service may always leave unknown."


def _as_a_new_kind(pack: Pack) -> Iterator[str]:
    if (procedure := pack.file.procedure) is None:
        yield "A new pack needs a `procedure`, or nothing would ever use it"
        return
    if not (procedure.events[OPENED].action and procedure.events[OPENED].by):
        yield "The event opened needs an `action` and `by`, or no one could open a case"
    if not procedure.examples:
        yield "A new kind of case needs at least one example of a history"


def _against(pack: Pack, shipped: Pack) -> Iterator[str]:
    old, new = shipped.file, pack.file
    yield from _kept("parameter {}", old.parameters, new.parameters, supplied=False)
    yield from _kept("fact {}", old.facts, new.facts, supplied=True)
    yield from _gone("decision {}", old.decisions, new.decisions)
    for name in (name for name in old.decisions if name in new.decisions):
        before, after = old.decisions[name], new.decisions[name]
        if (before.match == "all") != (after.match == "all"):
            yield f"The service reads the decision {name} as `match: {before.match}`"
        # Statuses are the pack's own to add to.
        if not (old.procedure and name == old.procedure.status):
            yield from _kept(f"result {{}} of the decision {name}", before.gives, after.gives, supplied=False)
    if old.procedure and new.procedure:
        yield from _procedure(old.procedure, new.procedure)
    elif old.procedure or new.procedure:
        yield "A shipped pack cannot gain or lose its `procedure`"


def _procedure(old: Procedure, new: Procedure) -> Iterator[str]:
    for key in ("prefix", "resource"):
        if getattr(old, key) != getattr(new, key):
            yield f"The procedure's `{key}` must stay {getattr(old, key)}"
    if old.suspension and not new.suspension:
        yield "The procedure's `suspension` is removed, and the service relies on it"
    yield from _gone("status {}", old.statuses, new.statuses)
    yield from _gone("clock {}", old.clocks, new.clocks)
    yield from _gone("event {}", old.events, new.events)
    for name, event in new.events.items():
        before = old.events.get(name)
        if before:
            yield from _kept(f"field {{}} of the event {name}", before.fields, event.fields, supplied=True)
        if before and bool(before.action) != bool(event.action):
            yield f"The event {name} cannot gain or lose its `action`, which decides how it is recorded"
        if not event.action:  # its form is the service's own, or it has none
            for field, declared in event.fields.items():
                if not declared.optional and not (before and field in before.fields):
                    yield f"The event {name} has the new field {field}, which the service does not fill in"
            if event.by and not before:
                yield f"The new event {name} needs an `action`, or no one could record it"


def _gone(what: str, old: Mapping[str, object], new: Mapping[str, object]) -> Iterator[str]:
    for name in old:
        if name not in new:
            yield f"The {what.format(name)} is removed, and the service relies on it"


def _kept(what: str, old: Mapping[str, ValueType], new: Mapping[str, ValueType], *, supplied: bool) -> Iterator[str]:
    """What the service supplies must still be accepted, and what it reads must still be something that it knows."""
    yield from _gone(what, old, new)
    for name in (name for name in old if name in new):
        narrow, wide = (old[name], new[name]) if supplied else (new[name], old[name])
        if old[name].type != new[name].type:
            yield f"The {what.format(name)} must stay of the type {old[name].type}"
        elif strange := [choice for choice in narrow.choices if choice not in wide.choices]:
            yield f"The {what.format(name)} cannot {'lose' if supplied else 'gain'} the choice {words.either(strange)}"
        elif narrow.optional and not wide.optional:
            yield f"The {what.format(name)} cannot become {'required' if supplied else 'optional'}"


def _unsupplied(pack: Pack, shipped: Pack | None) -> Iterator[tuple[str, str]]:
    """A caller gives each decision only some of the pack's facts: those that the shipped one uses or assumes."""
    run_on_cases = _run_on_cases(pack.file.procedure)
    for name in pack.file.decisions:
        given = set(pack.parameters)
        if shipped and name in shipped.file.decisions:
            given |= {*shipped.decisions[name].uses, *shipped.file.decisions[name].usually}
            # Its facts come with the call, so they do not follow it to another use.
            if not run_on_cases.get(name, set()) <= _run_on_cases(shipped.file.procedure).get(name, set()):
                given -= pack.file.facts.keys()
        if name in run_on_cases:
            given |= pack.types.keys() - pack.file.facts.keys()
        yield from ((name, fact) for fact in pack.decisions[name].uses if fact not in given)


def _run_on_cases(procedure: Procedure | None) -> dict[str, set[str]]:
    """The decisions that see a case's own facts, each with where it is used."""
    if procedure is None:
        return {}
    terms = procedure.suspension
    uses = {
        "status": [procedure.status],
        "timing": [procedure.timing] if procedure.timing else [],
        "findings": procedure.findings,
        "suspension": [terms.counts, terms.length, terms.end] if terms else [],
        **{f"checks of {name}": event.checks for name, event in procedure.events.items()},
    }
    found: dict[str, set[str]] = {}
    for use, names in uses.items():
        for name in names:
            found.setdefault(name, set()).add(use)
    return found
