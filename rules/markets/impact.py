"""What a bid cost: the differences between a day cleared as bid and with the supported bids.

Each change is the figure as bid less the figure with the supported bids, so a positive one is what the bids added.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Literal

from rules import words
from rules.costs.working import rounded
from rules.files.source import Model
from rules.markets.day import MarketDay
from rules.markets.mitigation import Run
from rules.markets.result import STATEMENT, Result
from rules.markets.uplift import uplift_of
from rules.markets.valuation import by_resource, cost_of, hours_of

# `measured` is larger than the gaps can explain. `indicative` was seen in these two runs, but the gaps do not bound it.
Finding = Literal["unchanged", "measured", "indicative", "too_small_to_tell"]

_ZERO, _CENT, _SMALLEST_MW = Decimal(0), Decimal("0.01"), Decimal("0.001")
_NO_BOUND = "A solver's gap bounds cost, but not prices or who runs, so better schedules could give another figure."
_NOISE = "The two schedules differ in cost by less than the solver's gaps, so the solver alone could explain a change."
_PENALTIES = "The runs relax limits by different amounts, and the gaps bound cost only together with those penalties."
_SAME_USE = "Its low end assumes that a better schedule as bid would use the unsupported bids no more than this one."


class Figure(Model):
    """Dollars on each side. `low` and `high` are the range that the gaps leave for the change, if they bound it."""

    as_bid: Decimal
    supported: Decimal
    change: Decimal
    low: Decimal | None = None
    high: Decimal | None = None
    finding: Finding
    statement: str


class ResourceChange(Model):
    """A resource whose schedule differs. The intervals are those in which it runs on one side only, or otherwise."""

    resource: str
    only_as_bid: tuple[int, ...] = ()
    only_supported: tuple[int, ...] = ()
    other_configuration: tuple[int, ...] = ()
    mwh_as_bid: Decimal
    mwh_supported: Decimal


class PriceChange(Model):
    """An LMP that differs by a cent or more."""

    node: str
    interval: int
    as_bid: Decimal
    supported: Decimal
    change: Decimal


class Impact(Model):
    """The two runs and their differences."""

    statement: str = STATEMENT
    as_bid: Run
    supported: Run
    as_bid_gap: Decimal  # the most, in dollars, that a better schedule could save
    supported_gap: Decimal
    production_cost: Figure  # both schedules valued at the supported bids
    bid_cost: Figure  # each schedule valued at its own bids
    load_payments: Figure  # demand times its LMP
    uplift: Figure  # the resources' bid costs that their revenue over the day does not cover
    commitment_finding: Finding
    commitment_statement: str
    resources: tuple[ResourceChange, ...] = ()
    price_finding: Finding
    price_statement: str
    prices: tuple[PriceChange, ...] = ()  # the largest change first
    notes: tuple[str, ...] = ()


def compare(day: MarketDay, as_bid: Run, supported_day: MarketDay, supported: Run) -> Impact:
    """Report the differences between two runs of days that differ only in the prices of their bids."""
    sides = first, second = as_bid.result, supported.result
    gaps = _gap(first), _gap(second)
    same_penalties = abs(first.penalty_cost - second.penalty_cost) < _CENT
    true_costs = supported.cleared(supported_day)
    costs = cost_of(true_costs, first.schedule), cost_of(true_costs, second.schedule)
    # A better schedule as bid may shun the unsupported bids, and then all that it costs as bid is production cost.
    markup = max(rounded(first.objective - costs[0]), _ZERO) if gaps[0] else _ZERO
    production = _bounded(*costs, gaps, same_penalties, least=_ZERO, above=markup)
    resources, prices = tuple(_resources(day, first, second)), _prices(first, second)
    recommitted = [each for each in resources if each.only_as_bid or each.only_supported or each.other_configuration]
    is_noise = bool(recommitted) and production.finding == "too_small_to_tell"

    def judged(seen: str, is_change: bool) -> tuple[Finding, str]:
        if not any(gaps):
            return "measured" if is_change else "unchanged", seen
        if is_change and not is_noise:
            return "indicative", f"{seen} {_NO_BOUND}"
        return "too_small_to_tell", f"Too small to tell. {seen} {_NOISE if is_change else _NO_BOUND}"

    def unbounded(measure: Callable[[MarketDay, Result], Decimal]) -> Figure:
        before, after = (rounded(measure(day, side)) for side in sides)
        finding, statement = judged(_seen(before - after), before != after)
        exact = None if any(gaps) else before - after
        return Figure(
            as_bid=before,
            supported=after,
            change=before - after,
            low=exact,
            high=exact,
            finding=finding,
            statement=statement,
        )

    names = words.first_few([each.resource for each in recommitted])
    commitment = judged(f"The commitment of {names} differs." if names else "The same units run.", bool(names))
    priced = judged(_largest(prices), bool(prices))
    return Impact(
        as_bid=as_bid,
        supported=supported,
        as_bid_gap=gaps[0],
        supported_gap=gaps[1],
        production_cost=production,
        bid_cost=_bounded(first.objective, second.objective, gaps, same_penalties),
        load_payments=unbounded(_load_payments),
        uplift=unbounded(uplift_of),
        commitment_finding=commitment[0],
        commitment_statement=commitment[1],
        resources=resources,
        price_finding=priced[0],
        price_statement=priced[1],
        prices=prices,
        notes=tuple(_notes(day, as_bid, supported_day, supported, production, bool(recommitted))),
    )


def _gap(result: Result) -> Decimal:
    return max(rounded(result.objective - result.bound), Decimal("0.00"))


def _seen(change: Decimal) -> str:
    if not change:
        return "It is the same in both runs."
    return f"It is {words.money(abs(change))} {'higher' if change > 0 else 'lower'} as bid."


def _bounded(
    first: Decimal,
    second: Decimal,
    gaps: tuple[Decimal, Decimal],
    is_bounded: bool,
    least: Decimal | None = None,
    above: Decimal = _ZERO,
) -> Figure:
    """Each run's true cost lies between what it found and that less its gap. `above` raises the range's top."""
    first, second = rounded(first), rounded(second)
    change = first - second
    low, high = change - gaps[0], change + gaps[1] + above
    if least is not None and is_bounded:  # no schedule is cheaper at the supported bids than the best one for them
        low, high = max(low, least), max(high, least)
    finding: Finding
    if not any(gaps):
        finding, statement, low, high = "measured" if change else "unchanged", _seen(change), change, change
    elif not is_bounded:
        finding, statement = "indicative", f"{_seen(change)} {_PENALTIES}"
    else:
        span = f"The solver's gaps allow a change from {words.money(low)} to {words.money(high)}."
        statement = f"{_seen(change)} {span}" + (
            "" if least is None or not gaps[0] or low <= least else f" {_SAME_USE}"
        )
        finding = "measured" if low > 0 or high < 0 else "too_small_to_tell"
        statement = statement if finding == "measured" else f"Too small to tell. {statement}"
    known = is_bounded or not any(gaps)
    return Figure(
        as_bid=first,
        supported=second,
        change=change,
        low=low if known else None,
        high=high if known else None,
        finding=finding,
        statement=statement,
    )


def _load_payments(day: MarketDay, result: Result) -> Decimal:
    hours = hours_of(day)
    return sum((each.price * each.load_mw * hours[each.interval] for each in result.lmps), _ZERO)


def _resources(day: MarketDay, first: Result, second: Result) -> Iterator[ResourceChange]:
    hours, before, after = hours_of(day), by_resource(first.schedule), by_resource(second.schedule)
    for resource in day.resources:
        pairs = list(zip(before[resource.id], after[resource.id], strict=True))
        if any(
            (a.on, a.configuration) != (b.on, b.configuration) or abs(a.mw - b.mw) >= _SMALLEST_MW for a, b in pairs
        ):
            yield ResourceChange(
                resource=resource.id,
                only_as_bid=tuple(a.interval for a, b in pairs if a.on and not b.on),
                only_supported=tuple(a.interval for a, b in pairs if b.on and not a.on),
                other_configuration=tuple(
                    a.interval for a, b in pairs if a.on and b.on and a.configuration != b.configuration
                ),
                mwh_as_bid=rounded(sum((a.mw * hours[a.interval] for a, _ in pairs), _ZERO), 3),
                mwh_supported=rounded(sum((b.mw * hours[b.interval] for _, b in pairs), _ZERO), 3),
            )


def _prices(first: Result, second: Result) -> tuple[PriceChange, ...]:
    changes = (
        PriceChange(node=a.node, interval=a.interval, as_bid=a.price, supported=b.price, change=a.price - b.price)
        for a, b in zip(first.lmps, second.lmps, strict=True)
        if abs(a.price - b.price) >= _CENT
    )
    return tuple(sorted(changes, key=lambda each: -abs(each.change)))


def _largest(prices: tuple[PriceChange, ...]) -> str:
    if not prices:
        return "No LMP differs by a cent or more."
    most, count = prices[0], "One LMP differs" if len(prices) == 1 else f"{len(prices):,} LMPs differ"
    return (
        f"{count}. The largest change is at {most.node} in interval {most.interval}: "
        f"{words.money(rounded(most.as_bid))}/MWh as bid, against {words.money(rounded(most.supported))}/MWh."
    )


def _notes(
    day: MarketDay, as_bid: Run, supported_day: MarketDay, supported: Run, production: Figure, recommitted: bool
) -> Iterator[str]:
    if day == supported_day:
        yield "No bid in this market day is above its supported level, so there is nothing to price."
    for name, run in (("as bid", as_bid), ("with the supported bids", supported)):
        if run.result.status == "stopped":
            yield f"The run {name} stopped at its time limit, with a gap of {words.money(_gap(run.result))}."
        if run.result.relaxations:
            yield f"The run {name} relaxed a limit, so some of its prices are set by a penalty."
        if run.mitigation and run.mitigation.energy_bids:
            yield f"The run {name} used mitigated bids. The gaps do not cover which bids the pass before it mitigated."
    if recommitted and production.finding == "unchanged":
        yield "The two schedules cost the same at the supported bids, so the market could have chosen either."
