"""How a case would come out under other rules. Only dates and lengths are told, since its reader may not see cases."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime

from rules import words
from rules.procedure.assessment import Assessment
from rules.procedure.clocks import deadlines
from rules.procedure.history import History
from rules.procedure.standing import standing
from rules.procedure.suspensions import suspension


@dataclass(frozen=True)
class Withheld:
    """A result that is compared, and not shown."""

    value: object


# By a key that is the same under both sets of rules: a label, and a date, a length in words, or what is withheld.
Results = dict[str, tuple[str, date | str | Withheld]]


@dataclass(frozen=True)
class Shift:
    what: str
    before: str
    after: str


def due_dates(history: History, as_of: datetime) -> Results:
    """Return the due date of each clock that has started and has not been dropped."""
    started = deadlines(history.until(as_of), as_of)
    return {f"clock {name}": (each.clock.label, each.due) for name, each in started.items() if each.state != "dropped"}


def results(history: History, others: Iterable[History], as_of: datetime) -> Results:
    """Return a case's due dates, suspension and remarks, to compare with those under other rules.

    `others` are read only if the case has a suspension.
    """
    found, pack = due_dates(history, as_of), history.pack
    if imposed := suspension(history, others, as_of):
        found["days"] = "Length of the suspension", f"{imposed.days} days"
        found["ends"] = "End of the suspension", imposed.ends or "Open"
    if pack.procedure.findings:
        decisions = {rule.id: name for name in pack.procedure.findings for rule in pack.file.decisions[name].rules}
        for fired in Assessment(history.until(as_of), as_of, standing(history, as_of), None).findings:
            decision = pack.file.decisions[name := decisions[fired.rule]]
            key = f"{name} {fired.rule}" if decision.match == "all" else name
            for given, value in (fired.gives or {"rule": fired.rule}).items():
                shown = value if isinstance(value, date) else Withheld(value)
                found[f"{key} {given}"] = f"{decision.title}: {words.name(given)}", shown
    return found


def shifts(before: Results, after: Results) -> list[Shift]:
    """Return, in words, each result that differs between two sets of rules."""
    return [
        Shift(label, _said(before, key, "One result"), _said(after, key, "Another result"))
        for key, (label, _) in (before | after).items()
        if key not in before or key not in after or before[key][1] != after[key][1]
    ]


def _said(among: Mapping[str, tuple[str, object]], key: str, withheld: str) -> str:
    match among.get(key, ("", "None"))[1]:
        case datetime() as moment:
            return words.instant(moment)
        case date() as day:
            return words.day(day)
        case str() as text:
            return text
    return withheld
