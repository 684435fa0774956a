"""Proxy start-up and minimum load costs (30.4.5)."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from rules.costs.day import PricingDay, Stage, number
from rules.costs.formula import MMBTU_PER_MWH, Formula, FuelUse, greenhouse_gas, opportunity_cost, stated
from rules.costs.resource import OperatingData, ResourceData, StartUp
from rules.costs.working import Line, dollars, exact, figure, ruled
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule

_MINUTES_AN_HOUR = 60


class _Components:
    """A configuration's components. One that it lacks is that of the next-lowest that has it (30.4.5.3.2)."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.borrowed: list[Line] = []

    def get(self, label: str, unit: str, read: Callable[[OperatingData], Decimal | None]) -> Decimal | None:
        stage: Stage | None = self.stage
        while stage and (value := read(stage.data)) is None:
            stage = stage.lower
        if stage and stage is not self.stage:
            self.borrowed.append(Line(label, f"Not given, so that of {stage.name}", exact(value), "30.4.5.3.2", unit))
        return value


def start_up_segments(stage: Stage) -> int:
    """Count a configuration's start-up segments. One that has none takes those of the next-lowest."""
    return len(stage.data.start_up) or (start_up_segments(stage.lower) if stage.lower else 0)


def start_up(day: PricingDay, stage: Stage, segment: int) -> Formula:
    """Return the proxy cost formula of one start-up segment."""
    prices, gas, components = day.file.prices, day.resource.is_gas, _Components(stage)
    section = "30.4.5.1" if gas else "30.4.5.2"

    def own(data: OperatingData) -> StartUp:
        # A configuration with fewer segments lends its coldest.
        return data.start_up[min(segment, len(data.start_up)) - 1] if data.start_up else StartUp()

    def get(label: str, unit: str, field: str) -> Decimal | None:
        return components.get(label, unit, lambda data: getattr(own(data), field))

    mmbtu = exact(get("Start-up fuel", "MMBtu", "fuel_mmbtu"))
    fuel_cost = get("Start-up fuel cost", "$", "fuel_cost")
    others = []
    trace: list[FiredRule] = []
    if power := get("Auxiliary power", "MWh", "auxiliary_mwh"):
        arithmetic = f"{figure(power)} MWh x {dollars(prices.electricity)}"
        line = Line("Auxiliary power", arithmetic, exact(power) * exact(prices.electricity), f"{section}(b)")
        trace = auxiliary_power_exclusions(day.commitment, day.resource)
        others.append(ruled(line.label, trace[0], 0) if trace else line)
    others += greenhouse_gas(day, mmbtu, get("Greenhouse gas", "$", "ghg_cost"), f"{section}(b)")
    if prices.gmc and (minutes := components.get("Start-Up Time", "minutes", _shortest_start)):
        pmin, share = _pmin(stage), number(day.commitment, "start_up_grid_share")
        arithmetic = f"{dollars(prices.gmc)} x {figure(minutes)}/60 h x {figure(pmin)} MW x {figure(share)}"
        charge = exact(prices.gmc) * exact(minutes) / _MINUTES_AN_HOUR * pmin * share
        others.append(Line("Grid management charge", arithmetic, charge, f"{section}(b)"))
    others += stated("Major maintenance", get("Major maintenance", "$", "maintenance"), "30.4.5.4")
    working = tuple(components.borrowed)
    if gas or fuel_cost is None:
        fuel = FuelUse(mmbtu, f"{section}(a)", "MMBtu", day.resource.fuel_price, working)
    else:
        fuel = FuelUse(Fraction(1), f"{section}(a)", "start", exact(fuel_cost), working)
    return Formula(
        bid_type="start_up",
        stage=stage,
        segment=segment,
        fuel=fuel,
        others=tuple(others),
        opportunity=opportunity_cost(day, own(stage.data).opportunity_cost, "30.4.4.2"),
        multiplier=day.commitment.parameter("commitment_multiplier", Decimal),
        section=f"{section}(b)",
        multiplier_section="30.4.4.1",
        trace=tuple(trace),
    )


def auxiliary_power_exclusions(pack: Pack, resource: ResourceData) -> list[FiredRule]:
    """Return the rules by which a start-up cost leaves out auxiliary power.

    A pack without the decision counts it for every fuel.
    """
    decision = "auxiliary_power_bars"
    return pack.findings(decision, {"gas": resource.is_gas}) if decision in pack.decisions else []


def minimum_load(day: PricingDay, stage: Stage) -> Formula:
    """Return the proxy cost formula of an hour at minimum load."""
    prices, gas, components = day.file.prices, day.resource.is_gas, _Components(stage)
    get, section = components.get, "30.4.5.1" if gas else "30.4.5.2"
    heat_rate = get("Heat rate", "Btu/kWh", lambda data: next((p.btu_per_kwh for p in data.heat_rate_curve), None))
    average_cost = get("Average cost", "$", lambda data: next((p.cost_per_mwh for p in data.cost_curve), None))
    if heat_rate is None and average_cost is None and stage.pmin != 0:
        raise stage.gap("heat_rate_curve" if gas else "cost_curve", "is missing, so the fuel cost is not known")
    pmin = _pmin(stage)
    mmbtu = pmin * exact(heat_rate) * MMBTU_PER_MWH

    run_hour_costs = get("Other hourly costs", "$", lambda data: data.min_load_other_costs)
    others = stated("Other hourly costs", run_hour_costs, f"{section}(c)")
    own_om = get("O&M", "$", lambda data: data.min_load_om)
    om_rate, om_label = day.om_rate(own_om)
    for label, rate in ((om_label, om_rate), ("Grid management charge", prices.gmc)):
        if rate:
            others.append(Line(label, f"{dollars(rate)} x {figure(pmin)} MW", exact(rate) * pmin, f"{section}(c)"))
    others += stated("Bid Segment Fee", prices.bid_segment_fee, f"{section}(c)(iv)", "For one segment")
    own_ghg_cost = get("Greenhouse gas", "$", lambda data: data.min_load_ghg_cost)
    others += greenhouse_gas(day, mmbtu, own_ghg_cost, f"{section}(c)(ii)")
    maintenance = get("Major maintenance", "$", lambda data: data.min_load_maintenance)
    others += stated("Major maintenance", maintenance, "30.4.5.4")

    working = tuple(components.borrowed)
    if average_cost is None:
        arithmetic = f"{figure(pmin)} MW x {figure(exact(heat_rate) * MMBTU_PER_MWH)} MMBtu/MWh"
        working += (Line("Fuel used in an hour", arithmetic, mmbtu, f"{section}(a)", "MMBtu"),)
        fuel = FuelUse(mmbtu, f"{section}(a)", "MMBtu", day.resource.fuel_price, working)
    else:
        fuel = FuelUse(pmin, f"{section}(a)", "MWh", exact(average_cost), working)
    return Formula(
        bid_type="minimum_load",
        stage=stage,
        fuel=fuel,
        others=tuple(others),
        run_hour_costs=exact(run_hour_costs),
        opportunity=opportunity_cost(day, stage.data.min_load_opportunity_cost, "30.4.4.2"),
        multiplier=day.commitment.parameter("commitment_multiplier", Decimal),
        section=f"{section}(c)",
        multiplier_section="30.4.4.1",
        cautions=day.om_cautions(own_om),
    )


def _shortest_start(data: OperatingData) -> Decimal | None:
    return min((start.minutes for start in data.start_up if start.minutes is not None), default=None)


def _pmin(stage: Stage) -> Fraction:
    if stage.pmin is None:
        raise stage.gap("pmin", "is missing, and there is no curve to take it from")
    return exact(stage.pmin)
