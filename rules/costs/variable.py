"""The variable cost of an energy segment (39.7.1.1)."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from rules.costs.day import PricingDay, Stage, number
from rules.costs.formula import MMBTU_PER_MWH, Formula, FuelUse, greenhouse_gas, opportunity_cost, stated
from rules.costs.working import Line, dollars, exact, fact, figure
from rules.engine.pack import given
from rules.engine.trace import FiredRule


def multiplier(day: PricingDay) -> FiredRule:
    """Decide the multiplier of the resource's variable cost. The rule that is returned gives `multiplier`."""
    return day.energy.decide("multiplier", {"rmr": day.resource.rmr})


def variable_cost(day: PricingDay, stage: Stage, segment: int) -> Formula:
    """Return the variable cost formula of one energy segment."""
    resource, prices, data = day.resource, day.file.prices, stage.data
    section = "39.7.1.1.1.1" if resource.is_gas else "39.7.1.1.1.2"
    if not (data.heat_rate_curve or data.cost_curve):
        curve = "heat_rate_curve" if resource.is_gas else "cost_curve"
        raise stage.gap(curve, "is missing, so the fuel cost is not known")
    working: list[Line] = []
    trace: list[FiredRule] = []
    mmbtu = least = Fraction(0)
    if heat_rates := [(point.mw, point.btu_per_kwh) for point in data.heat_rate_curve]:
        working, trace, lowest = _incremental(day, heat_rates, segment, "heat rate", "Btu/kWh", section)
        mmbtu, least = working[-1].value * MMBTU_PER_MWH, lowest * MMBTU_PER_MWH
    if costs := [(point.mw, point.cost_per_mwh) for point in data.cost_curve]:
        lines, trace, _ = _incremental(day, costs, segment, "cost", "$", section)
        fuel = FuelUse(Fraction(1), section, "MWh", lines[-1].value, (*working, *lines))
    else:
        fuel = FuelUse(mmbtu, section, "MMBtu", resource.fuel_price, tuple(working), least)

    low, high = data.operating_points[segment - 1 : segment + 1]
    om_rate, om_label = day.om_rate(resource.energy_om)
    others = stated(om_label, om_rate, "39.7.1.1.2", "Per MWh")
    others += greenhouse_gas(day, mmbtu, resource.energy_ghg_cost, section)
    others += stated("Grid management charge", prices.gmc, section, "Per MWh")
    if fee := prices.bid_segment_fee:
        width = exact(high) - exact(low)
        others.append(Line("Bid Segment Fee", f"{dollars(fee)} / {figure(width)} MW", exact(fee) / width, section))
    fired = multiplier(day)
    return Formula(
        bid_type="energy",
        stage=stage,
        segment=segment,
        span=(low, high),
        fuel=fuel,
        others=tuple(others),
        opportunity=opportunity_cost(day, resource.energy_opportunity_cost, "39.7.1.1.3"),
        multiplier=given(fired, "multiplier", Decimal),
        section="39.7.1.1",
        multiplier_section=fired.section,
        trace=(*trace, fired),
        cautions=day.om_cautions(resource.energy_om),
    )


def _incremental(
    day: PricingDay, averages: Sequence[tuple[Decimal, Decimal]], segment: int, name: str, unit: str, section: str
) -> tuple[list[Line], list[FiredRule], Fraction]:
    """The working of one segment's incremental rate, which is its last line, and the lowest rate up to it."""
    points = [(exact(mw), exact(average)) for mw, average in averages]
    limited_below = fact(points[-1][0] * number(day.energy, "limited_below_percent") / 100)
    lines: list[Line] = []
    trace: list[FiredRule] = []
    rates = []
    for (low, at_low), (high, at_high) in pairwise(points[: segment + 1]):
        before = lines[-1].value if lines else None
        rate = (high * at_high - low * at_low) / (high - low)
        change = f"{figure(high)} x {figure(at_high)} - {figure(low)} x {figure(at_low)}"
        lines = [Line(f"Incremental {name}", f"({change}) / {figure(high - low)} MW", rate, section, unit)]
        trace = []
        if rate > (most := max(at_low, at_high)):
            trace = day.energy.findings("segment_limit", {"from_mw": fact(low), "limited_below_mw": limited_below})
            lines += [Line(f"Limited {name}", fired.because, most, section, unit) for fired in trace]
        rates.append(lines[-1].value)
        if before is not None and before > lines[-1].value:
            lines.append(Line(f"Adjusted {name}", "Raised to that of the segment before", before, section, unit))
    return lines, trace, min(rates)
