"""Which Default Energy Bid options a resource has, in rank order (39.7.1), and the Bid Adder (39.8)."""

from dataclasses import replace
from decimal import Decimal

from rules.costs.day import PricingDay, Stage
from rules.costs.formula import Formula
from rules.costs.variable import variable_cost
from rules.costs.working import Line, dollars, exact, fact, percent
from rules.engine.trace import FiredRule
from rules.engine.values import Facts


def open_options(day: PricingDay) -> tuple[list[str], list[FiredRule]]:
    """Return the ranked options that no rule closes, and the rules that ranked or closed any."""
    resource, changed = day.resource, day.resource.configurations_changed_on
    facts: Facts = {
        "rmr": resource.rmr,
        "storage": resource.fuel == "storage",
        "hydro": resource.fuel == "hydro" and resource.hydro is not None,
        "days_since_change": (day.file.trading_day - changed).days if changed else None,
    }
    ranked: list[str] = list(resource.energy_options)
    fired = []
    if not ranked:
        fired = [day.energy.decide("default_rank", facts)]
        gives = fired[0].gives
        ranked = [str(gives[rank]) for rank in ("first", "second", "third", "fourth") if rank in gives]
    options = []
    for option in ranked:
        exclusions = day.energy.findings("option_bars", {**facts, "option": option})
        exclusions += _bid_adder_exclusions(day) if option == "frequently_mitigated" else []
        options += [] if exclusions else [option]
        fired += exclusions
    return options, fired


def cost_formula(day: PricingDay, stage: Stage, segment: int, options: list[str]) -> Formula:
    """Return the variable cost formula.

    It has the Bid Adder if the Frequently Mitigated Unit option ranks above the plain one.
    """
    formula, mitigation = variable_cost(day, stage, segment), day.resource.mitigation
    first = next((option for option in options if option in {"variable_cost", "frequently_mitigated"}), None)
    if mitigation is None or first != "frequently_mitigated":
        return formula
    adder = mitigation.bid_adder
    adder = day.energy.parameter("default_bid_adder", Decimal) if adder is None else adder
    return replace(formula, bid_adder=(bid_adder(adder, mitigation.resource_adequacy_percent),))


def bid_adder(full: Decimal, resource_adequacy_percent: Decimal) -> Line:
    """Return the Bid Adder, prorated to the capacity that is outside resource adequacy (39.8.3)."""
    share = 1 - exact(resource_adequacy_percent) / 100
    arithmetic = f"{dollars(full)} x {percent(share)} of capacity outside resource adequacy"
    return Line("Bid Adder", arithmetic, exact(full) * share, "39.8.3")


def _bid_adder_exclusions(day: PricingDay) -> list[FiredRule]:
    if (mitigation := day.resource.mitigation) is None:
        return []
    facts: Facts = {
        "mitigation_percent": fact(mitigation.frequency_percent),
        "must_offer": mitigation.must_offer,
        "resource_adequacy_percent": fact(mitigation.resource_adequacy_percent),
    }
    return day.energy.findings("bid_adder_bars", facts)
