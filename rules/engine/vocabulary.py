"""What a pack's `procedure` adds to it: facts about a case, and the rules that `by` and `during` stand for."""

from collections.abc import Container, Iterator
from itertools import chain, count, takewhile

from rules import words
from rules.engine.adapter import MAX_BRANCHES
from rules.engine.schema import Decision, EventType, Procedure, Rule
from rules.engine.standard import LATEST_STEP
from rules.engine.values import ValueType

AUTHORITY = "authority"
ORDER = "order"
SERVICE = "service"
CLOCK_STATES = ("not_started", "open", "met", "late", "missed", "lapsed", "tolled", "dropped")
# Of a clock that repeats: the due date of its earliest open run, its latest missed run and its latest run.
RUN_DATES = ("next_due", "missed_due", "latest_due")
# Who recorded the entry that a step `seconds`. A case file names no people, so there it is unknown.
PROPOSER = "proposer"


def case_facts(procedure: Procedure) -> dict[str, ValueType]:
    """Return the facts that a procedure's events and clocks add to its pack, with their types."""
    facts = {
        "action": ValueType(type="choice", choices=tuple(procedure.events)),
        "role": ValueType(type="choice", choices=(*procedure.roles, SERVICE)),
        "status": ValueType(type="choice", choices=tuple(procedure.statuses)),
        "today": ValueType(type="date"),
    }
    for name, event in procedure.events.items():
        facts[name] = ValueType(type="boolean")
        facts[f"{name}_count"] = ValueType(type="integer")
        facts[f"{name}_on"] = ValueType(type="date", optional=True)
        facts[f"{name}_at"] = ValueType(type="instant", optional=True)
        for field, kind in event.fields.items():
            facts[f"{name}_{field}"] = kind.model_copy(update={"optional": True})
    for name, clock in procedure.clocks.items():
        facts[f"{name}_clock"] = ValueType(type="choice", choices=CLOCK_STATES)
        dates = ["due", *(RUN_DATES if clock.repeats else ()), *(["promised"] if clock.promised else ())]
        facts.update({f"{name}_{each}": ValueType(type="date", optional=True) for each in dates})
    if any(event.seconds for event in procedure.events.values()):
        facts[PROPOSER] = ValueType(type="choice", choices=("nobody", "same_person", "another_person"), optional=True)
    if procedure.suspension:
        facts["same_resource"] = ValueType(type="boolean")
        facts["standing_earlier_failures"] = ValueType(type="integer")
    return facts


def case_decisions(procedure: Procedure) -> dict[str, Decision]:
    """Return the decisions that say who may take each step of a procedure, and when."""
    authority, order = [], []
    for name, event in procedure.events.items():
        roles, label = event.by or (SERVICE,), f"“{event.label}”"
        because = f"{label} is a step for the {words.either(map(words.name, roles))}, not the {{role}}."
        authority.append(_forbidding(name, event, "who-records", {"role": {"not": list(roles)}}, because))
        if event.mends:
            targets = procedure.mended_by(name)
            entry = "step" if event.voids == LATEST_STEP else f"entry “{procedure.events[targets[0]].label}”"
            because = f"The case has no {entry} to mend."
            order.append(_forbidding(name, event, "nothing-for", dict.fromkeys(targets, False), because))
        if event.once:
            because = f"{label} is already on the record, from {{{name}_on}}."
            order.append(_forbidding(name, event, "once-only", {name: True}, because))
        if event.during:
            allowed = words.either(f"“{procedure.statuses.get(status, status)}”" for status in event.during)
            because = f"{label} needs the case to be at {allowed}, and its status is “{{status}}”."
            order.append(_forbidding(name, event, "order-of", {"status": {"not": list(event.during)}}, because))
    who = _in_parts(AUTHORITY, "Who may take each step", authority)
    return who | _in_parts(ORDER, "When each step may be taken", order)


def _forbidding(name: str, event: EventType, prefix: str, when: dict[str, object], because: str) -> Rule:
    """Return a rule that forbids the event if the conditions hold."""
    rule_id = f"{prefix}-{name.replace('_', '-')}"
    return Rule(id=rule_id, section=event.section, when=({"action": name, **when},), because=because)


def parts_of(name: str, decisions: Container[str]) -> Iterator[str]:
    """Yield the names of the decisions among which the rules of `AUTHORITY` or `ORDER` are shared."""
    return takewhile(decisions.__contains__, _part_names(name))


def _in_parts(name: str, title: str, rules: list[Rule]) -> dict[str, Decision]:
    """A release may add standard events to a stored pack, and that must not take it past the engine's limit."""
    parts = (rules[start : start + MAX_BRANCHES] for start in range(0, len(rules), MAX_BRANCHES))
    decisions = (Decision(title=title, match="all", rules=tuple(part)) for part in parts)
    return dict(zip(_part_names(name), decisions, strict=False))


def _part_names(name: str) -> Iterator[str]:
    return chain([name], (f"{name} {number}" for number in count(2)))
