"""Reads a MATPOWER case as one hour of lossless DC dispatch. The file is read as data, and never run."""

import math
import re
from bisect import bisect_left
from collections import Counter
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from rules.errors import InputError
from rules.files.source import Source
from rules.markets.day import MAX_BRANCHES
from rules.markets.pglib_uc import chords

# `matpower` takes a branch's susceptance as 1 / (x * tap), with phase shifts. `powermodels` takes x / (r² + x²).
Convention = Literal["matpower", "powermodels"]

_WIDTHS = {"bus": 5, "gen": 10, "branch": 11, "gencost": 4}  # the columns that are read
_ISOLATED = 4
_MOST_FIGURES = 2_000_000  # in one table
_ASSIGNMENT = re.compile(r"^[ \t]*mpc\.(\w+)[ \t]*([=(])[ \t]*(\[?)", re.MULTILINE)


class _Row(NamedTuple):
    line: int
    words: list[str]
    values: list[float]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.name = source.name
        self.text = re.sub(r"%.*", "", source.text.replace("\r\n", "\n").replace("\r", "\n"))
        self.places: dict[str, int] = {}
        for found in _ASSIGNMENT.finditer(self.text):
            if found[1] in _WIDTHS and (found[2] == "(" or not found[3]):
                raise self.fault(self.line(found.start()), f"mpc.{found[1]} is changed by code, which is not run")
            self.places[found[1]] = found.end()

    def line(self, place: int) -> int:
        return self.text.count("\n", 0, place) + 1

    def fault(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def place(self, name: str) -> int:
        if name not in self.places:
            raise InputError(f"{self.name}: has no mpc.{name}. A MATPOWER case of version 2, with costs, is needed.")
        return self.places[name]

    def base(self) -> float:
        place = self.place("baseMVA")
        value = self.numbers(self.line(place), re.split(r"[;\s]", self.text[place : place + 50])[:1], "baseMVA")[0]
        if not 0 < value < math.inf:
            raise self.fault(self.line(place), "mpc.baseMVA must be above zero")
        return value

    def numbers(self, line: int, words: list[str], table: str) -> list[float]:
        try:
            return list(map(float, words))
        except ValueError as error:
            word = str(error).rpartition(": ")[2]
            raise self.fault(line, f"mpc.{table} holds {word:.40}, which is not a number") from error

    def table(self, name: str) -> list[_Row]:
        start = self.place(name)
        end, first = self.text.find("]", start), self.line(start)
        if end < 0 or "[" in self.text[start:end]:
            raise self.fault(first, f"mpc.{name} has no closing bracket. The file may have been cut short")
        rows, carried, body = [], "", self.text[start:end].replace(",", " ")
        figures = len(body.replace(";", " ").split(maxsplit=_MOST_FIGURES))
        if max(figures, body.count(";"), body.count("\n")) > _MOST_FIGURES:
            raise self.fault(first, f"mpc.{name} is too large: the limit is {_MOST_FIGURES:,} figures or lines")
        for line, text in enumerate(body.split("\n"), first):
            if "..." in text:
                carried += text.partition("...")[0] + " "
                continue
            for part in (carried + text).split(";"):
                if words := part.split():
                    if len(words) < _WIDTHS[name]:
                        raise self.fault(line, f"a row of mpc.{name} has {len(words)} columns, not {_WIDTHS[name]}")
                    rows.append(_Row(line, words, self.numbers(line, words, name)))
                if len(rows) > 2 * MAX_BRANCHES:
                    raise self.fault(line, f"mpc.{name} is too large: the limit is {2 * MAX_BRANCHES:,} rows")
            carried = ""
        return rows


def as_day(source: Source, name: str, convention: Convention = "matpower") -> dict[str, Any]:
    """Return the fields of a MarketDay. Generators and branches are named by their rows, counted from 1."""
    reader = _Reader(source)
    base, buses = reader.base(), reader.table("bus")
    if "dcline" in reader.places and re.match(r"\s*\d", reader.text[reader.places["dcline"] :]):
        raise reader.fault(reader.line(reader.places["dcline"]), "DC lines (mpc.dcline) are not modelled")
    ids = {bus.values[0]: f"{bus.values[0]:.15g}" for bus in buses}
    if len(ids) < len(buses):
        twice = Counter(bus.values[0] for bus in buses).most_common(1)[0][0]
        raise reader.fault([b.line for b in buses if b.values[0] == twice][-1], f"bus {ids[twice]} is listed twice")
    isolated = {ids[bus.values[0]] for bus in buses if bus.values[1] == _ISOLATED}

    def node(row: _Row, column: int, who: str) -> str:
        if row.values[column] not in ids:
            raise reader.fault(row.line, f"{who} names the node {row.words[column]}, which is unknown: no bus has it")
        return ids[row.values[column]]

    branches = []
    for number, row in enumerate(reader.table("branch"), 1):
        ends = node(row, 0, f"branch {number}"), node(row, 1, f"branch {number}")
        if row.values[10] > 0 and isolated.isdisjoint(ends) and (fields := _branch(row, base, convention)):
            branches.append({"id": str(number), "from_node": ends[0], "to_node": ends[1], **fields})
    generators, costs, resources = reader.table("gen"), reader.table("gencost"), []
    if len(costs) < len(generators):
        line = reader.line(reader.place("gencost"))
        raise reader.fault(line, f"mpc.gencost has {len(costs)} rows for {len(generators)} generators")
    for number, (row, cost) in enumerate(zip(generators, costs, strict=False), 1):
        at = node(row, 0, f"generator {number}")
        if row.values[7] > 0 and at not in isolated:
            try:
                pmax, pmin = Decimal(row.words[8]), Decimal(row.words[9])
                bid = _bid(cost, pmin, pmax)
            except ValueError as error:
                raise reader.fault(cost.line, f"the cost of generator {number}: {error}") from error
            except ArithmeticError as error:
                raise reader.fault(row.line, f"generator {number} needs finite limits and costs") from error
            fields = {"id": str(number), "node": at, "pmin": pmin, "pmax": pmax, "bids": [bid]}
            resources.append(fields | {"must_run": True, "initial": {"on": True}})
    live = [bus for bus in buses if bus.values[1] != _ISOLATED]
    return {
        "name": name,
        "penalties": False,
        "intervals": [{}],
        "network": {"nodes": [{"id": ids[bus.values[0]]} for bus in live], "branches": branches},
        "loads": [
            {"node": ids[bus.values[0]], "mw": [bus.words[column]]}
            for bus in live
            for column in (2, 4)  # demand, and shunt conductance
            if bus.values[column]
        ],
        "resources": resources,
    }


def _branch(row: _Row, base: float, convention: Convention) -> dict[str, Any] | None:
    r, x, _, rating, _, emergency, tap, shift = row.values[2:10]
    fields: dict[str, Any] = {"limit_mw": row.words[5]} if rating not in (0, math.inf) else {}
    if emergency not in (0, rating, math.inf):
        fields["emergency_limit_mw"] = row.words[7]
    if convention == "powermodels":
        return None if r and not x else fields | {"reactance": (r * r + x * x) / x if x else 0}
    fields["reactance"] = x * (tap or 1)
    if shift and fields["reactance"]:
        fields["shift_mw"] = -math.radians(shift) * base / fields["reactance"]
    return fields


def _bid(row: _Row, pmin: Decimal, pmax: Decimal) -> dict[str, Any]:
    model, count = row.values[0], int(Decimal(row.words[3]).max(0).min(10**6))
    terms = [Decimal(word) for word in row.words[4:]]
    if not all(number.is_finite() for number in (pmin, pmax, *terms)):
        raise ArithmeticError
    if model not in (1, 2):
        raise ValueError(f"its model is {row.words[0]}, and not 1 (piecewise linear) or 2 (polynomial)")
    if len(terms) < (needed := count * 2 if model == 1 else count):
        raise ValueError(f"it has {len(terms)} figures, and needs {needed}")
    if model == 1:
        return _piecewise(list(zip(terms[:needed:2], terms[1:needed:2], strict=True)), pmin, pmax)
    *higher, square, linear, constant = [Decimal(0)] * 3 + terms[:count]
    if any(higher):
        raise ValueError("only a polynomial of degree 2 or less can be solved")
    if square < 0:
        raise ValueError("its price falls as output rises. A bid curve may not fall")
    step = {"to_mw": pmax, "price": linear + 2 * square * pmin, "slope": 2 * square}
    return {"minimum_load_cost": constant + (linear + square * pmin) * pmin, "energy": [step] if pmax > pmin else []}


def _piecewise(points: list[tuple[Decimal, Decimal]], pmin: Decimal, pmax: Decimal) -> dict[str, Any]:
    """As in MATPOWER, the first and last pieces go on as far as the generator's limits."""
    if len(points) < 2 or any(high[0] <= low[0] for low, high in pairwise(points)):
        raise ValueError("it needs two or more points, in rising order of MW")

    def cost(mw: Decimal) -> Decimal:
        above = bisect_left(points, mw, 1, len(points) - 1, key=lambda point: point[0])
        (low, low_cost), (high, high_cost) = points[above - 1 : above + 1]
        return low_cost + (high_cost - low_cost) * (mw - low) / (high - low)

    breaks = [pmin, *(mw for mw, _ in points[1:-1] if pmin < mw < pmax), max(pmin, pmax)]
    return {"minimum_load_cost": cost(pmin), "energy": chords([(mw, cost(mw)) for mw in breaks])}
