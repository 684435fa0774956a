"""A year of hours with a yearly and twelve monthly limits, against a plain integer programme solved for each limit.

Both use HiGHS with no gap. The plain programme has the usual tight rows for minimum up and down times, and its matrix
is built only once. Our time includes reading the input and writing the working. On energy the plain programme is
stopped after a minute, so the ratio is a lower bound, and the answers are compared on three short months instead.
"""

import math
import random
import time
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
from scipy import optimize, sparse

from benchmarks.timing import Ratio, require_same
from rules.dates import periods
from rules.library import shipped
from rules.opportunity.calculator import opportunity_costs
from rules.opportunity.forecast import hours_between
from rules.opportunity.inputs import OpportunityFile

UNIT = {"pmin": 50, "pmax": 100, "variable_cost": 30, "min_load_cost": 2000, "start_cost": 1500}
UP, DOWN = 4, 3
MONTHLY = {"starts": 14, "run_hours": 130, "energy": 12_345}  # the year allows ten months' worth
ENERGY_SECONDS = 60


def measure(months: int = 12, kinds: tuple[str, ...] = tuple(MONTHLY)) -> dict[str, Ratio]:
    ratios = {}
    for kind in kinds:
        file, name = year_of(kind, months), f"opportunity_{kind}_vs_plain"
        started = time.process_time()
        ours = calculated(file)
        between = time.process_time()
        try:
            theirs = plainly(file, ENERGY_SECONDS * months / 12 if kind == "energy" else math.inf)
        except TimeoutError:
            theirs = None
        seconds = {"ours, CPU seconds": between - started, "plain, CPU seconds": time.process_time() - between}
        if theirs is None:
            name, short = f"{name}_at_least", shortened(year_of(kind, min(months, 3)), 48)
            require_same(f"Costs of limits on {kind}, over short months", calculated(short), plainly(short))
        else:
            require_same(f"Costs of limits on {kind}", ours, theirs)
        ratio = seconds["plain, CPU seconds"] / seconds["ours, CPU seconds"]
        ratios[name] = Ratio(ratio, {**seconds, "limits that cost": sum(map(bool, ours))})
    return ratios


def calculated(file: dict[str, Any]) -> list[Decimal | None]:
    return [each.cost for each in opportunity_costs(OpportunityFile.model_validate(file), shipped()).limits]


def year_of(kind: str, months: int) -> dict[str, Any]:
    """Prices with a daily and a yearly cycle, and noise that lasts for hours."""
    first, dice, drift, lmps = date(2026, 1, 1), random.Random(1), 0.0, []  # noqa: S311
    edges = [hours_between(first, periods.add(first, month, "months")) for month in range(months + 1)]
    for hour in range(edges[-1]):
        drift = 0.85 * drift + dice.gauss(0, 5)
        cycles = 14 * math.sin((hour - 12) * math.tau / 24) - 5 * math.cos(hour * math.tau / 8760)
        lmps.append(f"{33 + cycles + drift:.2f}")
    limits = [
        {"id": f"month {n + 1}", "kind": kind, "remaining": MONTHLY[kind], "first_hour": edges[n] + 1, "last_hour": end}
        for n, end in enumerate(edges[1:])
    ]
    year = {"id": "year", "kind": kind, "remaining": MONTHLY[kind] * months * 5 // 6}
    return {"resource": {**UNIT, "min_up_hours": UP, "min_down_hours": DOWN}, "lmps": lmps, "limits": [year, *limits]}


def shortened(file: dict[str, Any], hours: int) -> dict[str, Any]:
    """Cut each month to its first hours, and each limit in proportion."""
    months = file["limits"][1:]
    lmps = [price for month in months for price in file["lmps"][month["first_hour"] - 1 :][:hours]]
    limits = [{**limit, "remaining": math.ceil(limit["remaining"] * hours / 730)} for limit in file["limits"]]
    for n, limit in enumerate(limits[1:]):
        limit.update(first_hour=n * hours + 1, last_hour=(n + 1) * hours)
    return {**file, "lmps": lmps, "limits": limits}


def plainly(file: dict[str, Any], seconds: float = math.inf) -> list[Decimal]:
    """The columns are each hour's on, start, stop and output above PMin."""
    prices, limits = np.array(file["lmps"], dtype=float), file["limits"]
    hours, span = len(prices), UNIT["pmax"] - UNIT["pmin"]
    one, none = sparse.eye_array(hours), np.zeros(hours)
    up, down = (sum(sparse.eye_array(hours, k=-back) for back in range(count)) for count in (UP, DOWN))
    change = one - sparse.eye_array(hours, k=-1)
    rows = [[change, -one, one, None], [-one, up, None, None], [one, None, down, None], [-span * one, None, None, one]]
    operation = optimize.LinearConstraint(
        sparse.block_array(rows), np.r_[none, np.full(3 * hours, -np.inf)], np.r_[none, none, none + 1, none]
    )
    counted = {"starts": (0, 1, 0, 0), "run_hours": (1, 0, 0, 0), "energy": (UNIT["pmin"], 0, 0, 1)}
    use = np.zeros((len(limits), 4, hours))
    for row, limit in zip(use, limits, strict=True):
        row[:, limit.get("first_hour", 1) - 1 : limit.get("last_hour")] = np.array(counted[limit["kind"]])[:, None]
    matrix = sparse.csr_array(use.reshape(len(limits), -1))
    at_pmin = UNIT["min_load_cost"] - prices * UNIT["pmin"]
    costs = np.r_[at_pmin, none + UNIT["start_cost"], none, UNIT["variable_cost"] - prices]

    ends = time.monotonic() + seconds

    def profit(allowed: Any) -> float:
        found = optimize.milp(
            costs,
            constraints=[operation, optimize.LinearConstraint(matrix, ub=allowed)],
            integrality=np.r_[np.ones(3 * hours), none],
            bounds=optimize.Bounds(0, np.r_[np.ones(3 * hours), none + span]),
            options={"mip_rel_gap": 0, "time_limit": max(ends - time.monotonic(), 0)},
        )
        if found.status == 1:
            raise TimeoutError
        return -float(found.fun)

    remaining = np.array([limit["remaining"] for limit in limits])
    full = profit(remaining)
    return [Decimal(f"{full - profit(remaining - fewer):.2f}") for fewer in np.eye(len(limits))]
