"""The profit that a unit loses with one fewer start, run-hour or MWh (30.4.6.2.2)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import combinations
from math import floor

from rules import words
from rules.costs.working import Line, dollars, exact, figure, rounded
from rules.engine.pack import Pack, given
from rules.files.source import Place, PlacedError
from rules.library import Library
from rules.opportunity.forecast import Forecast, forecast_prices
from rules.opportunity.inputs import LimitedUnit, LimitWindow, OpportunityFile, UseLimit
from rules.opportunity.problem import Cap, Problem, Schedule
from rules.opportunity.results import ADDER_NAMES, UNITS, LimitCost, OpportunityCosts, TransitionCost

PACK = "opportunity_costs"
SECONDS = 600
_SECTION = "30.4.6.2.2"


def opportunity_costs(file: OpportunityFile, library: Library, *, seconds: float = SECONDS) -> OpportunityCosts:
    """Price each of a unit's limits, with all of them in force together.

    Every schedule is proved to be the best. If that takes more than `seconds` in all, it is an InputError.
    """
    return costs_under(file, library.in_force(PACK, file.day or date.max), seconds=seconds)


def costs_under(file: OpportunityFile, pack: Pack, *, seconds: float = SECONDS) -> OpportunityCosts:
    """Return what `opportunity_costs` would under one version of the pack, which may carry an operator's readings."""
    from rules.opportunity.solver import Solver  # HiGHS and scipy are slow to load

    forecast = forecast_prices(file.forecast) if file.forecast else Forecast(_given_prices(file), [])
    for index, later in enumerate(file.resource.later_costs):
        _check_covered(("resource", "later_costs", index, "first_hour"), later.first_hour, len(forecast.prices))
    problem = Problem.of(file.resource, forecast.prices)
    margin = pack.parameter("margin_percent", Decimal) if file.margin_percent is None else file.margin_percent
    allowances = [_Allowance.of(limit, ("limits", n), problem, margin) for n, limit in enumerate(file.limits)]
    caps = [cap for each in allowances for cap in each.caps]
    solver = Solver(problem, caps, seconds)
    best = solver.best(caps)

    def with_one_fewer(allowance: _Allowance) -> Schedule:
        if best.keeps(allowance.lowered):
            return best
        return solver.best([cap for each in allowances for cap in (each.lowered if each is allowance else each.caps)])

    costs = [_priced(each, problem, best, with_one_fewer, pack) for each in allowances]
    setting = sorted((each.cost, each.limit.kind) for each in costs if each.sets_adder and each.cost is not None)
    adders: dict[str, Decimal] = {kind: cost for cost, kind in setting}  # the highest comes last
    readings = ["operation", "margin", "several_limits"]
    readings += ["heat_rate", "same_hour"] if file.forecast else []
    readings += ["rolling"] if any(limit.further_windows for limit in file.limits) else []
    readings += ["multi_stage"] if file.resource.configurations else []
    return OpportunityCosts(
        profit=rounded(problem.earnings(best).profit),
        limits=costs,
        adders=adders,
        transitions=list(transition_costs(file.resource, adders["starts"])) if "starts" in adders else [],
        schedule=best,
        prices=forecast.prices,
        working=_profit_lines(problem, best),
        forecast_working=forecast.working,
        readings=readings_of(pack, readings),
    )


def readings_of(pack: Pack, names: Sequence[str]) -> dict[str, str]:
    """Return the words of those of the named readings that the pack has."""
    return {name: pack.file.readings[name] for name in names if name in pack.file.readings}


def transition_costs(unit: LimitedUnit, start_up_cost: Decimal) -> Iterator[TransitionCost]:
    """Yield each upward transition's cost: that of the further Start-Ups that it takes."""
    for low, high in combinations(unit.configurations, 2):
        arithmetic = f"({high.starts} - {low.starts}) starts x {dollars(start_up_cost)}, and not below zero"
        value = max(high.starts - low.starts, 0) * exact(start_up_cost)
        label = f"Transition Opportunity Cost from {low.name} to {high.name}"
        yield TransitionCost(low.name, high.name, Line(label, arithmetic, value, _SECTION))


