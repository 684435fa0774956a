"""Default start-up, minimum load and transition bids, on proxy or registered costs (30.4.4, 39.6.1.6)."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from rules.costs import proxy, thresholds
from rules.costs.caps import within_hard_cap
from rules.costs.day import PricingDay, Stage, number
from rules.costs.formula import Formula, opportunity_cost, total
from rules.costs.resource import Transition
from rules.costs.results import Gap, Level
from rules.costs.working import Line, dollars, exact, fact, percent, rounded, ruled, times
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts


def methodology(day: PricingDay, bid_type: str) -> FiredRule:
    """Decide which cost methodology applies to a bid type. The rule that is returned gives `method`."""
    resource = day.resource
    facts: Facts = {
        "non_resource_specific": resource.non_resource_specific,
        "non_generator": resource.fuel == "storage",
        "elected": resource.methodology(bid_type),
        "use_limited": resource.use_limited,
        "months_of_lmps": resource.months_of_lmps,
    }
    return day.commitment.decide("methodology", facts)


def formula_of(day: PricingDay, stage: Stage, bid_type: str, segment: int) -> Formula:
    """Return the proxy cost formula of a start-up segment or of minimum load."""
    return proxy.start_up(day, stage, segment) if bid_type == "start_up" else proxy.minimum_load(day, stage)


def commitment_level(day: PricingDay, stage: Stage, bid_type: str, segment: int, method: FiredRule) -> Level:
    """Price a start-up or minimum load level, with its cap, its threshold and any revision."""
    option = given(method, "method", str)
    formula = formula_of(day, stage, bid_type, segment)
    formula = replace(formula, trace=(method, *formula.trace))
    basis = thresholds.basis(day, bid_type, option)
    accepted = thresholds.accepted_price(day, formula, basis)
    level = thresholds.revised(formula, accepted) if accepted else formula.level(formula.price(day))
    if option == "registered":
        if bid_type == "start_up":
            value = stage.data.start_up[segment - 1].registered if stage.data.start_up else None
            place = (*stage.place, "start_up", segment - 1, "registered")
        else:
            value, place = stage.data.min_load_registered, (*stage.place, "min_load_registered")
        if value is None:
            raise Gap(place, "is missing, and the resource is under the Registered Cost methodology")
        level = _registered(day, level, value, lambda at: _proxy_cost(at, stage, bid_type, segment), "39.6.1.6")
    level = thresholds.with_threshold(day, within_hard_cap(day, stage, level), formula, basis)
    return thresholds.as_approved(day, stage, level)


def feasible_transitions(day: PricingDay) -> list[Transition]:
    """Return the registered transitions, or else every upward move if the resource has start-up costs."""
    if not any(stage.data.start_up for stage in day.stages.values()):
        return list(day.resource.transitions)
    upward = [Transition(from_configuration=low, to_configuration=high) for low, high in combinations(day.stages, 2)]
    return list(day.resource.transitions) or upward


def transition_level(day: PricingDay, move: Transition, method: FiredRule) -> Level:
    """Price a transition on the difference between its two configurations' start-up costs."""
    low, high = day.stages[move.from_configuration], day.stages[move.to_configuration]
    if not proxy.start_up_segments(low):
        raise low.gap("start_up", "is missing, and a transition is priced on start-up costs")

    def starts(at: PricingDay) -> tuple[Fraction, Fraction]:
        return _proxy_cost(at, high, "start_up", 1), _proxy_cost(at, low, "start_up", 1)

    def difference(at: PricingDay) -> Fraction:
        higher, lower = starts(at)
        return max(higher - lower, Fraction(0))

    section = "30.4.5.1(d)" if day.resource.is_gas else "30.4.5.2(d)"
    (higher, lower), base = starts(day), difference(day)
    opportunity = opportunity_cost(day, move.opportunity_cost, "30.4.4.2")
    multiplier, adders = day.commitment.parameter("commitment_multiplier", Decimal), total(opportunity)
    added = f" + {dollars(adders)}" if adders else ""
    default = base * exact(multiplier) + adders
    lines = (
        Line(f"Start-up cost of {high.name}", "Proxy cost of its first segment", higher, section),
        Line(f"Start-up cost of {low.name}", "Proxy cost of its first segment", lower, section),
        Line("Difference", f"{dollars(higher)} - {dollars(lower)}, and not below zero", base, section),
        *opportunity,
        Line("Cost, with no multiplier", f"{dollars(base)}{added}", base + adders, section),
        Line("Default bid", f"{percent(multiplier)} x {dollars(base)}{added}", default, "30.4.4.1"),
    )
    level = Level(
        bid_type="transition",
        configuration=low.name,
        to_configuration=high.name,
        option="proxy",
        cost=rounded(base + adders),
        default=rounded(default),
        multiplier=multiplier,
        working=lines,
        trace=(method,),
    )
    if method.gives["method"] == "registered":
        if move.registered is None:
            raise Gap(("resource", "transitions"), "needs its registered cost, under the Registered Cost methodology")
        level = _registered(day, level, move.registered, difference, "39.6.1.7")
    return thresholds.with_threshold(day, level, None, thresholds.basis(day, "transition", level.option))


def _proxy_cost(day: PricingDay, stage: Stage, bid_type: str, segment: int) -> Fraction:
    formula = formula_of(day, stage, bid_type, segment)
    return formula.base(formula.price(day).value)


def _registered(
    day: PricingDay, level: Level, value: Decimal, proxy_cost: Callable[[PricingDay], Fraction], section: str
) -> Level:
    """The proxy level, with the registered cost in place of its default bid."""
    lines = [*level.working[:-1], Line("Registered cost", "As registered", exact(value), "30.4.4.3")]
    try:
        projected = proxy_cost(_projected(day))
    except Gap as gap:
        level = replace(level, gaps=(f"The cap on the registered cost was not tested: {gap.said}.",))
    else:
        share = number(day.commitment, "registered_cap_percent") / 100
        cap = share * projected
        fired = day.commitment.decide("registered_limit", {"registered_cost": fact(value), "registered_cap": fact(cap)})
        level = replace(level, trace=(*level.trace, fired))
        lines += [
            Line("Projected proxy cost", "The proxy cost at the month's projected prices", projected, section),
            times("Cap", share, projected, section),
            ruled("Default bid", fired, cap if given(fired, "capped", bool) else value),
        ]
    return replace(level, option="registered", default=rounded(lines[-1].value), working=tuple(lines))


def _projected(day: PricingDay) -> PricingDay:
    prices = day.file.prices
    if day.resource.is_gas and prices.projected_gas is None:
        raise Gap(("prices", "projected_gas"), "is missing", "there is no projected gas price")
    if day.resource.ghg_emission_rate and prices.projected_ghg_allowance is None:
        raise Gap(("prices", "projected_ghg_allowance"), "is missing", "there is no projected allowance price")
    changes = {
        "gas_commodity": prices.projected_gas,
        "gas_delivered": None,
        "gas_transport": None,
        "ghg_allowance": prices.projected_ghg_allowance or Decimal(0),
    }
    return replace(day, file=day.file.model_copy(update={"prices": prices.model_copy(update=changes)}))
