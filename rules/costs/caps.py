"""The bid caps that bind a default bid (39.6.1.1, 39.7.1)."""

from dataclasses import dataclass, replace
from decimal import Decimal

from rules.costs.day import PricingDay, Stage, number
from rules.costs.results import Level
from rules.costs.working import exact, fact, rounded, ruled
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts


@dataclass(frozen=True)
class Cap:
    amount: Decimal
    step: FiredRule


def hard_cap(day: PricingDay, stage: Stage, bid_type: str, amount: Decimal) -> Cap | None:
    """Return the cap that `amount` exceeds even with an approved request, if any."""
    if bid_type == "energy":
        return _energy_cap(day, amount, approved=True)
    if bid_type != "minimum_load":
        return None
    cap = exact(stage.pmin) * number(day.commitment, "min_load_hard_cap")
    facts: Facts = {
        "trading_day": day.file.trading_day,
        "pmin": fact(exact(stage.pmin)),
        "hourly_cost": amount,
        "hourly_cap": fact(cap),
    }
    return next((Cap(rounded(cap), fired) for fired in day.commitment.findings("min_load_limit", facts)), None)


def within_hard_cap(day: PricingDay, stage: Stage, level: Level) -> Level:
    """Return the level with its default bid held to any hard cap that it exceeds."""
    return _held_to(level, hard_cap(day, stage, level.bid_type, level.default))


def within_soft_cap(day: PricingDay, level: Level) -> Level:
    """Hold a Default Energy Bid that no approved request supports to the soft cap."""
    if (cap := _energy_cap(day, level.default, approved=False)) is None:
        return level
    return _held_to(level, cap).with_cautions(day.energy.cautions(day.file.trading_day, "soft_cap"))


def approved_above_soft_cap(day: PricingDay) -> bool:
    """Say whether an approved request supports an Energy Bid above the soft cap.

    That lifts the cap from every segment.
    """
    conditions = day.file.conditions
    amounts = (each.amount for each in conditions.approved_levels if each.bid_type == "energy")
    return conditions.approved_above_soft_cap or any(_energy_cap(day, each, approved=False) for each in amounts)


def _energy_cap(day: PricingDay, bid: Decimal, *, approved: bool) -> Cap | None:
    trace = day.energy.findings("bid_cap", {"trading_day": day.file.trading_day, "approved": approved, "bid": bid})
    return next((Cap(rounded(given(fired, "cap", Decimal)), fired) for fired in trace), None)


def _held_to(level: Level, cap: Cap | None) -> Level:
    if cap is None:
        return level
    line = ruled("Default bid, capped", cap.step, cap.amount)
    return replace(level, default=cap.amount, working=(*level.working, line), trace=(*level.trace, cap.step))