@dataclass(frozen=True)
class _Allowance:
    """A limit after the margin. One unit of its caps is `size` units of the limit."""

    limit: UseLimit
    caps: list[Cap]
    size: int
    working: list[Line]

    @classmethod
    def of(cls, limit: UseLimit, place: Place, problem: Problem, margin: Decimal) -> "_Allowance":
        size = problem.unit.starts_a_run if limit.kind == "starts" else 1
        windows: list[tuple[Place, LimitWindow]] = [(place, limit)]
        windows += [((*place, "further_windows", n), each) for n, each in enumerate(limit.further_windows)]
        caps, working, hours = [], [], len(problem.prices)
        for where, window in windows:
            first, last = window.first_hour or 1, window.last_hour or hours
            _check_covered((*where, "first_hour"), first, hours)
            _check_covered((*where, "last_hour"), last, hours)
            if last < first:
                raise PlacedError((*where, "last_hour"), f"is before first_hour, which is {first}")
            allowed = floor(exact(window.remaining) * (100 - exact(margin)) / 100 / size)
            caps.append(Cap(limit.kind, first - 1, last, allowed))
            arithmetic = f"{figure(window.remaining)} remaining, less {figure(margin)}%, rounded down"
            arithmetic += f" to a multiple of {size}" if size > 1 else ""
            label = f"Allowed in hours {first:,} to {last:,}"
            working.append(Line(label, arithmetic, exact(allowed * size), _SECTION, UNITS[limit.kind]))
        return cls(limit, caps, size, working)

    @property
    def lowered(self) -> list[Cap]:
        return [replace(cap, allowed=cap.allowed - 1) for cap in self.caps]


def _priced(
    allowance: _Allowance, problem: Problem, best: Schedule, lower: Callable[[_Allowance], Schedule], pack: Pack
) -> LimitCost:
    limit, size, own = allowance.limit, allowance.size, allowance.caps[0]
    least = min(cap.allowed for cap in allowance.caps)
    fired = pack.decide("use_of_cost", {"allowed": least, "period": limit.period, "begun": own.first == 0})
    working, cost = list(allowance.working), None
    if least:
        full, fewer = (exact(problem.earnings(each).profit) for each in (best, lower(allowance)))
        difference = f"{dollars(full)} - {dollars(fewer)}"
        cost = rounded((full - fewer) / size)
        working += [
            Line("Profit", "The best hours within every limit", full, _SECTION),
            Line(f"Profit with {size} fewer", "The best hours, chosen afresh", fewer, _SECTION),
            Line(
                ADDER_NAMES[limit.kind], f"({difference}) / {size}" if size > 1 else difference, exact(cost), _SECTION
            ),
        ]
    sets_adder = given(fired, "sets_adder", bool)
    return LimitCost(limit, own.allowed * size, best.use(own) * size, cost, sets_adder, working, [fired])


def _profit_lines(problem: Problem, schedule: Schedule) -> list[Line]:
    earned, mwh = problem.earnings(schedule), sum(schedule.mw.values(), Decimal(0))
    hours, starts = len(schedule.mw), len(schedule.starts)
    above = figure(mwh - hours * problem.unit.pmin)
    lines = [
        Line("Revenue", f"LMP x output, for {figure(mwh)} MWh", exact(earned.revenue), f"{_SECTION}(a), (b)"),
        Line("Start-up costs", f"Starts: {starts:,}", exact(earned.start_up), f"{_SECTION}(c), (h)"),
        Line("Minimum load costs", f"Hours on line: {hours:,}", exact(earned.minimum_load), f"{_SECTION}(d)"),
        Line("Variable energy costs", f"{above} MWh above PMin", exact(earned.energy), f"{_SECTION}(e)"),
    ]
    return [*lines, Line("Profit", " - ".join(dollars(line.value) for line in lines), exact(earned.profit), _SECTION)]


def _given_prices(file: OpportunityFile) -> list[Decimal]:
    if gaps := [hour for hour, price in enumerate(file.lmps, 1) if price is None]:
        listed = words.first_few([str(hour) for hour in gaps])
        raise PlacedError(
            ("lmps", gaps[0] - 1), f"is missing, and is never taken for zero. Hours with no price: {listed}"
        )
    return [price for price in file.lmps if price is not None]


def _check_covered(place: Place, hour: int, hours: int) -> None:
    if hour > hours:
        raise PlacedError(place, f"is hour {hour:,}, but the prices cover only {hours:,} hours")
