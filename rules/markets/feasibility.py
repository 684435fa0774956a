"""Checks, without solving, that a schedule is feasible for its day and costs what it says.

It uses none of the solver's rows. It cannot show that a schedule is the cheapest, or that its prices are right.
"""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from rules import words
from rules.costs.working import rounded
from rules.errors import RulesError
from rules.library import Library
from rules.markets.day import MarketDay
from rules.markets.fields import UPWARD, at
from rules.markets.levels import units_in
from rules.markets.network import Grid, grid_of
from rules.markets.operation import TOLERANCE_MW, Operation, mw
from rules.markets.programme import Floats
from rules.markets.result import Result
from rules.markets.valuation import COSTS, by_resource, hours_of, valued

Relaxed = dict[tuple[str, str, int], Decimal]  # MW, by kind, name and interval

_ZERO, _CENT = Decimal(0), Decimal("0.01")
_ROUNDING_MW = Decimal("0.00001")  # what rounding and the solver's tolerance can move an output by, when it is priced
_MOST_CELLS = 2_000_000  # shift factors held at once


def faults_of(day: MarketDay, result: Result, library: Library | None = None) -> list[str]:
    """Return a sentence for each fault. After mitigation, give the day as it was cleared: `run.cleared(day)`."""
    if faults := list(_shape(day, result)):
        return faults
    relaxed: Relaxed = {(each.kind, each.name, each.interval): each.mw for each in result.relaxations}
    rows = by_resource(result.schedule)
    for resource in day.resources:
        cuts = {
            row.interval: relaxed.get(("self_schedule", resource.id, row.interval), _ZERO) for row in rows[resource.id]
        }
        faults += Operation(day, resource, rows[resource.id], cuts).faults()
    faults += _reserves(day, result, relaxed)
    try:
        faults += _network(grid_of(day, library), result, relaxed)
    except RulesError as error:
        faults.append(f"The flows cannot be checked. {error}")
    return [*faults, *_costs(day, result), *_summary(day, result)]


def _shape(day: MarketDay, result: Result) -> Iterator[str]:
    resources, numbers = {each.id: each for each in day.resources}, range(1, len(day.intervals) + 1)
    counts = Counter((row.resource, row.interval) for row in result.schedule)
    for name in resources:
        for interval in numbers:
            if (count := counts.pop((name, interval), 0)) != 1:
                yield f"The schedule has {count} rows for {name} in interval {interval}."
    for name, interval in counts:
        yield f"The schedule has a row for {name} in interval {interval}, which the day does not have."
    for row in result.schedule:
        if row.resource in resources and row.configuration not in (
            units_in(resources[row.resource]) if row.on else [""]
        ):
            state = f"{'on' if row.on else 'off'} in configuration {row.configuration or 'none'}"
            yield f"In interval {row.interval}, {row.resource} is {state}, which it cannot be."
    for each in result.relaxations:
        if not day.penalties or each.interval not in numbers or each.mw < 0:
            yield f"The day does not allow the relaxation of {each.name or each.kind} in interval {each.interval}."


def _reserves(day: MarketDay, result: Result, relaxed: Relaxed) -> Iterator[str]:
    held: dict[tuple[str, int], Decimal] = {}
    for row in result.schedule:
        for service, amount in row.reserves.items():
            held[service, row.interval] = held.get((service, row.interval), _ZERO) + amount
    for interval in range(1, len(day.intervals) + 1):
        needs = {each.service: need for each in day.reserves if (need := at(each.mw, interval)) > 0}
        for service in needs:
            counted = UPWARD[: UPWARD.index(service) + 1] if service in UPWARD else (service,)
            short = sum(needs.get(each, _ZERO) - held.get((each, interval), _ZERO) for each in counted)
            if (short := short - relaxed.get(("reserve", service, interval), _ZERO)) > TOLERANCE_MW:
                yield f"In interval {interval}, {words.name(service)} is short by {mw(short)}."


