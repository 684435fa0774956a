"""The most that the unit could earn if it paid a price for each cap instead of keeping it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from rules.opportunity.programme import Figures, Floats, Row


@dataclass(frozen=True)
class Ceiling:
    """No schedule within the caps earns more than `profit`. A *worth* is a profit less the price of what it uses."""

    profit: float
    most: float  # the worth of the best hours
    cap_prices: Floats
    shortfalls: Floats  # for each hour, the least by which a schedule that starts or stops then is below `most`
    total: list[float]  # the worth of running in all the hours before each, at the best output
    start_cost: list[float]  # with the price of a start
    to_pmax: list[float]  # the worth of raising each hour from PMin to PMax
    running: list[float]  # `total` and the best that can follow, for a unit which may stop from each hour on
    resting: list[float]  # the best that can follow, for a unit which may start from each hour on

    @classmethod
    def of(cls, figures: Figures, caps: Sequence[Row], cap_prices: Floats) -> "Ceiling":
        """Find the best hours before and after each switch, by dynamic programming."""
        count, up, down = len(figures.at_pmin), figures.up, figures.down
        charges = np.zeros((count, 3))
        for cap, price in zip(caps, cap_prices, strict=True):
            charges[cap.first : cap.end] += price * np.array(cap.weights)
        per_start, per_hour, per_mwh = charges.T
        to_pmax = figures.span * (figures.margin - per_mwh)
        earned = figures.at_pmin - per_hour - figures.pmin * per_mwh + np.maximum(to_pmax, 0)
        total = [0.0, *accumulate(earned.tolist())]
        start_cost = (figures.start_cost + per_start).tolist()

        # The most that the hours before a switch are worth. A start's own cost is counted here.
        to_start, to_stop = [0.0] * count, [0.0] * count
        rested, ran = 0.0, -np.inf
        for hour in range(count):
            if hour >= down:
                rested = max(rested, to_stop[hour - down])
            if hour >= up:
                ran = max(ran, to_start[hour - up] - total[hour - up])
            to_start[hour], to_stop[hour] = rested - start_cost[hour], ran + total[hour]

        # The most that the hours from a switch on are worth. The last run may go on past the last hour.
        from_start, from_stop = [0.0] * count, [0.0] * count
        running, resting = [total[count]] * (count + up), [0.0] * (count + down)
        for hour in reversed(range(count)):
            from_start[hour], from_stop[hour] = running[hour + up] - total[hour], resting[hour + down]
            running[hour] = max(running[hour + 1], total[hour] + from_stop[hour])
            resting[hour] = max(resting[hour + 1], from_start[hour] - start_cost[hour])

        most = resting[0]
        shortfalls = most - np.maximum(np.add(to_start, from_start), np.add(to_stop, from_stop))
        profit = most + float(cap_prices @ [float(cap.allowed) for cap in caps])
        return cls(profit, most, cap_prices, shortfalls, total, start_cost, to_pmax.tolist(), running, resting)

    def after(self, hour: int, on: bool, until: int) -> float:
        """Return the most that the hours from `hour` on are worth, if the unit cannot switch before `until`."""
        return self.running[until] - self.total[hour] if on else self.resting[until]
