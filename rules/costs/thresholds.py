"""Reasonableness Thresholds (30.11.1), and the levels that accepted and approved requests set (30.11.5)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from rules.costs.caps import within_hard_cap
from rules.costs.day import PricingDay, Stage
from rules.costs.formula import Formula, total
from rules.costs.index import WEEKDAYS
from rules.costs.inputs import ApprovedLevel
from rules.costs.results import Level, title_of
from rules.costs.working import Line, dollars, exact, figure, percent, rounded, ruled, times
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts


def basis(day: PricingDay, bid_type: str, option: str) -> FiredRule:
    """Decide what a level's threshold rests on. The rule that is returned gives `basis`."""
    conditions = day.file.conditions
    facts: Facts = {
        "bid_type": bid_type,
        "gas": day.resource.is_gas,
        "non_resource_specific": day.resource.non_resource_specific,
        "registered": option == "registered",
        "hydro_bid": option == "hydro",
        "manual_accepted": conditions.accepted_manual_price is not None and bid_type in conditions.accepted_manual_bids,
        "updated": day.resource.is_gas and day.updated_commodity is not None,
        "accepted_after_update": conditions.accepted_after_update,
    }
    return day.thresholds.decide("threshold_basis", facts)


def accepted_price(day: PricingDay, formula: Formula, basis: FiredRule) -> Line | None:
    """Return the fuel price of the accepted manual request, if it revises this level."""
    price = day.file.conditions.accepted_manual_price
    if price is None or basis.gives["basis"] not in {"accepted_price", "greater_of_both"}:
        return None
    if day.resource.is_gas:
        return day.delivered(price, "Accepted gas price", "30.11.4.3")
    return Line("Accepted fuel price", f"Per {formula.fuel.unit}", exact(price), "30.11.4.3")


def revised(formula: Formula, price: Line) -> Level:
    """Return the level that an accepted manual request sets: the cost at its price, with no multiplier."""
    level = formula.level(price)
    *lines, cost, _ = level.working
    default = Line("Revised default bid", "The cost, with no multiplier", cost.value, "30.11.4.3")
    return replace(level, default=rounded(default.value), working=(*lines, cost, default))


def with_threshold(day: PricingDay, level: Level, formula: Formula | None, basis: FiredRule) -> Level:
    """Return the level with its Reasonableness Threshold and the working for it.

    `formula` is None where the data gives no proxy or variable cost to scale.
    """
    lines: list[Line] = []
    fired: list[FiredRule] = []
    if formula and basis.gives["basis"] == "accepted_price":
        lines = [ruled("Threshold", basis, level.default)]
    elif formula and basis.gives["basis"] == "scaled_fuel":
        lines, fired = _scaled(day, formula)
    elif formula and basis.gives["basis"] == "greater_of_both":
        (*lines, updated), fired = _scaled(day, formula)
        greater = max(updated.value, exact(level.default))
        lines += [replace(updated, label="Threshold of the update"), ruled("Threshold", basis, greater)]
    elif basis.gives["basis"] != "none":
        return level
    threshold = rounded(lines[-1].value) if lines else None
    return replace(level, threshold=threshold, working=(*level.working, *lines), trace=(*level.trace, basis, *fired))


def fuel_scalar(day: PricingDay) -> list[FiredRule]:
    """Return the trace behind the day's scalar. Its last rule gives the scalar."""
    trading_day, gas = day.file.trading_day, day.resource.is_gas
    update = day.update if gas else None
    facts: Facts = {
        "gas": gas,
        "weekday": WEEKDAYS[trading_day.weekday()],
        "after_holiday": trading_day - timedelta(days=1) in day.calendar.holidays,
        "trading_day": trading_day,
        "latest_index_day": day.file.prices.gas_index_day,
        "marked_no_index": day.file.conditions.no_index,
        "updated": bool(update and update.price is not None),
    }
    return [*([update.step] if update else []), day.thresholds.decide("fuel_scalar", facts)]


def _scaled(day: PricingDay, formula: Formula) -> tuple[list[Line], list[FiredRule]]:
    fired, fuel = fuel_scalar(day), formula.fuel
    section, share = fired[-1].section, exact(given(fired[-1], "percent", Decimal))
    lines = [Line("Fuel price scalar", fired[-1].because, share, section, "%")]
    if points := exact(day.file.conditions.persistent_points):
        arithmetic, share = f"{figure(share)}% + {figure(points)} points", share + points
        lines.append(Line("Scalar for persistent conditions", arithmetic, share, "30.11.1.4", "%"))
    scalar, others = share / 100, total(formula.others)

    if day.resource.is_gas:
        commodity, transport = day.commodity, day.file.prices.transport
        if day.updated_commodity is not None:
            commodity = day.updated_commodity
            lines.append(ruled("Updated commodity price", fired[0], commodity))
        price = scalar * exact(commodity) + exact(transport)
        arithmetic = f"{percent(scalar)} x {dollars(commodity)} + {dollars(transport)} transport"
    else:
        price = scalar * exact(fuel.registered_price)
        arithmetic = f"{percent(scalar)} x {dollars(exact(fuel.registered_price))}"
        if formula.run_hour_costs and day.thresholds.parameter("other_fuel_scaling", str) != "fuel":
            lines.append(times("Scaled other hourly costs", scalar, formula.run_hour_costs, section))
            others += lines[-1].value - formula.run_hour_costs
    lines.append(Line("Scaled fuel price", arithmetic, price, section))
    base = fuel.quantity_at(price) * price + others
    arithmetic = f"{figure(fuel.quantity_at(price))} {fuel.unit} x {dollars(price)} + {dollars(others)}"
    lines += [
        Line("Cost at the scaled price", arithmetic, base, section),
        formula.multiplied("Threshold", base, section),
    ]
    return lines, fired


def as_approved(day: PricingDay, stage: Stage, level: Level) -> Level:
    """Return the level with any approved amount as its default bid. Its threshold stays as it was worked out."""
    approved = next((each for each in day.file.conditions.approved_levels if _revises(each, level)), None)
    if approved is None:
        return level
    because = f"Approved by automated request, in place of {dollars(level.default)}. The threshold does not change."
    line = Line("Revised default bid", because, exact(approved.amount), "30.11.5")
    revised = replace(level, default=rounded(line.value), revised=True, working=(*level.working, line))
    return within_hard_cap(day, stage, revised)


def not_applied(day: PricingDay, levels: Sequence[Level]) -> Iterator[str]:
    """Yield a sentence for each approved amount that fits none of the resource's levels."""
    for each in day.file.conditions.approved_levels:
        if not any(_revises(each, level) for level in levels):
            yield (
                f"The {dollars(each.amount)} approved for {title_of(*each.key)} is not applied: the resource has no"
                " such level that a request can change."
            )


def _revises(approved: ApprovedLevel, level: Level) -> bool:
    return level.threshold is not None and approved.key == (level.bid_type, level.segment, level.configuration)
