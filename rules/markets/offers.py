"""What a resource offers in each interval, once its outages, derates and self-schedules are applied."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from rules.errors import InputError
from rules.markets.day import Commitment
from rules.markets.fields import at
from rules.markets.resources import Bid, Resource, Unit

_NO_BID = Bid()


@dataclass(frozen=True, slots=True)
class Offer:
    """One unit in one interval. Every quantity is MW above PMin."""

    bid: Bid
    floor: float
    own: float  # self-scheduled
    span: float  # the most that is offered
    steps: tuple[tuple[float, float, float], ...]  # above `own`: width, price and slope
    hourly: float  # the cost of an hour at PMin
    rebate: float  # for storage, the area under the bid from PMin to zero

    def energy_cost(self, above: float) -> float:
        """Return the Energy Bid's cost for an hour at this much above PMin."""
        return _area(self.steps, above - self.own) - self.rebate

    def start_cost(self, minutes_off: float) -> Decimal:
        steps = self.bid.start_up
        reached = [step for step in steps if step.hours_off * 60 <= minutes_off + 1e-6] or steps[:1]
        return reached[-1].cost if reached else Decimal(0)


def _area(steps: Sequence[tuple[float, float, float]], mw: float) -> float:
    total = 0.0
    for width, price, slope in steps:
        taken = min(max(mw, 0), width)
        total, mw = total + taken * (price + slope * taken / 2), mw - width
    return total


def offers_of(resource: Resource, unit: Unit, count: int) -> list[Offer]:
    """Return the offers of a resource, or of one of its configurations, in each interval."""
    series = resource.lower_mw, resource.upper_mw, resource.self_schedule
    steady = all(len(each) <= 1 for each in series) and not any(bid.intervals for bid in unit.bids)
    if steady:
        return [_offer(resource, unit, 1)] * count
    return [_offer(resource, unit, interval) for interval in range(1, count + 1)]


def _offer(resource: Resource, unit: Unit, interval: int) -> Offer:
    bid, pmin = unit.bid_in(interval) or _NO_BID, unit.pmin
    top = min(at(resource.upper_mw, interval), unit.pmax) if resource.upper_mw else unit.pmax
    scheduled = resource.self_scheduled(interval)
    own = max(min(scheduled, top), pmin) if scheduled else pmin
    floor = max(at(resource.lower_mw, interval), pmin) if resource.lower_mw else pmin
    steps, low = [], pmin
    for step in bid.energy:
        start, end = max(low, own), min(step.to_mw, top)
        if end > start:
            steps.append((float(end - start), float(step.price + step.slope * (start - low)), float(step.slope)))
        low = step.to_mw
    reach = max(min(low, top), own)
    if resource.storage and reach < 0 <= top:  # it can always stand idle
        steps.append((float(-reach), float(bid.energy[-1].price) if bid.energy else 0.0, 0.0))
        reach, floor = Decimal(0), floor if bid.energy else Decimal(0)
    rebate = _area(steps, float(-pmin)) if resource.storage else 0
    above = (float(mw - pmin) for mw in (floor, own, reach))
    return Offer(bid, next(above), next(above), next(above), tuple(steps), float(bid.minimum_load_cost), rebate)


def is_derated(resource: Resource, unit: Unit, interval: int) -> bool:
    """Say whether a derate leaves a unit no way to run."""
    return bool(resource.upper_mw) and at(resource.upper_mw, interval) < unit.pmin


def known_states(
    resource: Resource, starts: Sequence[int], out: Sequence[bool], given: dict[int, Commitment]
) -> list[bool | None]:
    """Return whether a resource must be on or off in each interval, or None where the market chooses.

    `starts` are the intervals' starts in minutes, and `out` says when the resource is unavailable.
    """
    initial, units = resource.initial, resource.configurations or (resource,)
    least = resource.min_up_hours if initial.on else resource.min_down_hours
    held = 0.0 if initial.hours is None or resource.storage else float((least - initial.hours) * 60)
    hold = f"has not met its minimum {'up' if initial.on else 'down'} time"
    states: list[bool | None] = []
    for t, unavailable in enumerate(out):
        demands: dict[bool, str] = {}
        if unavailable:
            demands[False], held = "is out of service", 0 if initial.on else held
        if t in given:
            demands[given[t].on] = f"is given as {'on' if given[t].on else 'off'}"
        elif not unavailable and (resource.must_run or resource.storage or resource.self_scheduled(t + 1)):
            demands[True] = "is self-scheduled" if resource.self_scheduled(t + 1) else "must run"
        if starts[t] < held - 1e-6:
            demands[initial.on] = hold
        if len(demands) > 1:
            raise InputError(
                f"The day is infeasible: in interval {t + 1}, {resource.id} {demands[True]}, but {demands[False]}."
            )
        if demands:
            states.append(True in demands)
        else:
            states.append(None if any(unit.bid_in(t + 1) for unit in units) else False)
    return states
