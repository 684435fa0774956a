"""Finds the most profitable hours under caps, and proves that none are better.

One linear programme is kept, and solved again from its last basis when a cap changes. An answer with no fractions
is the best. Otherwise its duals put a price on each cap, and those prices give a ceiling on the profit. Few ways of
running a month come within a short distance of that ceiling. They are listed, and a small integer programme chooses
one for each month. The distance grows until the best schedule found is within it.
"""

import time
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from rules.opportunity.ceiling import Ceiling
from rules.opportunity.choice import best_plans
from rules.opportunity.inputs import MW_PLACES
from rules.opportunity.plans import Planner
from rules.opportunity.problem import Cap, Problem, Schedule
from rules.opportunity.programme import OUT_OF_TIME, Figures, Flags, Floats, Programme, Row, Unsolved, rows_of

# These change the speed, and never the answer. One unit fewer changes little, so a search begins near the last.
_FIRST_DOLLARS, _GROWTH, _BEYOND_LAST = 25.0, 2, 1.2
_ROUNDING = 1e-10  # of the ceiling: more than floating point can lose in a year's sums
_WHOLE = 1e-9


class Solver:
    """Solves one problem under caps that differ only in what they allow. `seconds` is for all the solutions."""

    def __init__(self, problem: Problem, caps: Sequence[Cap], seconds: float) -> None:
        self._problem, self._figures = problem, Figures.of(problem, caps)
        self._ends = time.monotonic() + seconds
        self._distance = _FIRST_DOLLARS
        always = np.ones(len(problem.prices), dtype=bool)
        self._relaxed = Programme(self._figures, rows_of(caps, problem.unit.pmax), always, always)

    def best(self, caps: Sequence[Cap]) -> Schedule:
        """Return a schedule that no other within the caps beats, or raise Unsolved."""
        rows = rows_of(caps, self._problem.unit.pmax)
        self._relaxed.allow(rows)
        self._relaxed.solve(self._seconds_left())
        on = self._relaxed.on > 0.5
        if np.abs(self._relaxed.on - on).max() > _WHOLE:
            on = self._search(rows, self._relaxed.cap_prices)
        schedule = self._dispatched(on, rows[: len(caps)])
        if not schedule.keeps(caps):
            raise Unsolved("The solver's hours break a limit. Check the size of the limits and of the unit.")
        return schedule

    def _seconds_left(self) -> float:
        if (left := self._ends - time.monotonic()) <= 0:
            raise Unsolved(OUT_OF_TIME)
        return left

    def _search(self, caps: Sequence[Row], cap_prices: Floats) -> Flags:
        ceiling = Ceiling.of(self._figures, caps, cap_prices)
        distance, slack = self._distance, _ROUNDING * max(ceiling.profit, 1e4)
        while True:
            planner = Planner(self._figures, caps, ceiling, distance + 2 * slack, self._seconds_left)
            profit, on = best_plans(list(planner.stretches()), caps, self._seconds_left())
            short = ceiling.profit - profit  # infinite if none of these keeps the caps
            if short <= distance + slack:
                self._distance = max(short * _BEYOND_LAST, _FIRST_DOLLARS)
                return on
            distance = min(short, distance * _GROWTH)

    def _dispatched(self, on: Flags, caps: Sequence[Row]) -> Schedule:
        unit, prices, costs = self._problem.unit, self._problem.prices, self._problem.costs
        hours: list[int] = np.flatnonzero(on).tolist()
        mw = {hour: unit.pmax if prices[hour] > costs[hour].variable_cost else unit.pmin for hour in hours}
        if (self._figures.rationed & on).any():
            before = np.r_[False, on[:-1]]
            fixed = Programme(self._figures, caps, on & ~before, before & ~on)
            fixed.commit(on)
            fixed.solve(self._seconds_left())
            # Each cap covers consecutive hours, so a basic solution has no finer digits than PMin and PMax.
            for hour in mw.keys() & fixed.above_pmin.keys():
                mw[hour] = unit.pmin + Decimal(round(fixed.above_pmin[hour] * 10**MW_PLACES)).scaleb(-MW_PLACES)
        return Schedule(mw)
