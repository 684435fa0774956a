"""A resource's estimated costs for a month, by the formulas of its reference levels (30.4.6.2.2(c) to (e))."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from rules.costs import proxy
from rules.costs.day import PricingDay
from rules.costs.formula import Formula
from rules.costs.variable import variable_cost
from rules.costs.working import SHOWN, exact, rounded
from rules.opportunity.inputs import UnitCosts


@dataclass(frozen=True)
class Estimate:
    pmin: Decimal
    pmax: Decimal
    costs: UnitCosts


def estimate(day: PricingDay) -> Estimate:
    """Work out the proxy costs of the highest configuration at the day's prices, with no multiplier or adder."""
    stage = list(day.stages.values())[-1]
    points = stage.data.operating_points
    if len(points) < 2:
        raise stage.gap("heat_rate_curve", "is missing, so the range of output is not known")
    if not proxy.start_up_segments(stage):
        raise stage.gap("start_up", "is missing, and a start-up cost is never taken for zero")

    def cost(formula: Formula) -> Fraction:
        return formula.base(formula.price(day).value)

    widths = [exact(high - low) for low, high in pairwise(points)]
    energy = sum((cost(variable_cost(day, stage, n)) * width for n, width in enumerate(widths, 1)), Fraction(0))
    costs = UnitCosts(
        variable_cost=rounded(energy / sum(widths), SHOWN),
        min_load_cost=rounded(cost(proxy.minimum_load(day, stage))),
        start_cost=rounded(cost(proxy.start_up(day, stage, 1))),
    )
    return Estimate(points[0], points[-1], costs)
