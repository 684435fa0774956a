"""The choice of hours that earns most, and the exact worth of a choice (30.4.6.2.2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import groupby

from rules.opportunity.inputs import Kind, LimitedUnit, UnitCosts

_DIGITS = 150  # enough that no product of two inputs is rounded


@dataclass(frozen=True)
class Cap:
    """At most `allowed` in the hours from `first` up to but not including `end`. Hours count from 0."""

    kind: Kind
    first: int
    end: int
    allowed: int


@dataclass(frozen=True)
class Schedule:
    """`mw` has the output of each hour on line, in order."""

    mw: Mapping[int, Decimal]

    @property
    def starts(self) -> list[int]:
        return [hour for hour in self.mw if hour - 1 not in self.mw]

    def runs(self) -> Iterator[tuple[int, int]]:
        """Yield the first and the last hour of each unbroken run."""
        for _, run in groupby(enumerate(self.mw), lambda pair: pair[1] - pair[0]):
            hours = [hour for _, hour in run]
            yield hours[0], hours[-1]

    def use(self, cap: Cap) -> Decimal:
        """Return how much of a cap the schedule takes."""
        hours = [hour for hour in (self.starts if cap.kind == "starts" else self.mw) if cap.first <= hour < cap.end]
        return sum((self.mw[hour] for hour in hours), Decimal(0)) if cap.kind == "energy" else Decimal(len(hours))

    def keeps(self, caps: Sequence[Cap]) -> bool:
        """Say whether the schedule is within every cap."""
        return all(self.use(cap) <= cap.allowed for cap in caps)


@dataclass(frozen=True)
class Earnings:
    revenue: Decimal
    start_up: Decimal
    minimum_load: Decimal
    energy: Decimal
    profit: Decimal


@dataclass(frozen=True)
class Problem:
    unit: LimitedUnit
    prices: Sequence[Decimal]
    costs: Sequence[UnitCosts]  # for each hour

    @classmethod
    def of(cls, unit: LimitedUnit, prices: Sequence[Decimal]) -> "Problem":
        """Lay the unit's costs over the hours of the prices."""
        costs: list[UnitCosts] = [unit] * len(prices)
        for later in unit.later_costs:
            costs[later.first_hour - 1 :] = [later] * (len(prices) - later.first_hour + 1)
        return cls(unit, prices, costs)

    def earnings(self, schedule: Schedule) -> Earnings:
        """Work out a schedule's revenue, costs and profit, with no rounding."""
        zero, output = Decimal(0), schedule.mw.items()
        with localcontext(prec=_DIGITS):
            revenue = sum((self.prices[hour] * mw for hour, mw in output), zero)
            start_up = sum((self.costs[hour].start_cost for hour in schedule.starts), zero)
            minimum_load = sum((self.costs[hour].min_load_cost for hour in schedule.mw), zero)
            energy = sum((self.costs[hour].variable_cost * (mw - self.unit.pmin) for hour, mw in output), zero)
            return Earnings(revenue, start_up, minimum_load, energy, revenue - start_up - minimum_load - energy)
