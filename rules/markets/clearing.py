"""Clears a market day: a scheduling run for commitment and dispatch, then a pricing run (27.4)."""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from time import monotonic

import numpy as np

from rules import words
from rules.errors import EngineError, InputError
from rules.library import Library
from rules.markets.day import MarketDay
from rules.markets.formulation import Formulation
from rules.markets.infeasible import cause_of
from rules.markets.levels import units_of
from rules.markets.penalties import penalties_of
from rules.markets.programme import INFINITY, Floats
from rules.markets.reporting import SMALL_MW, Prices, fixed, schedule_of, trimmed
from rules.markets.result import DEFAULT_GAP, DEFAULT_SECONDS, Constraint, Progress, Relaxation, Result, Stopped
from rules.markets.search import Search, gap_of


def clear(
    day: MarketDay,
    *,
    gap: float | Decimal = DEFAULT_GAP,
    seconds: float = DEFAULT_SECONDS,
    start: Result | None = None,
    progress: Callable[[Progress], object] | None = None,
    library: Library | None = None,
) -> Result:
    """Commit, dispatch and price a market day.

    The search ends when the schedule is proven within `gap`, a fraction, of the cheapest, or after `seconds`. If the
    commitment in `start` suits this day, the result costs no more than it. `progress` is called about once a second
    while the solver branches, and stops the search by returning True.

    Raises an InputError that names the cause if the day is infeasible, and Stopped if the search ends with no schedule.
    """
    if not 0 <= float(gap) < 1:
        raise InputError(f"The gap is a fraction from 0 up to 1, such as 0.001, and not {gap}.")
    if not seconds > 0:
        raise InputError(f"The time limit must be more than 0 seconds, and not {seconds}.")

    def watch(incumbent: float, bound: float, left: float) -> bool:
        now = Progress(
            incumbent=fixed(incumbent, 2) if incumbent < INFINITY else None,
            bound=fixed(bound, 2) if bound > -INFINITY else None,
            gap=_rounded_up(left) if left < INFINITY else None,
        )
        return progress is not None and progress(now) is True

    deadline = monotonic() + seconds
    model = Formulation(day, penalties_of(day, library))
    search = Search(model, float(gap), deadline, watch)
    search.run(start)
    if search.infeasible:
        raise InputError(cause_of(day))
    if search.incumbent == INFINITY:
        floor = f" No schedule costs less than ${search.bound:,.2f}." if search.bound > -INFINITY else ""
        raise Stopped(f"The run stopped before it found any schedule, so it has no gap.{floor} Allow it more time.")
    return _priced(model, search)


def _rounded_up(gap: float) -> Decimal:
    return trimmed(math.ceil(gap * 1e6) / 1e6)


def _priced(model: Formulation, search: Search) -> Result:
    lp = model.programme
    if lp.values is not search.best and not search.dispatch(search.best[lp.integers]):
        raise EngineError("The solver could not dispatch its own schedule again.")
    scheduled, total = lp.values, lp.objective
    used = {column: float(scheduled[column]) for column in model.slacks if scheduled[column] > SMALL_MW}
    penalty = sum(lp.cost[column] * mw for column, mw in used.items())
    relaxations = _pricing_run(model, search, used)
    prices = Prices(model, np.r_[scheduled, np.zeros(len(lp.cost) - len(scheduled))], lp.duals)
    relaxations = [_with_case(each, prices.constraints) for each in relaxations]
    gap = gap_of(total, search.bound)
    objective = fixed(total - penalty, 2)
    return Result(
        status="optimal" if not gap else "within_gap" if search.met else "stopped",
        objective=objective,
        bound=min(fixed(search.bound - penalty, 2), objective) if gap else objective,
        gap=_rounded_up(gap),
        penalty_cost=fixed(penalty, 2),
        schedule=tuple(schedule_of(model, scheduled)),
        lmps=tuple(prices.lmps()),
        lap_prices=tuple(prices.lap_prices()),
        reserve_prices=tuple(prices.reserve_prices()),
        constraints=tuple(prices.constraints),
        relaxations=tuple(sorted(relaxations, key=lambda each: (each.interval, each.kind, each.name))),
        notes=tuple(_notes(model, prices.constraints, relaxations)),
        solver=f"HiGHS {lp.highs.version()}",
    )


