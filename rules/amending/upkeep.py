"""What a parameter's new value does to one example, and the honest ways to keep that example."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, Literal

from rules import words
from rules.amending.differences import Detail
from rules.amending.examples import Run, run
from rules.amending.patching import editable
from rules.amending.wording import dated, within
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.engine.values import Value, ValueType, plain
from rules.files.source import Place

Action = Literal["update", "move", "accept", "keep", "leave", "remove"]
# Its figures change; it comes out another way; or it holds, but no longer at the limit that it was written to test.
Effect = Literal["figures", "outcome", "boundary"]
Data = dict[str, Any]

_SPELT = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split()  # noqa: SIM905
_QUANTITY = re.compile(rf"\d|\b({'|'.join([*_SPELT[2:], *_ORDINALS[3:], 'half', 'double', 'twice'])})\b", re.IGNORECASE)
_FURTHEST_DAYS = 120
_FIGURE = re.compile(r"-?\d[\d.:T+-]*")
_CENT = Decimal("0.01")


@dataclass(frozen=True)
class Change:
    name: str
    old: Value
    new: Value


@dataclass(frozen=True)
class Option:
    """One thing to do with an example. `example` is how it would then be written, or None if it would be removed.

    With `needs_name`, its old name may be untrue. `name` is then a suggestion, or empty if there is none.
    """

    action: Action
    example: Data | None
    details: list[Detail]
    name: str
    needs_name: bool = False


@dataclass(frozen=True)
class Affected:
    """`details` set what the example says beside what the new values give."""

    place: Place
    name: str
    about: str
    effect: Effect
    details: list[Detail]
    options: list[Option]


def as_written(value: object) -> Any:
    """Return a value as the YAML loader would give it back."""
    if isinstance(value, time):
        return value.isoformat("seconds" if value.second else "minutes")
    if isinstance(value, Decimal) and re.fullmatch(r"-?\d{1,18}", f"{value:f}"):
        return int(value)
    return plain(value) if isinstance(value, Decimal | date) else value


def quoting(value: object) -> str:
    """Return a pattern that finds the number in a sentence, in figures, but not within a date or a section."""
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        return r"(?!)"
    figures = "|".join(map(re.escape, {words.number(value), str(value)}))
    return rf"(?<![\w.,:(-])(?:{figures})(?![\w)]|[.,:-]\d)"


def affected(pack: Pack, changes: Sequence[Change], place: Place, data: Data) -> Affected | None:
    """Say what the changes do to the example at that place, or return None if it is as good as it was."""
    return _Example(pack, changes, place, data).affected()


class _Example:
    def __init__(self, pack: Pack, changes: Sequence[Change], place: Place, data: Data) -> None:
        self.pack, self.changes, self.place, self.data = pack, changes, place, data
        self.amended = pack.with_parameters({change.name: change.new for change in changes})
        self.name = str(data["name"]).strip()
        self.decision = pack.file.decisions[str(place[1])] if place[0] == "decisions" else None

    def affected(self) -> Affected | None:
        about = self.decision.title if self.decision else "A case from start to end"
        after = run(self.amended, self.place, self.data)
        if not after.problem:
            # Only a limit that has moved away from the example leaves it passing.
            edges = [change for change in self.changes if self._sat_at_the_limit_of(change)]
            if not edges:
                return None
            leave = Option("leave", self.data, [], self.name)
            return Affected(
                self.place, self.name, about, "boundary", [], [*self._moves(), leave, *self._last_resorts()]
            )
        before = run(self.pack, self.place, self.data)
        restated = self._restated(self.data, after)
        if restated is None:
            details = [Detail("Outcome", _outcome(before), _outcome(after))]
            return Affected(self.place, self.name, about, "outcome", details, [*self._moves(), *self._last_resorts()])
        pairs = list(_differing(self.data, restated))
        details = _details(pairs)
        if before.fired == after.fired and all(_is_figure(old) and _is_figure(new) for _, old, new in pairs):
            update = self._option("update", restated)
            return Affected(self.place, self.name, about, "figures", details, [update, *self._last_resorts()])
        accept = Option("accept", restated, [], "", needs_name=True)
        return Affected(
            self.place, self.name, about, "outcome", details, [*self._moves(), accept, *self._last_resorts()]
        )

    def _sat_at_the_limit_of(self, change: Change) -> bool:
        with suppress(TypeError, OverflowError):
            step = _step(change.old, self.pack.types[change.name])
            nudged = _plus(change.old, -step if _between(change.old, change.new) > step * 0 else step)
            with suppress(ValueError):  # beyond the parameter's own limits
                self.pack.file.parameters[change.name].read_setting(nudged)
                return bool(run(self.pack.with_parameters({change.name: nudged}), self.place, self.data).problem)
        return False

    def _restated(self, example: Data, after: Run) -> Data | None:
        """The example, expecting what now comes out, if it can be written so."""
        if after.gave is None:
            return None
        data = editable(example)
        if data.get("gives"):
            short = self.decision is None and "given" not in data
            data["gives"] = self._expecting(data["gives"], after.gave["A"] if short else after.gave)
        if data.get("fires") is not None:
            data["fires"] = list(after.fired)
        return None if run(self.amended, self.place, data).problem else data

    def _expecting(self, expected: Any, actual: Any, kind: ValueType | None = None) -> Any:
        if isinstance(expected, dict) and isinstance(actual, dict):
            kinds = self.decision.gives if self.decision else {}
            return {key: self._expecting(item, actual.get(key), kinds.get(key)) for key, item in expected.items()}
        return expected if (kind.read(expected) if kind else expected) == actual else as_written(actual)

    def _moves(self) -> Iterator[Option]:
        """Move the facts that are compared with a parameter as far as it moves. Offered only if that mends it."""
        if self.decision is None:
            yield from self._later_or_earlier()
            return
        facts, moved = {**self.decision.usually, **self.data.get("given", {})}, {}
        for change in self.changes:
            for fact in _compared_with(change.name, self.pack, str(self.place[1])):
                if facts.get(fact) is not None and change.name not in self.data.get("parameters", {}):
                    with suppress(TypeError, ValueError, OverflowError):
                        old = self.pack.types[fact].read(facts[fact])
                        moved[fact] = as_written(_plus(old, _between(change.old, change.new)))
        fired = run(self.pack, self.place, self.data).fired
        for some in (*({fact: value} for fact, value in moved.items()), moved):
            data = {**self.data, "given": {**self.data.get("given", {}), **some}}
            after = run(self.amended, self.place, data)
            # A result that is the limit itself moves with it.
            if some and after.fired == fired and (mended := self._restated(data, after)):
                yield self._option("move", mended, {**self.data, "given": facts})
                return

    def _later_or_earlier(self) -> Iterator[Option]:
        """Move a step that is refused to the first day on which it now would be."""
        if not self.data.get("refused"):
            return

        def is_refused(days: int) -> bool:
            return not run(self.amended, self.place, _with_last_step_moved(self.data, days)).problem

        with suppress(LookupError, TypeError, ValueError):  # it is written in some other way
            if is_refused(0):
                days = next((-n for n in range(_FURTHEST_DAYS) if not is_refused(-n - 1)), 0)
            else:
                days = next((n for n in range(1, _FURTHEST_DAYS) if is_refused(n)), 0)
            if days:
                data = _with_last_step_moved(self.data, days)
                moved = Detail("Time of the last step", *(dated(_last_step(each)["at"]) for each in (self.data, data)))
                yield self._named("move", data, [moved], [], counts=True)

    def _last_resorts(self) -> Iterator[Option]:
        data = editable(self.data)
        holder = data["given"] if self.decision is None and "given" in data else data
        earlier = {change.name: as_written(change.old) for change in self.changes}
        holder["parameters"] = {**earlier, **(holder.get("parameters") or {})}
        said = ", ".join(f"{words.name(c.name)} {self.pack.types[c.name].say(c.old)}" for c in self.changes)
        yield Option("keep", data, [], f"{self.name} (with {said})")
        yield Option("remove", None, [], "")

    def _option(self, action: Action, data: Data, before: Data | None = None) -> Option:
        pairs = list(_differing(before or self.data, data))
        own = self.data.get("given", {})
        counts = action == "move" and any(path[0] == "given" and path[-1] in own for path, _, _ in pairs)
        details = _details(pairs) if before else []
        return self._named(action, data, details, [(old, new) for _, old, new in pairs], counts=counts)

    def _named(
        self, action: Action, data: Data, details: list[Detail], swaps: list[tuple[Any, Any]], *, counts: bool
    ) -> Option:
        """If a quantity in the name `counts`, and is not one that we can swap, a person must word it."""
        name = _renamed(self.name, [*swaps, *((change.old, change.new) for change in self.changes)])
        if name == self.name and counts and _QUANTITY.search(name):
            name = ""
        return Option(action, data, details, name, needs_name=name != self.name)


def _outcome(ran: Run) -> str:
    if ran.refused:
        return f"Refused ({ran.refused.replace('-', ' ')})"
    if not ran.problem or ran.problem.startswith("was not refused"):
        return "Allowed"
    return words.sentence_case(ran.problem)


def _last_step(history: Data) -> Data:
    step: Data = (history["given"]["cases"][-1] if "given" in history else history)["events"][-1]
    return step


def _with_last_step_moved(history: Data, days: int) -> Data:
    data: Data = editable(history)
    step, holder = _last_step(data), data.get("given", data)
    at = datetime.fromisoformat(step["at"]).astimezone(pacific.PACIFIC) + timedelta(days=days)
    step["at"] = as_written(at)
    if "as_of" in holder and datetime.fromisoformat(holder["as_of"]) < at:
        holder["as_of"] = step["at"]
    return data


def _compared_with(parameter: str, pack: Pack, decision: str) -> list[str]:
    pairs = [
        (test.field[2:], test.operand[2:])
        for branch in pack.decisions[decision].branches
        for test in branch
        if isinstance(test.operand, str)
    ]
    names = (name for pair in pairs if parameter in pair for name in pair)
    return [name for name in dict.fromkeys(names) if name not in pack.parameters]


def _step(value: Value, kind: ValueType) -> Any:
    """The least change worth making to such a value. A choice has none, which is a TypeError."""
    if kind.family == "number":
        return 1 if kind.type == "integer" else _CENT
    if isinstance(value, date | time):
        return timedelta(days=1) if kind.type == "date" else timedelta(minutes=1)
    raise TypeError(kind.type)


def _between(old: Any, new: Any) -> Any:
    if isinstance(old, bool):
        raise TypeError(old)
    if isinstance(old, time):
        return datetime.combine(date.min, new) - datetime.combine(date.min, old)
    return new - old


def _plus(value: Any, step: Any) -> Any:
    return (datetime.combine(date(2000, 1, 1), value) + step).time() if isinstance(value, time) else value + step


def _is_figure(value: object) -> bool:
    return not isinstance(value, bool) and bool(_FIGURE.fullmatch(str(value)))


def _differing(old: Any, new: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for key in new:
            yield from _differing(old.get(key), new.get(key), (*path, str(key)))
    elif old != new:
        yield path, old, new


def _details(pairs: Sequence[tuple[tuple[str, ...], Any, Any]]) -> list[Detail]:
    return [
        Detail(words.sentence_case(within(part for part in path if part not in {"gives", "given"})), *map(dated, sides))
        for path, *sides in pairs
    ]


def _renamed(name: str, pairs: Sequence[tuple[Any, Any]]) -> str:
    """The name, with each number that it quotes replaced by the one that takes its place."""
    swaps: dict[str, str] = {}
    for pair in pairs:
        with suppress(ArithmeticError):
            old, new = (Decimal(str(each)) for each in pair)
            swaps.setdefault(quoting(old), words.number(new))
            if old in range(len(_SPELT)):
                spelt = _SPELT[int(new)] if new in range(len(_SPELT)) else words.number(new)
                swaps.setdefault(rf"\b{_SPELT[int(old)]}\b", spelt)
    if not swaps:
        return name
    new_words = list(swaps.values())
    return re.sub("|".join(f"({each})" for each in swaps), lambda found: new_words[(found.lastindex or 1) - 1], name)