def _network(grid: Grid, result: Result, relaxed: Relaxed) -> Iterator[str]:
    nodes = {each.id: grid.node_index[each.node] for each in grid.day.resources}
    injections = -grid.load
    for row in result.schedule:
        injections[row.interval - 1, nodes[row.resource]] += float(row.mw)
    names = list(grid.node_index)
    for t, topology in enumerate(grid.topologies):
        excess = np.bincount(topology.islands, injections[t] * (1 + grid.loss_factors))
        for (kind, name, interval), amount in relaxed.items():
            if interval == t + 1 and kind in ("shortfall", "surplus"):
                named = topology.islands[grid.node_index[name]] if name in grid.node_index else abs(excess).argmax()
                excess[named] += float(amount if kind == "shortfall" else -amount)
        for island in np.flatnonzero(abs(excess) > float(TOLERANCE_MW)).tolist():
            where = f" in the island of {names[int((topology.islands == island).argmax())]}" if excess[1:].size else ""
            how = "exceeds" if excess[island] > 0 else "falls short of"
            yield f"In interval {t + 1}, supply{where} {how} load by {mw(abs(excess[island]))}."
        if grid.branch_index:
            yield from _overloads(grid, t, injections[t], relaxed)


def _overloads(grid: Grid, t: int, injections: Floats, relaxed: Relaxed) -> Iterator[str]:
    """A flow past its limit is no fault where the excess comes from nodes under the effectiveness threshold."""
    network, limits = grid.day.network, grid.limits(t)
    given_up = np.array([float(relaxed.get(("transmission", each.id, t + 1), 0)) for each in network.branches])
    allowed = limits + given_up[:, None] + float(TOLERANCE_MW)
    branches, cases = np.nonzero(abs(grid.flows(t, injections)) > allowed)
    size = max(_MOST_CELLS // len(injections), 1)
    for first in range(0, len(cases), size):
        some = branches[first : first + size], cases[first : first + size]
        factors, at_rest = grid.factors(t, *some)
        for branch, case, flow in zip(*some, abs(factors @ injections + at_rest), strict=True):
            if flow > allowed[branch, case]:
                after = f" after {network.contingencies[case - 1].id}" if case else ""
                yield (
                    f"In interval {t + 1}, {network.branches[branch].id} carries {mw(flow)}{after}, "
                    f"above its limit of {mw(limits[branch, case])}."
                )


def _costs(day: MarketDay, result: Result) -> Iterator[str]:
    stated, hours = {(row.resource, row.interval): row for row in result.schedule}, hours_of(day)
    dearest = {
        each.id: max(
            (abs(step.price) for unit in units_in(each).values() for bid in unit.bids for step in bid.energy),
            default=_ZERO,
        )
        for each in day.resources
    }
    total, allowance = _ZERO, _CENT
    for row in valued(day, result.schedule):
        rounding = dearest[row.resource] * hours[row.interval] * _ROUNDING_MW * row.on
        total, allowance = total + row.cost, allowance + rounding
        for name in COSTS:
            said, true = getattr(stated[row.resource, row.interval], name), getattr(row, name)
            if abs(said - true) > _CENT / 2 + rounding:
                yield (
                    f"In interval {row.interval}, the {words.name(name).replace('start up', 'start-up')} of "
                    f"{row.resource} is {_dollars(true)} at its bids, not {_dollars(said)}."
                )
    if abs(total - result.objective) > allowance:
        yield f"The schedule costs {_dollars(total)} at the day's bids, not {_dollars(result.objective)}."


def _summary(day: MarketDay, result: Result) -> Iterator[str]:
    hours = hours_of(day)
    rates = [(each.mw, each.scheduling_price * hours[each.interval]) for each in result.relaxations]
    penalties = sum((amount * rate for amount, rate in rates), _ZERO)
    if abs(penalties - result.penalty_cost) > _CENT + sum(rate for _, rate in rates) * _ROUNDING_MW:
        yield f"The relaxations cost {_dollars(penalties)}, not {_dollars(result.penalty_cost)}."
    if result.bound > result.objective:
        yield f"The bound of {_dollars(result.bound)} is above the schedule's cost."
    elif result.status == "optimal" and (result.gap or result.bound != result.objective):
        yield "The result is called optimal, but has a gap."


def _dollars(amount: Decimal) -> str:
    return words.money(rounded(amount))
