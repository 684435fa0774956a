"""Finds facts on which no rule of a decision holds, so that the pack is refused when it loads and not in use."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import pairwise
from operator import eq, ge, gt, le, lt, ne
from typing import TYPE_CHECKING

from rules import words
from rules.engine.adapter import Operator, Test
from rules.engine.compiler import branches_of
from rules.engine.decision import known_field, value_field
from rules.engine.schema import Procedure
from rules.engine.values import DECIMAL_PLACES, Value, ValueType
from rules.files.source import PlacedError, placing

if TYPE_CHECKING:
    from rules.engine.pack import Pack

_HOLDS = {"$eq": eq, "$neq": ne, "$lt": lt, "$lte": le, "$gt": gt, "$gte": ge}
_OPPOSITES: dict[Operator, Operator] = {"$eq": "$neq", "$neq": "$eq", "$gt": "$lte"}
# The search is exponential at worst. A decision that takes more tries than this is taken to have no gap.
_MOST_TRIES = 20_000
_WHOLE = 10**DECIMAL_PLACES
_ORDER = {-1: "below", 0: "equal to", 1: "above"}

# A field with a few values, or a comparison of an ordered field with another or with a constant.
Unknown = str | tuple[str, int | str]
Chosen = dict[Unknown, int]


# What callers never ask. These packs have had these gaps since 0.1.0, and copies of them must still load.
_NEVER_ASKED: dict[tuple[str, str], dict[str, object]] = {
    ("competitive_paths", "short_start"): {"market": "DAM"},
    ("default_paths", "designation"): {
        "competitive_percent": "unknown",
        "congested_hours": {"at_least": "fewest_hours"},
    },
    ("eim_transfers", "transfer"): {"transfer_mw": "unknown"},
    ("reasonableness_thresholds", "gas_index"): {"latest_index_day": {"above": "trading_day"}},
}


def find_gap(pack: "Pack", name: str) -> str | None:
    """Describe one case that no rule of the decision covers, or return None if there is none."""
    decision, search = pack.decisions[name], _Search(pack.types, pack.parameters)
    tested = set(decision.tested)
    excluded = [tests for tests in _impossible(pack.file.procedure, tested) if {t.field[2:] for t in tests} <= tested]
    with suppress(PlacedError):  # a pack of the same name may have other facts
        if never := _NEVER_ASKED.get((pack.name, name)):
            excluded += branches_of(never, pack.types, ())
    chosen = search.run([*decision.branches, *excluded], {})
    return None if chosen is None else " and ".join(search.said(chosen))


class _Search:
    """Chooses values and orderings one at a time, and turns back as soon as a rule holds or the choices conflict."""

    def __init__(self, types: Mapping[str, ValueType], parameters: Mapping[str, Value]) -> None:
        self.types, self.parameters, self.tries = types, parameters, 0

    def run(self, branches: Sequence[Sequence[Test]], chosen: Chosen) -> Chosen | None:
        self.tries += 1
        live = []
        for tests in branches:
            results = [self._result(test, chosen) for test in tests]
            if False not in results:
                live.append([test for test, result in zip(tests, results, strict=True) if result is None])
        if not live:
            return chosen
        if not (shortest := min(live, key=len)) or self.tries > _MOST_TRIES:
            return None
        unknown = next(each for each in self._unknowns(shortest[0]) if each not in chosen)
        for value in self._values(unknown):
            further = {**chosen, unknown: value}
            if (isinstance(unknown, str) or self._is_possible(further)) and (found := self.run(live, further)):
                return found
        return None

    def said(self, chosen: Chosen) -> Iterator[str]:
        for unknown, value in chosen.items():
            if not isinstance(unknown, str):
                name, other = unknown[0][2:], unknown[1]
                shown = other[2:] if isinstance(other, str) else self._constant(name, other)
                yield f"{name} is {_ORDER[value]} {shown}"
            elif unknown == value_field(name := unknown[2:]):
                choices = self.types[name].choices or ("false", "true")
                yield f"{name} is {choices[value]}"
            elif not value:
                yield f"{name} is unknown"

    def _constant(self, name: str, encoded: int) -> str:
        match self.types[name].family:
            case "number":
                return words.number(Decimal(encoded) / _WHOLE)
            case "date":
                return date.fromordinal(encoded).isoformat()
        return "the time in the rules"

    def _is_ordered(self, field: str) -> bool:
        return field == value_field(field[2:]) and self.types[field[2:]].type not in {"boolean", "choice"}

    def _unknowns(self, test: Test) -> list[Unknown]:
        if self._is_ordered(test.field):
            return [(test.field, test.operand)]
        return [field for field in (test.field, test.operand) if isinstance(field, str)]

    def _values(self, unknown: Unknown) -> Sequence[int]:
        if not isinstance(unknown, str):
            return (-1, 0, 1)
        return range(2 if unknown == known_field(unknown[2:]) else len(self.types[unknown[2:]].choices) or 2)

    def _result(self, test: Test, chosen: Chosen) -> bool | None:
        left = chosen.get(test.field)
        right = chosen.get(test.operand) if isinstance(test.operand, str) else test.operand
        if (test.field, test.operand) in chosen:
            left, right = chosen[test.field, test.operand], 0
        return None if left is None or right is None else bool(_HOLDS[test.operator](left, right))

    def _is_possible(self, chosen: Chosen) -> bool:
        """Whether some values have all these orderings: their bounds on differences must form no negative cycle."""
        orders = {unknown: order for unknown, order in chosen.items() if not isinstance(unknown, str)}
        bounds: list[tuple[str, str, int]] = []  # the first, less the second, is at most this; "" is zero
        for (field, operand), order in orders.items():
            other, offset = (operand, 0) if isinstance(operand, str) else ("", operand)
            whole = offset % _WHOLE == 0 and all(self.types[f[2:]].type == "integer" for f in (field, other) if f)
            margin = abs(order) * (_WHOLE if whole else 1)
            if order <= 0:
                bounds.append((field, other, offset - margin))
            if order >= 0:
                bounds.append((other, field, -offset - margin))
        fields = {field for bound in bounds for field in bound[:2]} - {""}
        for field in fields:
            kind = self.types[name := field[2:]]
            if name in self.parameters:
                with placing(("parameters", name, "value")):
                    value = kind.encode(self.parameters[name])
                bounds += [(field, "", value), ("", field, -value)]
            elif kind.type == "integer" and not any(f == field and isinstance(c, int) and c < 0 for f, c in orders):
                bounds.append(("", field, 0))  # a count, unless the rules expect a negative one
        most = dict.fromkeys([*fields, ""], 0)
        for _ in most:
            before = dict(most)
            for first, second, limit in bounds:
                most[first] = min(most[first], most[second] + limit)
            if most == before:
                return True
        return False


def _impossible(procedure: Procedure | None, tested: set[str]) -> Iterator[list[Test]]:
    """What the facts of a case never are."""
    for name, event in procedure.events.items() if procedure else ():
        if not any(fact.startswith(name) for fact in tested):
            continue
        happened = [Test(value_field(name), "$eq", 1), Test(value_field(f"{name}_count"), "$gt", 0)]
        required = ["at", "on", *(field for field, kind in event.fields.items() if not kind.optional)]
        signs = [*happened, *(Test(known_field(f"{name}_{field}"), "$eq", 1) for field in required)]
        optional = [Test(known_field(f"{name}_{field}"), "$eq", 1) for field in event.fields]
        yield from ([one, _opposite(other)] for one in (*signs, *optional) for other in signs if one != other)
    for name in procedure.clocks if procedure else ():
        signs = [Test(value_field(f"{name}_clock"), "$neq", 0), Test(known_field(f"{name}_due"), "$eq", 1)]
        yield from ([one, _opposite(other)] for one, other in pairwise([*signs, signs[0]]))


def _opposite(test: Test) -> Test:
    return test._replace(operator=_OPPOSITES[test.operator])
