"""Finds the most profitable hours under caps, and proves that none are better.

One linear programme is kept, and solved again from its last basis when a cap changes. An answer with no fractions
is the best. Otherwise its duals put a price on each cap. Dynamic programming at those prices gives a ceiling on the
profit, and for each hour the least by which a start or a stop in that hour falls short of it. A schedule within some
distance of the ceiling can only switch in hours whose shortfall is within that distance, so a small integer programme
over those hours finds it. The distance grows until the best schedule found is within it.
"""

import time
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate

import numpy as np

from rules.opportunity.inputs import MW_PLACES
from rules.opportunity.problem import Cap, Problem, Schedule
from rules.opportunity.programme import Figures, Flags, Floats, Programme, Row, Unsolved, rows_of

_FIRST_DISTANCE, _GROWTH = 25.0, 6  # in dollars; they change the speed, and never the answer
_ROUNDING = 1e-10  # of the ceiling: more than floating point can lose in a year's sums
_WHOLE = 1e-9


class Solver:
    """Solves one problem under caps that differ only in what they allow. `seconds` is for all the solutions."""

    def __init__(self, problem: Problem, caps: Sequence[Cap], seconds: float) -> None:
        self._problem, self._figures = problem, Figures.of(problem, caps)
        self._ends = time.monotonic() + seconds
        always = np.ones(len(problem.prices), dtype=bool)
        self._relaxed = Programme(self._figures, rows_of(caps, problem.unit.pmax), always, always)

    def best(self, caps: Sequence[Cap]) -> Schedule:
        """Return a schedule that no other within the caps beats, or raise Unsolved."""
        rows = rows_of(caps, self._problem.unit.pmax)
        self._relaxed.allow(rows)
        self._solve(self._relaxed)
        on = self._relaxed.on
        if np.abs(on - on.round()).max() > _WHOLE:
            on = self._search(rows, self._relaxed.cap_prices)
        schedule = self._dispatched(on > 0.5, rows[: len(caps)])
        if not schedule.keeps(caps):
            raise Unsolved("The solver's hours break a limit. Check the size of the limits and of the unit.")
        return schedule

    def _solve(self, programme: Programme) -> None:
        if programme.solve(self._ends - time.monotonic()) == -np.inf:  # staying off keeps any cap
            raise Unsolved("The solver found no hours at all. Check the size of the limits and of the unit.")

    def _search(self, caps: Sequence[Row], cap_prices: Floats) -> Floats:
        ceiling, shortfalls = _shortfalls(self._figures, caps, cap_prices)
        distance, slack = _FIRST_DISTANCE, _ROUNDING * max(ceiling, 1e4)
        while True:
            may_start, may_stop, may_run, may_rest = shortfalls <= distance + 2 * slack
            figures = replace(self._figures, rationed=self._figures.rationed & may_run)
            narrow = Programme(figures, caps, may_start, may_stop)
            narrow.commit(~may_rest, ~may_run)
            narrow.make_whole()
            short = ceiling - narrow.solve(self._ends - time.monotonic())  # infinite if none of these keeps the caps
            if short <= distance + slack:
                return narrow.on
            distance = min(short, distance * _GROWTH)

    def _dispatched(self, on: Flags, caps: Sequence[Row]) -> Schedule:
        unit, prices, costs = self._problem.unit, self._problem.prices, self._problem.costs
        hours: list[int] = np.flatnonzero(on).tolist()
        mw = {hour: unit.pmax if prices[hour] > costs[hour].variable_cost else unit.pmin for hour in hours}
        if (self._figures.rationed & on).any():
            before = np.r_[False, on[:-1]]
            fixed = Programme(self._figures, caps, on & ~before, before & ~on)
            fixed.commit(on, ~on)
            self._solve(fixed)
            # Each cap covers consecutive hours, so a basic solution has no finer digits than PMin and PMax.
            for hour in mw.keys() & fixed.above_pmin.keys():
                mw[hour] = unit.pmin + Decimal(round(fixed.above_pmin[hour] * 10**MW_PLACES)).scaleb(-MW_PLACES)
        return Schedule(mw)


def _shortfalls(figures: Figures, caps: Sequence[Row], cap_prices: Floats) -> tuple[float, Floats]:
    """Return a ceiling on the profit, and how far below it a start, a stop, running and resting in each hour are."""
    count, up, down = len(figures.at_pmin), figures.up, figures.down
    charge = {kind: np.zeros(count) for kind in ("starts", "run_hours", "energy")}
    for cap, price in zip(caps, cap_prices, strict=True):
        charge[cap.kind][cap.first : cap.end] += price
        charge["run_hours"][cap.first : cap.end] -= price * cap.rebate
    earned = figures.at_pmin - charge["run_hours"] - figures.pmin * charge["energy"]
    earned += figures.span * np.maximum(figures.margin - charge["energy"], 0)
    total = [0.0, *accumulate(earned.tolist())]
    start_cost = (figures.start_cost + charge["starts"]).tolist()

    # The most that the hours before a switch can earn. A start's own cost is counted here.
    to_start, to_stop = [0.0] * count, [0.0] * count
    rested, running = 0.0, -np.inf
    for hour in range(count):
        if hour >= down:
            rested = max(rested, to_stop[hour - down])
        if hour >= up:
            running = max(running, to_start[hour - up] - total[hour - up])
        to_start[hour], to_stop[hour] = rested - start_cost[hour], running + total[hour]

    # The most that the hours from a switch on can earn. The last run may go on past the last hour.
    from_start, from_stop = [0.0] * count, [0.0] * count
    rested, running = 0.0, total[count]
    for hour in reversed(range(count)):
        if hour + down < count:
            rested = max(rested, from_start[hour + down] - start_cost[hour + down])
        if hour + up < count:
            running = max(running, total[hour + up] + from_stop[hour + up])
        from_start[hour], from_stop[hour] = running - total[hour], rested

    starting, stopping = np.add(to_start, from_start), np.add(to_stop, from_stop)
    most = max(float(starting.max()), 0.0)
    # These two leave out the minimum time of the run or the rest that holds the hour, so they can only be too high.
    on = _best_around(np.subtract(to_start, total[:-1]), -np.inf, np.add(from_stop, total[:-1]), total[count])
    off = _best_around(np.array(to_stop), 0.0, np.subtract(from_start, start_cost), 0.0)
    ceiling = most + float(cap_prices @ [float(cap.allowed) for cap in caps])
    return ceiling, most - np.array([starting, stopping, on, off])


def _best_around(before: Floats, at_first: float, after: Floats, at_last: float) -> Floats:
    """For each hour, add the best of `before` up to that hour and the best of `after` beyond it."""
    earlier = np.maximum(np.maximum.accumulate(before), at_first)
    best: Floats = earlier + np.maximum.accumulate(np.r_[after[1:], at_last][::-1])[::-1]
    return best
