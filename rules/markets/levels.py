"""Reference levels and supported bids, and a day with its bids lowered to them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Self, TypeVar

from pydantic import model_validator

from rules.costs.fields import Name
from rules.errors import InputError
from rules.files.source import Model
from rules.markets.day import MarketDay
from rules.markets.fields import Intervals, Number, covers
from rules.markets.resources import Bid, Resource, Segment, StartUp, Unit

U = TypeVar("U", bound=Unit)
UnitKey = tuple[str, str]  # a resource, and one of its configurations or a blank
Change = Callable[[Unit, int, Bid], Bid]  # given a unit, an interval and the bid for it


class ReferenceLevels(Model):
    """A unit's level for each part of a bid, or None where there is none. The last price of `energy` holds to PMax."""

    start_up: tuple[StartUp, ...] | None = None
    minimum_load_cost: Number | None = None
    energy: tuple[Segment, ...] | None = None


class SupportedBid(ReferenceLevels):
    """The most that an audit supports. A bid above it is lowered to it, and a part that is None is left as bid."""

    resource: Name
    configuration: str = ""
    intervals: Intervals = ()
    default_energy_bid: tuple[Segment, ...] | None = None

    @model_validator(mode="after")
    def _rising(self) -> Self:
        curves = [[(s.to_mw, s.price) for s in curve or ()] for curve in (self.energy, self.default_energy_bid)]
        for curve in (*curves, [(step.hours_off, step.cost) for step in self.start_up or ()]):
            if any(list(values) != sorted(values) for values in zip(*curve, strict=True)):
                raise ValueError(f"a supported bid of {self.resource} falls. A bid curve may not fall")
        return self

    def applied_to(self, unit: Unit, bid: Bid) -> Bid:
        """Return a bid with each of its parts held to this one."""
        parts = {
            "start_up": _lowered_starts(bid.start_up, self.start_up or ()),
            "energy": lowered(bid.energy, unit.pmin, self.energy or ()),
            "default_energy_bid": lowered(bid.default_energy_bid, unit.pmin, self.default_energy_bid or ()),
        }
        if self.minimum_load_cost is not None and self.minimum_load_cost < bid.minimum_load_cost:
            return bid.model_copy(update=parts | {"minimum_load_cost": self.minimum_load_cost})
        return bid.model_copy(update=parts)


def with_supported(day: MarketDay, supported: Sequence[SupportedBid]) -> MarketDay:
    """Return the day with its bids held to those supported. The same MW are offered, so a schedule fits both days."""
    units = units_of(day)
    wanted: dict[UnitKey, list[SupportedBid]] = {}
    for each in supported:
        if (each.resource, each.configuration) not in units:
            lacks = f"configuration {each.configuration} of" if each.configuration else "single-stage resource"
            raise InputError(f"The market day has no {lacks} {each.resource}, so its supported bid cannot be applied.")
        if max(each.intervals, default=0) > len(day.intervals):
            raise InputError(
                f"The supported bid of {each.resource} names interval {max(each.intervals)}, "
                f"but the day has {len(day.intervals)}."
            )
        wanted.setdefault((each.resource, each.configuration), []).append(each)

    def holding_to(levels: list[SupportedBid]) -> Change:
        def change(unit: Unit, interval: int, bid: Bid) -> Bid:
            for each in levels:
                bid = each.applied_to(unit, bid) if covers(each.intervals, interval) else bid
            return bid

        return change

    return with_bids(day, {key: holding_to(levels) for key, levels in wanted.items()})


def units_of(day: MarketDay) -> dict[UnitKey, Unit]:
    """Return all that holds bids: each configuration, and each resource that has none."""
    return {(each.id, name): unit for each in day.resources for name, unit in units_in(each).items()}


def units_in(resource: Resource) -> dict[str, Unit]:
    """Return a resource's configurations by name, or the resource itself under a blank."""
    return {each.id: each for each in resource.configurations} or {"": resource}


def with_bids(day: MarketDay, changes: Mapping[UnitKey, Change]) -> MarketDay:
    """Return the day with some units' bids changed, interval by interval."""
    count = len(day.intervals)

    def changed(unit: U, key: UnitKey) -> U:
        if key not in changes:
            return unit
        old = {n: bid for n in range(1, count + 1) if (bid := unit.bid_in(n))}
        new = {n: changes[key](unit, n, bid) for n, bid in old.items()}
        return unit if new == old else unit.model_copy(update={"bids": gathered(new, count)})

    def whole(resource: Resource) -> Resource:
        configurations = tuple(changed(each, (resource.id, each.id)) for each in resource.configurations)
        return changed(resource, (resource.id, "")).model_copy(update={"configurations": configurations})

    return day.model_copy(update={"resources": tuple(map(whole, day.resources))})


def gathered(bids: Mapping[int, Bid], count: int) -> tuple[Bid, ...]:
    """Turn a bid for each interval into one for each set of intervals that are bid alike."""
    alike: dict[Bid, list[int]] = {}
    for interval, bid in bids.items():
        alike.setdefault(bid.model_copy(update={"intervals": ()}), []).append(interval)
    return tuple(
        bid if len(intervals) == count else bid.model_copy(update={"intervals": tuple(intervals)})
        for bid, intervals in alike.items()
    )


def lowered(curve: Sequence[Segment], pmin: Decimal, ceiling: Sequence[Segment]) -> tuple[Segment, ...]:
    """Return an Energy Bid held under the prices of a ceiling, whose last price holds for any further MW."""
    if not ceiling:
        return tuple(curve)
    steps: list[Segment] = []
    is_lower = False
    for start, piece, most in _pieces(curve, pmin, ceiling):
        if piece.price + piece.slope * (piece.to_mw - start) <= most:
            steps.append(piece)
            continue
        is_lower = True
        # Rounding the crossing down keeps the sloping part under the flat one.
        if piece.price < most and (run := ((most - piece.price) / piece.slope * 10**6 // 1).scaleb(-6)):
            steps.append(piece.model_copy(update={"to_mw": start + run}))
        elif steps and steps[-1].price == most:
            steps.pop()
        steps.append(Segment(to_mw=piece.to_mw, price=most))
    return tuple(steps if is_lower else curve)


def _pieces(
    curve: Sequence[Segment], pmin: Decimal, ceiling: Sequence[Segment]
) -> Iterator[tuple[Decimal, Segment, Decimal]]:
    """Cut a curve wherever the ceiling steps. Each piece comes with its first MW and the ceiling's price."""
    start = pmin
    for step in curve:
        first = start
        for end in (*(each.to_mw for each in ceiling if first < each.to_mw < step.to_mw), step.to_mw):
            most = next((each.price for each in ceiling if each.to_mw >= end), ceiling[-1].price)
            yield start, Segment(to_mw=end, price=step.price + step.slope * (start - first), slope=step.slope), most
            start = end


def start_cost(steps: Sequence[StartUp], hours_off: Decimal | None) -> Decimal:
    """Return the cost of a start after so many hours off. None is longer than any step."""
    reached = [step for step in steps if hours_off is None or step.hours_off <= hours_off]
    return reached[-1].cost if reached else steps[0].cost if steps else Decimal(0)


def _lowered_starts(steps: tuple[StartUp, ...], ceiling: Sequence[StartUp]) -> tuple[StartUp, ...]:
    if not steps or not ceiling:
        return steps
    times = sorted({step.hours_off for step in (*steps, *ceiling)})
    if all(start_cost(steps, hours) <= start_cost(ceiling, hours) for hours in times):
        return steps
    return tuple(StartUp(hours_off=t, cost=min(start_cost(steps, t), start_cost(ceiling, t))) for t in times)
