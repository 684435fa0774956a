"""The two Default Energy Bids that rest on market prices: the LMP option and the storage option."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter

from rules.costs.day import PricingDay, Stage, number
from rules.costs.results import Gap
from rules.costs.working import Line, dollars, exact, figure, percent, times


@dataclass(frozen=True)
class _Block:
    """A continuous stretch of the day, and its prices."""

    hours: str
    average: Fraction
    lowest: Fraction


def lmp_bid(day: PricingDay, stage: Stage, segment: int) -> list[Line]:
    """Return the working of the LMP option, from the lowest-priced recent dispatches (39.7.1.2)."""
    section, days = "39.7.1.2", day.energy.parameter("lmp_days", int)
    dispatches = [
        (dispatch.lmp, dispatch.mwh)
        for dispatch in day.file.prices.dispatches
        if (dispatch.configuration, dispatch.segment) == (stage.name, segment)
        and dispatch.on_peak in {None, not day.file.off_peak}
        and 0 < (day.file.trading_day - dispatch.day).days <= days
    ]
    if fired := day.energy.findings("lmp_feasibility", {"dispatches": len(dispatches)}):
        raise Gap(("prices", "dispatches"), f"are too few for the LMP option. {fired[0].because}", fired[0].because)
    return lowest_priced(dispatches, number(day.energy, "lmp_lowest_percent") / 100, days, section)


def lowest_priced(dispatches: list[tuple[Decimal, Decimal]], share: Fraction, days: int, section: str) -> list[Line]:
    """Return the working of the weighted average of the lowest `share` of LMPs. Each dispatch is an LMP and MWh."""
    dispatches = sorted(dispatches)  # Decimals sort far faster than Fractions
    highest = dispatches[math.ceil(len(dispatches) * share) - 1][0]
    lowest = [(exact(lmp), exact(mwh)) for lmp, mwh in dispatches if lmp <= highest]  # ties count alike
    energy, paid = exact(sum(mwh for _, mwh in lowest)), exact(sum(lmp * mwh for lmp, mwh in lowest))
    chosen = f"{len(lowest)} of {len(dispatches)} dispatches in {days} days, at {dollars(highest)} or less"
    return [
        Line(f"Energy in the lowest {percent(share)} of LMPs", chosen, energy, section, "MWh"),
        Line("LMP option", f"{dollars(paid)} / {figure(energy)} MWh", paid / energy, section),
    ]


def storage_bid(day: PricingDay) -> list[Line]:
    """Return the working of the storage option, from the day's hourly prices (39.7.1.8)."""
    section, storage, prices = "39.7.1.8", day.resource.storage, [exact(lmp) for lmp in day.file.prices.hourly_lmps]
    if storage is None:
        raise Gap(("resource", "storage"), "is missing")
    if not prices:
        raise Gap(
            ("prices", "hourly_lmps"),
            "is missing, and a price is never taken for zero",
            "It needs an LMP for every hour of the day",
        )
    block = min(_blocks(prices, storage.charge_hours), key=attrgetter("average"))
    average, efficiency = block.average, exact(storage.round_trip_percent) / 100
    paid = max(average, Fraction(0))
    energy = paid / efficiency
    cost = energy + exact(storage.operation_cost)
    lines = [
        Line("Charging price", f"The average of {block.hours}", average, section),
        Line("Expected energy cost", f"{dollars(paid)} / {percent(efficiency)} round trip", energy, section),
        Line("With the operation cost", f"{dollars(energy)} + {dollars(storage.operation_cost)}", cost, section),
    ]
    if day.file.market == "RTM":
        block = max(_blocks(prices, storage.discharge_hours), key=attrgetter("average"))
        hours = f"The lowest price of {block.hours}, the dearest block"
        lines.append(Line("Storage opportunity cost", hours, block.lowest, section))
        cost = max(cost, block.lowest)
    multiplier = number(day.energy, "storage_multiplier")
    return [*lines, times("Storage option", multiplier, cost, section)]


def _blocks(prices: list[Fraction], hours: Decimal) -> Iterator[_Block]:
    """Each stretch that starts or ends on the hour, earliest first. The cheapest and the dearest are among them."""
    length = min(exact(hours), Fraction(len(prices)))
    edges = [Fraction(hour) for hour in range(len(prices) + 1)]
    for start in sorted({*edges, *(edge - length for edge in edges)}):
        if start < 0 or (end := start + length) > len(prices):
            continue
        covered = range(math.floor(start), math.ceil(end))
        shares = {hour: min(end, edges[hour + 1]) - max(start, edges[hour]) for hour in covered}
        parts = (f" (with {figure(share)} of hour {hour + 1})" for hour, share in shares.items() if share < 1)
        yield _Block(
            f"hours {covered[0] + 1} to {covered[-1] + 1}{''.join(parts)}",
            sum(prices[hour] * share for hour, share in shares.items()) / length,
            min(prices[hour] for hour in covered),
        )
