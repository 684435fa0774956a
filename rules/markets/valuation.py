"""What a schedule costs at a day's bids, in plain arithmetic that shares nothing with the solver's matrices."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from rules.markets.day import MarketDay
from rules.markets.levels import start_cost, units_in
from rules.markets.resources import Bid, Resource, Segment
from rules.markets.result import Scheduled

COSTS = ("start_up_cost", "transition_cost", "minimum_load_cost", "energy_cost", "reserve_cost")
_ZERO = Decimal(0)


def hours_of(day: MarketDay) -> dict[int, Decimal]:
    """Return the length of each interval in hours, by its number."""
    return {number: Decimal(each.minutes) / 60 for number, each in enumerate(day.intervals, 1)}


def by_resource(schedule: Sequence[Scheduled]) -> dict[str, list[Scheduled]]:
    """Return each resource's rows, in order of interval."""
    rows: dict[str, list[Scheduled]] = {}
    for row in sorted(schedule, key=lambda row: row.interval):
        rows.setdefault(row.resource, []).append(row)
    return rows


def valued(day: MarketDay, schedule: Sequence[Scheduled]) -> list[Scheduled]:
    """Return a whole schedule with its costs worked out, unrounded, at this day's bids."""
    rows = by_resource(schedule)
    return [row for resource in day.resources for row in _valued(day, resource, rows[resource.id])]


def cost_of(day: MarketDay, schedule: Sequence[Scheduled]) -> Decimal:
    """Return the cost of a whole schedule at this day's bids, unrounded and without penalties."""
    return sum((row.cost for row in valued(day, schedule)), _ZERO)


def _valued(day: MarketDay, resource: Resource, rows: Sequence[Scheduled]) -> Iterator[Scheduled]:
    units, initial = units_in(resource), resource.initial
    moves = {(move.from_configuration, move.to_configuration): move.cost for move in resource.transitions}
    offers = {offer.service: offer.price for offer in resource.reserves}
    was_on, was_in = initial.on or bool(resource.storage), initial.configuration
    minutes_off = None if initial.hours is None else initial.hours * 60
    for row in rows:
        minutes = day.intervals[row.interval - 1].minutes
        costs = dict.fromkeys(COSTS, _ZERO)
        costs["reserve_cost"] = (
            sum((offers.get(name, 0) * mw for name, mw in row.reserves.items()), _ZERO) * minutes / 60
        )
        if row.on:
            unit = units[row.configuration]
            bid = unit.bid_in(row.interval) or Bid()
            if was_on:
                costs["transition_cost"] = moves.get((was_in, row.configuration), _ZERO)
            else:
                costs["start_up_cost"] = start_cost(bid.start_up, minutes_off and minutes_off / 60)
            free = _ZERO if resource.storage else min(resource.self_scheduled(row.interval) or unit.pmin, row.mw)
            energy = _area(bid.energy, unit.pmin, row.mw) - _area(bid.energy, unit.pmin, free)
            costs["energy_cost"] = energy * minutes / 60
            costs["minimum_load_cost"] = bid.minimum_load_cost * minutes / 60
            minutes_off = _ZERO
        elif was_on:
            minutes_off = Decimal(minutes)
        elif minutes_off is not None:
            minutes_off += minutes
        was_on, was_in = row.on, row.configuration
        yield row.model_copy(update=costs)


def _area(curve: Sequence[Segment], start: Decimal, mw: Decimal) -> Decimal:
    area = _ZERO
    for step in curve:
        run = max(min(mw, step.to_mw) - start, _ZERO)
        area += run * (step.price + step.slope * run / 2)
        start = step.to_mw
    return area
