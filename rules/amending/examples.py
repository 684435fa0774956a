"""Runs the examples that a pack carries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import ValidationError

from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.engine.schema import DecisionExample, HistoryExample, PackFile
from rules.errors import Refusal, RulesError
from rules.files.source import Place
from rules.library import Library
from rules.procedure.casefile import CaseFile, assess_file


@dataclass(frozen=True)
class Run:
    """How an example came out. It has no `problem` if that is as it says, and no `gave` if it gave no result."""

    problem: str | None
    gave: dict[str, Any] | None = None
    fired: tuple[str, ...] = ()
    refused: str | None = None


class Undated(Library):
    """Gives the latest version of each pack whatever the day, so that rules can be tried before they take effect."""

    def in_force(self, name: str, day: date) -> Pack:
        return self.versions(name)[-1]


def failures(pack: Pack, of: PackFile | None = None) -> Iterator[str]:
    """Run a pack's examples, and yield one line for each that does not come out as it says.

    A sound pack yields nothing. With `of`, the examples of that other version are run against this pack's rules.
    """
    for failure in placed_failures(pack, of):
        yield worded(*failure)


def worded(place: Place, name: str, problem: str) -> str:
    """Return the line that reports an example's failure."""
    return f"{place[-3]}: {name}: {problem}"


def placed_failures(pack: Pack, of: PackFile | None = None) -> Iterator[tuple[Place, str, str]]:
    """Yield the place, the name and the problem of each example that fails."""
    file = of or pack.file
    for name, decision in file.decisions.items():
        for index, example in enumerate(decision.examples):
            if problem := _try_decision(pack, name, example, decision.usually).problem:
                yield ("decisions", name, "examples", index), example.name, problem
    for index, history in enumerate(file.procedure.examples if file.procedure else ()):
        if problem := _try_history(pack, history).problem:
            yield ("procedure", "examples", index), history.name, problem


def examples_in(values: Mapping[str, Any]) -> Iterator[tuple[Place, dict[str, Any]]]:
    """Yield each example of a pack as it is written, with its place."""
    groups: dict[Place, Any] = {("decisions", name): each for name, each in values.get("decisions", {}).items()}
    for place, group in {**groups, ("procedure",): values.get("procedure") or {}}.items():
        for index, example in enumerate(group.get("examples", ())):
            yield (*place, "examples", index), example


def run(pack: Pack, place: Place, written: Mapping[str, Any]) -> Run:
    """Run one example, as it would be written at that place."""
    try:
        if place[0] == "procedure":
            return _try_history(pack, HistoryExample.model_validate(written))
        name = str(place[1])
        return _try_decision(pack, name, DecisionExample.model_validate(written), pack.file.decisions[name].usually)
    except (ValidationError, OverflowError) as error:
        return Run(str(error))


def count(file: PackFile) -> int:
    """Count a pack's examples, both of decisions and of case histories."""
    histories = file.procedure.examples if file.procedure else ()
    return len(histories) + sum(len(decision.examples) for decision in file.decisions.values())


def _try_decision(pack: Pack, name: str, example: DecisionExample, usually: Mapping[str, Any]) -> Run:
    if (decision := pack.file.decisions.get(name)) is None:
        return Run("there is no such decision")
    facts = {**usually, **example.given}
    try:
        pack = pack.with_parameters(example.parameters)
        trace = pack.findings(name, facts) if decision.match == "all" else [pack.decide(name, facts)]
        expected = {key: decision.gives[key].read(raw) for key, raw in (example.gives or {}).items()}
    except (RulesError, KeyError, ValueError) as error:
        return Run(str(error))
    fired = tuple(each.rule for each in trace)
    gave = {key: value for each in trace for key, value in each.gives.items()}
    if example.fires is not None and fired != example.fires:
        return Run(f"fired {', '.join(fired) or 'nothing'}", gave, fired)
    return Run(_difference(expected, gave, "gives"), gave, fired)


def _try_history(pack: Pack, example: HistoryExample) -> Run:
    given = dict(example.given)
    if isinstance(cases := given.get("cases"), list):
        given["cases"] = [{"kind": pack.name, **case} if isinstance(case, dict) else case for case in cases]
    try:
        results = assess_file(CaseFile.model_validate(given), Undated([pack]), default_calendar())
    except (RulesError, ValidationError) as error:
        refused = error.__cause__.rule if isinstance(error.__cause__, Refusal) else None
        return Run(None if refused and refused == example.refused else str(error), refused=refused)
    if example.refused:
        return Run(f"was not refused by {example.refused}")
    gave = {
        each.history.id: {**each.as_json(), "findings": [fired.rule for fired in each.findings]} for each in results
    }
    return Run(_difference(example.gives, gave, "gives"), gave)


def _difference(expected: object, actual: object, place: str) -> str | None:
    """An example names only the values that it cares about."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        found = (_difference(value, actual.get(key), f"{place}.{key}") for key, value in expected.items())
        return next(filter(None, found), None)
    return None if expected == actual else f"{place} is {actual}, not {expected}"
