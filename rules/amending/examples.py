"""Runs the examples that a pack carries."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from pydantic import ValidationError

from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.engine.schema import DecisionExample, HistoryExample, PackFile
from rules.errors import Refusal, RulesError
from rules.library import Library
from rules.procedure.casefile import CaseFile, assess_file


class _Undated(Library):
    """An example tries the rules, whatever the day on which they take effect."""

    def in_force(self, name: str, day: date) -> Pack:
        return self.versions(name)[-1]


def failures(pack: Pack, of: PackFile | None = None) -> Iterator[str]:
    """Run a pack's examples, and yield one line for each that does not come out as it says.

    A sound pack yields nothing. With `of`, the examples of that other version are run against this pack's rules.
    """
    file = of or pack.file
    for name, decision in file.decisions.items():
        for example in decision.examples:
            if problem := _try_decision(pack, name, example, decision.usually):
                yield f"{name}: {example.name}: {problem}"
    for history in file.procedure.examples if file.procedure else ():
        if problem := _try_history(pack, history):
            yield f"procedure: {history.name}: {problem}"


def count(file: PackFile) -> int:
    """Count a pack's examples, both of decisions and of case histories."""
    histories = file.procedure.examples if file.procedure else ()
    return len(histories) + sum(len(decision.examples) for decision in file.decisions.values())


def _try_decision(pack: Pack, name: str, example: DecisionExample, usually: Mapping[str, Any]) -> str | None:
    if (decision := pack.file.decisions.get(name)) is None:
        return "there is no such decision"
    facts = {**usually, **example.given}
    try:
        pack = pack.with_parameters(example.parameters)
        trace = pack.findings(name, facts) if decision.match == "all" else [pack.decide(name, facts)]
        expected = {key: decision.gives[key].read(raw) for key, raw in (example.gives or {}).items()}
    except (RulesError, KeyError, ValueError) as error:
        return str(error)
    fired = tuple(each.rule for each in trace)
    if example.fires is not None and fired != example.fires:
        return f"fired {', '.join(fired) or 'nothing'}"
    gave = {key: value for each in trace for key, value in each.gives.items()}
    return _difference(expected, gave, "gives")


def _try_history(pack: Pack, example: HistoryExample) -> str | None:
    given = dict(example.given)
    if isinstance(cases := given.get("cases"), list):
        given["cases"] = [{"kind": pack.name, **case} if isinstance(case, dict) else case for case in cases]
    try:
        results = assess_file(CaseFile.model_validate(given), _Undated([pack]), default_calendar())
    except (RulesError, ValidationError) as error:
        refused = error.__cause__.rule if isinstance(error.__cause__, Refusal) else None
        return None if refused and refused == example.refused else str(error)
    if example.refused:
        return f"was not refused by {example.refused}"
    gave = {
        each.history.id: {**each.as_json(), "findings": [fired.rule for fired in each.findings]} for each in results
    }
    return _difference(example.gives, gave, "gives")


def _difference(expected: object, actual: object, place: str) -> str | None:
    """An example names only the values that it cares about."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        found = (_difference(value, actual.get(key), f"{place}.{key}") for key, value in expected.items())
        return next(filter(None, found), None)
    return None if expected == actual else f"{place} is {actual}, not {expected}"
