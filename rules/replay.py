"""Whether a stored decision comes out the same when it is made again."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from rules.engine.pack import Pack
from rules.errors import RulesError
from rules.procedure.assessment import assess
from rules.procedure.history import History


def known_at(history: History, sequence: int) -> History:
    """The case as it was once the event with this sequence had been recorded."""
    return replace(history, events=tuple(event for event in history.events if event.sequence <= sequence))


def assessment_differences(
    history: History, others: Iterable[History], sequence: int, recorded_at: datetime, stored: Mapping[str, Any]
) -> Iterator[str]:
    """Results and the rules behind them are compared. Wording is not, since a later release may improve it."""
    try:
        again = assess(known_at(history, sequence), (known_at(o, sequence) for o in others), recorded_at).as_json()
    except RulesError as error:
        yield f"it cannot be replayed: {error}"
        return
    for part in sorted(stored.keys() - {"trace", "id", "pack"} | {"status", "deadlines", "suspension"}):
        if again.get(part) != stored.get(part):
            yield f"its {part} replays as {again.get(part)}, not {stored.get(part)}"
    if (rules := _rules(again["trace"])) != _rules(stored.get("trace", ())):
        yield f"it replays under other rules: {', '.join(rules)}"


def step_differences(packs: Iterable[Pack], stored: object) -> Iterator[str]:
    """For each step of a trace found anywhere in `stored`: does its rule still hold on its facts?"""
    rules = {
        rule.id: (pack, name)
        for pack in packs
        for name, decision in pack.file.decisions.items()
        for rule in decision.rules
    }
    for step in _steps(stored):
        if step["rule"] not in rules:
            continue
        pack, decision = rules[step["rule"]]
        facts = {name: value for name, value in step["facts"].items() if name not in pack.parameters}
        try:
            as_set = pack.with_parameters({n: v for n, v in step["facts"].items() if n in pack.parameters})
            held = [found.rule for found in as_set.findings(decision, facts)]
        except RulesError as error:
            yield f"the rule {step['rule']} cannot be replayed: {error}"
            continue
        if step["rule"] not in (held if pack.file.decisions[decision].match == "all" else held[:1]):
            yield f"the rule {step['rule']} does not hold on the facts recorded"


def _rules(trace: Iterable[Mapping[str, Any]]) -> list[str]:
    return sorted(str(step.get("rule")) for step in trace)


def _steps(stored: object) -> Iterator[Mapping[str, Any]]:
    if isinstance(stored, Mapping):
        if isinstance(stored.get("rule"), str) and isinstance(stored.get("facts"), Mapping):
            yield stored
        else:
            for value in stored.values():
                yield from _steps(value)
    elif isinstance(stored, list):
        for item in stored:
            yield from _steps(item)
