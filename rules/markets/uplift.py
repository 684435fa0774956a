"""The uplift on a shadow market's schedule, by the rules of Bid Cost Recovery. Every resource follows its schedule."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Any

from rules.dates import pacific
from rules.library import shipped
from rules.markets.day import MarketDay
from rules.markets.levels import units_in
from rules.markets.resources import Resource
from rules.markets.result import Result, Scheduled
from rules.markets.valuation import by_resource
from rules.uplift.inputs import UpliftFile
from rules.uplift.recovery import PACK, recover

_ZERO = Decimal(0)
# A market day may have no times, so each Trading Day of it is laid out from the start of a 25-hour day.
_MIDNIGHT = pacific.start_of(date(2025, 11, 2))
_Prices = Mapping[tuple[str, int], Decimal]


def uplift_of(day: MarketDay, result: Result) -> Decimal:
    """Return the sum of every resource's uplift, each netted over each Trading Day of the run."""
    # Always the first version, since a stored comparison names no pack and must replay.
    pack = shipped().versions(PACK)[0].with_parameters({"settlement_minutes": 1})
    lmps = {(each.node, each.interval): each.price for each in result.lmps}
    reserves: _Prices = {(each.service, each.interval): each.price for each in result.reserve_prices}
    rows, days, total = by_resource(result.schedule), list(_trading_days(day)), _ZERO
    for resource in day.resources:
        is_on = resource.initial.on
        for _, group in groupby(rows[resource.id], lambda row: days[row.interval - 1]):
            own = list(group)
            if any(row.on or row.reserves for row in own):
                kind = "virtual" if resource.kind == "virtual" else "non_generator" if resource.storage else "generator"
                intervals = list(_intervals(day, resource, own, lmps, reserves))
                file = {"kind": kind, "pmin": resource.pmin, "begins_on": is_on, "intervals": intervals}
                worked = recover(UpliftFile.model_validate(file), pack)
                if worked.total is None:
                    raise AssertionError(f"A schedule lacks nothing, but for {resource.id}: {worked.gaps[0].said}")
                total += worked.total
            is_on = own[-1].on
    return total


def _trading_days(day: MarketDay) -> Iterator[int]:
    """Number each interval's Trading Day. Without times, every 24 hours are one."""
    number, used, last = 0, 0, None
    for each in day.intervals:
        today = each.start and pacific.day_of(each.start)
        if today != last or used + each.minutes > (25 if today else 24) * 60:
            number, used = number + 1, 0
        used, last = used + each.minutes, today
        yield number


def _intervals(
    day: MarketDay, resource: Resource, rows: Sequence[Scheduled], lmps: _Prices, reserves: _Prices
) -> Iterator[dict[str, Any]]:
    units, offers, start = units_in(resource), {each.service: each.price for each in resource.reserves}, _MIDNIGHT
    for row in rows:
        minutes, own = day.intervals[row.interval - 1].minutes, resource.self_scheduled(row.interval)
        pmin = units[row.configuration].pmin if row.on else resource.pmin
        yield {
            "start": start,
            "minutes": minutes,
            "market": "IFM",
            "committed_by": "none" if not row.on else "self" if own else "caiso",
            "configuration": row.configuration,
            "pmin": pmin,
            "mw": max(row.mw, pmin) if row.on else _ZERO,  # a solver may fall a hair short
            "self_scheduled_mw": own,
            "lmp": lmps[resource.node, row.interval],
            "energy_cost": row.energy_cost,
            "bids": {
                "start_up": row.start_up_cost,
                "transition": row.transition_cost,
                "minimum_load": max(row.minimum_load_cost, _ZERO) * 60 / minutes,
            },
            "awards": [
                {"mw": mw, "bid": offers.get(name, _ZERO), "price": reserves.get((name, row.interval), _ZERO)}
                for name, mw in row.reserves.items()
                if mw > 0
            ],
        }
        start += timedelta(minutes=minutes)
