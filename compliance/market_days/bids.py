"""A unit's bids, from their table and from its reference levels."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from compliance.imports.tables.report import Remark
from compliance.imports.tables.rows import Row
from compliance.market_days.source import Source, built, intervals_named
from compliance.market_days.tables import DEFAULT_ENERGY, ENERGY, MINIMUM_LOAD, NO_BID, START_UP
from rules.errors import InputError
from rules.files.source import problems_of
from rules.markets.levels import ReferenceLevels, gathered
from rules.markets.resources import Bid, Resource, Segment, StartUp, Unit

_MOST_STEPS = 100
_FIELDS = {
    START_UP: "start_up",
    MINIMUM_LOAD: "minimum_load_cost",
    ENERGY: "energy",
    DEFAULT_ENERGY: "default_energy_bid",
}
_TITLES = {START_UP: "Start-Up Bid", MINIMUM_LOAD: "Minimum Load Bid", ENERGY: "Energy Bid"}
_CELLS = {
    START_UP: ("price", "hours_off"),
    MINIMUM_LOAD: ("price",),
    ENERGY: ("price", "to_mw", "slope"),
    DEFAULT_ENERGY: ("price", "to_mw"),
    NO_BID: (),
}


class Bids:
    """The bids of one unit. For each part of a bid, rows that name an interval replace those that name none."""

    def __init__(
        self, source: Source, resource: Resource, unit: Unit, row: Row, levels: Callable[[], ReferenceLevels | None]
    ) -> None:
        """`row` is the one that lists the unit."""
        self._source, self._resource, self._unit, self._row, self._look_up = source, resource, unit, row, levels
        self._whose = resource.id if unit is resource else f"{resource.id} in configuration {unit.id}"
        self._why_no_level = "it has no reference level"
        self._made: dict[tuple[int, ...], Any] = {}  # each part, by the numbers of its rows

    def read(self, rows: Sequence[Row]) -> tuple[Bid, ...]:
        """Return the bids, and report each part that is missing or was taken from a reference level."""
        given: dict[tuple[str, int], list[Row]] = {}  # under interval 0, the rows that name none
        for row in rows:
            if (named := self._source.named(row)) is not None and self._is_sound(row):
                for interval in named or (0,):
                    given.setdefault((row["bid_type"], interval), []).append(row)
        if len({row.number for each in given.values() for row in each}) < len(rows):
            return ()
        bids: dict[int, Bid] = {}
        left_out: dict[str, list[int]] = {}
        for interval in range(1, self._source.count + 1):
            parts = {kind: found for kind in _FIELDS if (found := given.get((kind, interval)) or given.get((kind, 0)))}
            if self._is_withheld(given, interval):
                continue
            is_self_scheduled = bool(self._resource.self_scheduled(interval))
            if not parts.keys() & _TITLES and (is_self_scheduled or self._only_self_scheduled(rows)):
                continue
            values = {_FIELDS[kind]: self._part(kind, found) for kind, found in parts.items()}
            for kind in () if is_self_scheduled else self._needed():
                if kind not in parts:
                    left_out.setdefault(kind, []).append(interval)
                    values[_FIELDS[kind]] = self._level(kind)
            if DEFAULT_ENERGY not in parts and self._levels.energy:
                values[_FIELDS[DEFAULT_ENERGY]] = self._levels.energy
            bids[interval] = Bid(**{name: value for name, value in values.items() if value is not None})
        self._report(left_out)
        return gathered(bids, self._source.count)

    def _only_self_scheduled(self, rows: Sequence[Row]) -> bool:
        return not rows and any(self._resource.self_schedule)

    def _needed(self) -> list[str]:
        has_commitment_costs = not self._resource.storage and self._resource.kind not in ("import", "virtual")
        return [START_UP, MINIMUM_LOAD] * has_commitment_costs + [ENERGY] * (self._unit.pmax > self._unit.pmin)

    def _is_withheld(self, given: dict[tuple[str, int], list[Row]], interval: int) -> bool:
        named = [row for kind in _TITLES for row in given.get((kind, interval), ())]
        if (withheld := given.get((NO_BID, interval))) and named and (key := (-withheld[0].number,)) not in self._made:
            self._made[key] = None
            withheld[0].reject(f"row {named[0].number} gives a bid of {self._whose} for interval {interval}.")
        return bool(withheld or ((NO_BID, 0) in given and not named))

    def _is_sound(self, row: Row) -> bool:
        kind = row["bid_type"]
        if stray := [
            name for name in ("to_mw", "price", "hours_off", "slope") if row[name] and name not in _CELLS[kind]
        ]:
            row.reject(f"does not apply where bid_type is {kind}. Leave it blank.", stray[0])
            return False
        if kind != NO_BID and row["price"] is None and not self._offers_nothing(row):
            row.reject("needs a number. Write 0 for a bid of nothing.", "price")
            return False
        return True

    def _offers_nothing(self, row: Row) -> bool:
        return bool(row["bid_type"] == ENERGY and row["to_mw"] == self._unit.pmin)

    def _part(self, kind: str, rows: list[Row]) -> Any:
        key = tuple(row.number for row in rows)
        if key not in self._made:
            self._made[key] = self._minimum_load(rows) if kind == MINIMUM_LOAD else self._curve(kind, rows)
        return self._made[key]

    def _minimum_load(self, rows: list[Row]) -> Decimal | None:
        for row in rows[1:]:
            row.reject(f"the Minimum Load Bid of {self._whose} for that time is already in row {rows[0].number}.")
        bid = built(Bid, rows[0], {"minimum_load_cost": "price"})
        return bid.minimum_load_cost if bid else None

    def _curve(self, kind: str, rows: list[Row]) -> tuple[Segment | StartUp, ...] | None:
        """Each step is added in turn, so that a fault is laid at the row that brings it."""
        if len(rows) > _MOST_STEPS:
            rows[_MOST_STEPS].reject(
                f"a curve of {self._whose} has more than {_MOST_STEPS} steps. Do its rows name their intervals?"
            )
            return None
        pmax = self._unit.pmax
        steps: list[Segment | StartUp] = []
        for row in sorted(
            rows, key=lambda row: (row["hours_off"] or 0, pmax if row["to_mw"] is None else row["to_mw"])
        ):
            if self._offers_nothing(row):
                if row["price"] is not None:
                    row.reject(
                        f"a step's price holds up to its to_mw, so none can end at PMin, {row['to_mw']} MW.", "to_mw"
                    )
                continue
            if kind == START_UP:
                step: Segment | StartUp | None = built(StartUp, row, {"cost": "price"})
            else:
                step = built(Segment, row, to_mw=pmax if row["to_mw"] is None else row["to_mw"])
            if step is None:
                return None
            if fault := self._fault({_FIELDS[kind]: [*steps, step]}):
                row.reject(f"{fault}.")
                return None
            steps.append(step)
        return tuple(steps)

    def _fault(self, bid: dict[str, Any]) -> str | None:
        try:
            Unit.model_validate(
                {"id": self._whose[:100], "pmin": self._unit.pmin, "pmax": self._unit.pmax, "bids": [bid]}
            )
        except ValidationError as error:
            return problems_of(error, 1)[0].problem
        return None

    @cached_property
    def _levels(self) -> ReferenceLevels:
        try:
            levels = self._look_up() or ReferenceLevels()
        except InputError as error:
            self._why_no_level = f"its reference level could not be found: {str(error).rstrip('.')}"
            return ReferenceLevels()
        fitted = levels.model_copy(update={"energy": _fitted(levels.energy, self._unit) if levels.energy else None})
        if fault := self._fault(fitted.model_dump(exclude_none=True)):
            self._why_no_level = f"its reference level cannot be used: {fault}"
            return ReferenceLevels()
        return fitted

    def _level(self, kind: str) -> Any:
        return getattr(self._levels, _FIELDS[kind])

    def _report(self, left_out: dict[str, list[int]]) -> None:
        for kind, intervals in left_out.items():
            when = "" if len(intervals) == self._source.count else f" in {intervals_named(intervals)}"
            lack = f"{self._whose} has no {_TITLES[kind]}{when}"
            if self._level(kind) is None:
                advice = f"Add a row to bids with the bid_type {kind}, or {NO_BID} if it is not offered."
                self._row.reject(f"{lack}, and {self._why_no_level}. {advice}")
            else:
                self._source.report.notes.add(Remark(self._source.name, f"{lack}, so its reference level is used."))


def _fitted(curve: Sequence[Segment], unit: Unit) -> tuple[Segment, ...]:
    """A reference level may be drawn over another range than the day gives the unit."""
    last = next((step for step in curve if step.to_mw >= unit.pmax), curve[-1])
    inside = [step for step in curve if unit.pmin < step.to_mw < unit.pmax and step is not last]
    return (*inside, last.model_copy(update={"to_mw": unit.pmax})) if unit.pmax > unit.pmin else ()