def _pricing_run(model: Formulation, search: Search, used: dict[int, float]) -> list[Relaxation]:
    """Offer what the scheduling run relaxed, and a little more, at the pricing parameters. Leave the duals in place."""
    lp, relaxations = model.programme, []
    for column, mw in used.items():
        assert model.penalties  # noqa: S101
        slack = model.slacks[column]
        price = model.penalties.pricing(slack.kind, slack.name, trimmed(mw))
        lp.highs.changeColCost(column, float(price) * model.hours[slack.t])
        lp.highs.changeColBounds(column, 0, mw + model.penalties.margin_mw)
        fields = {"kind": slack.kind, "name": slack.name, "interval": slack.t + 1, "mw": trimmed(mw)}
        prices = {"scheduling_price": fixed(float(slack.price), 2), "pricing_price": fixed(float(price), 2)}
        relaxations.append(Relaxation.model_validate(fields | prices))
    # A store that stands idle may go either way for the next MW, unless that would let it do both at once.
    free = [mode for plant in model.plants for mode in plant.modes]
    states: Floats = lp.values.round()
    if free:
        lp.fix([mode[0] for mode in free], np.zeros(len(free)), np.ones(len(free)))
    again = bool(used or free)
    while again:
        if not search.solve_within_limits():
            raise EngineError("The solver could not price its own schedule.")
        both = [mode for mode, charge, discharge in free if min(lp.values[[charge, discharge]]) > SMALL_MW]
        free, again = [mode for mode in free if mode[0] not in both], bool(both)
        lp.fix(both, states[both], states[both])
    return relaxations


def _with_case(relaxation: Relaxation, constraints: Sequence[Constraint]) -> Relaxation:
    if relaxation.kind != "transmission":
        return relaxation
    own = [each for each in constraints if (each.branch, each.interval) == (relaxation.name, relaxation.interval)]
    worst = max(own, key=lambda each: each.flow_mw - each.limit_mw, default=None)
    return relaxation.model_copy(update={"contingency": worst.contingency if worst else ""})


def _bidding_above(day: MarketDay, price: Decimal) -> list[str]:
    steps = ((name, step) for (name, _), unit in units_of(day).items() for bid in unit.bids for step in bid.energy)
    return sorted({name for name, step in steps if step.price > price})


def _notes(model: Formulation, constraints: Sequence[Constraint], relaxations: Sequence[Relaxation]) -> Iterator[str]:
    if splitting := sorted({name for topology in model.grid.topologies for name in topology.splitting}):
        yield f"These contingencies would split the network, and are left out where they do: {', '.join(splitting)}."
    if model.penalties and (dear := _bidding_above(model.day, most := model.penalties.maximum_price)):
        yield (
            f"These resources bid above the maximum Energy Bid price of {words.money(most)}: {words.first_few(dear)}. "
            "Their bids were taken as given. Check them, or give the day its own maximum_price."
        )
    for kind, fault in (
        ("shortfall", "Supply falls short of load"),
        ("surplus", "Supply that cannot be cut exceeds load"),
    ):
        if found := [each for each in relaxations if each.kind == kind]:
            worst = max(found, key=lambda each: each.mw)
            yield (
                f"{fault} in {len({each.interval for each in found})} of {len(model.hours)} intervals, by up to "
                f"{worst.mw:,} MW in interval {worst.interval}. The day is infeasible without that relaxation, or "
                "dearer than its penalty."
            )
    slack = Decimal("0.001")
    if over := {c.branch for c in constraints if c.physical_flow_mw > max(c.limit_mw, c.flow_mw) + slack}:
        yield (
            "Flow from nodes under the effectiveness threshold is not managed, and takes these branches past their "
            f"limits: {', '.join(sorted(over))}."
        )
