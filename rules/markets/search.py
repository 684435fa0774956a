"""The search for the cheapest commitment, with a proven floor under its cost."""

from collections.abc import Callable
from time import monotonic
from typing import Any

import numpy as np

from rules.errors import EngineError
from rules.markets.formulation import Formulation
from rules.markets.programme import INFEASIBLE, INFINITY, TOLERANCE, Floats, Status, new_solver, run
from rules.markets.result import Result

_EXACT = 1e-9  # a gap this small is rounding
_REPORT_SECONDS = 1

# Takes the incumbent, the bound and the gap, and says whether to stop.
Watcher = Callable[[float, float, float], bool]


def gap_of(incumbent: float, bound: float) -> float:
    if incumbent == INFINITY or bound == -INFINITY:
        return INFINITY
    gap = (incumbent - bound) / max(abs(incumbent), 1)
    return gap if gap > _EXACT else 0


class Search:
    """Solves the relaxation, then the few commitments that it leaves in doubt, and only then the whole problem.

    A commitment becomes the incumbent once it has been dispatched within every branch's limit.
    """

    def __init__(self, model: Formulation, gap: float, deadline: float, watcher: Watcher | None = None) -> None:
        self.model, self.lp, self.gap, self.deadline, self.watcher = model, model.programme, gap, deadline, watcher
        self.incumbent, self.bound = INFINITY, -INFINITY
        self.best: Floats = np.zeros(0)  # the incumbent's columns
        self.infeasible = False
        self._reported = monotonic()

    @property
    def met(self) -> bool:
        return gap_of(self.incumbent, self.bound) <= self.gap

    @property
    def _left(self) -> float:
        return self.deadline - monotonic()

    def run(self, start: Result | None = None) -> None:
        feasible = self.solve_within_limits(timed=True)
        self.infeasible = feasible is False
        if not feasible:
            return
        self.bound, relaxed = self.lp.objective, self.lp.values[self.lp.integers]
        if self.lp.integers:
            self.model.add_near_limits(self.lp.values)
        else:
            self.incumbent, self.best = self.bound, self.lp.values
        self._report()
        if start and not self.met:
            self._try(self._states_of(start))
        whole = abs(relaxed - relaxed.round()) < TOLERANCE
        if whole.all() and not self.met:
            self._try(relaxed)
        elif whole.any():
            self._branch(np.where(whole, relaxed.round(), 0), np.where(whole, relaxed.round(), 1), everything=False)
        self._branch(np.zeros(len(relaxed)), np.ones(len(relaxed)), everything=True)

    def solve_within_limits(self, timed: bool = False) -> bool | None:
        """Solve the programme as it stands, adding branch limits until none is broken."""
        while True:
            feasible = self.lp.solve(self._left if timed else INFINITY)
            if not feasible or not self.model.add_broken_limits(self.lp.values):
                return feasible

    def dispatch(self, states: Floats) -> bool:
        """Solve with the commitment fixed. This is not timed, since a run that has a schedule must price it."""
        self.lp.fix(self.lp.integers, states.round(), states.round())
        return bool(self.solve_within_limits())

    def _try(self, states: Floats) -> None:
        if self.dispatch(states) and self.lp.objective < self.incumbent:
            self.incumbent, self.best = self.lp.objective, self.lp.values
            self._report()

    def _states_of(self, start: Result) -> Floats:
        """Return another result's commitment. If that does not suit this day, it is tried and dropped."""
        rows = {(row.resource, row.interval - 1): row for row in start.schedule}
        values = np.zeros(len(self.lp.cost))
        for plant in self.model.plants:
            for t in plant.times:
                if row := rows.get((plant.resource.id, t)):
                    for stage in plant.stages:
                        values[stage.on[t]] = row.configuration == stage.unit.id
                    values[plant.on[t]] = row.on
                    if plant.modes:
                        values[plant.modes[t][0]] = row.mw < 0
        return values[self.lp.integers]

    def _branch(self, lower: Floats, upper: Floats, everything: bool) -> None:
        """Branch and bound between these commitments, again for as long as that brings new branch limits."""
        while not self.met and self._left > 0:
            rows, highs = self.lp.rows, self._integer_solver(lower, upper, everything)
            self._run(highs, everything)
            status, info = highs.getModelStatus(), highs.getInfo()
            if status in INFEASIBLE:
                self.infeasible = everything and self.incumbent == INFINITY
                return
            if everything:
                self.bound = max(self.bound, info.mip_dual_bound)
            if highs.getSolution().value_valid and info.objective_function_value < self.incumbent:
                self._try(np.array(highs.getSolution().col_value)[self.lp.integers])
            if self.lp.rows == rows or (not everything and self.incumbent < INFINITY):
                if everything and status in (Status.kOptimal, Status.kObjectiveTarget) and self.incumbent < INFINITY:
                    self.gap = max(self.gap, gap_of(self.incumbent, self.bound))  # met, to the solver's tolerance
                elif everything and not self.met and status not in (Status.kTimeLimit, Status.kInterrupt):
                    raise EngineError(f"The solver gave no usable schedule ({highs.modelStatusToString(status)}).")
                return

    def _integer_solver(self, lower: Floats, upper: Floats, everything: bool) -> Any:
        self.lp.flush()
        highs, integers = new_solver(), np.array(self.lp.integers, np.int32)
        highs.passModel(self.lp.highs.getLp())
        highs.changeColsBounds(len(integers), integers, lower, upper)
        highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), np.uint8))
        highs.setOptionValue("time_limit", max(self._left if everything else self._left / 2, 0.0))
        highs.setOptionValue("mip_rel_gap", self.gap if everything else max(self.gap / 4, 1e-4))
        if self.gap < 1 and self.bound > 0:
            highs.setOptionValue("objective_target", self.bound / (1 - self.gap))
        for option in ("mip_find_analytic_centre", "mip_heuristic_run_feasibility_jump"):
            highs.setOptionValue(option, False)  # on these problems they cost more than they find
        if not everything:
            highs.setOptionValue("mip_max_nodes", 200)
        if everything and self.incumbent < INFINITY:
            columns = np.r_[self.best, np.zeros(len(self.lp.cost) - len(self.best))]
            highs.setSolution(len(columns), np.arange(len(columns), dtype=np.int32), columns)
        return highs

    def _run(self, highs: Any, everything: bool) -> None:
        faults: list[BaseException] = []

        def watch(event: Any) -> None:
            try:
                if everything:
                    self.bound = max(self.bound, event.data_out.mip_dual_bound)
                if monotonic() - self._reported > _REPORT_SECONDS:
                    self._report(event.data_out.mip_primal_bound)
            except BaseException as fault:  # it cannot pass through the solver's own code
                faults.append(fault)
            if faults or self._left <= 0:
                event.interrupt()

        highs.cbMipInterrupt.subscribe(watch)
        run(highs)
        if faults:
            raise faults[0]

    def _report(self, candidate: float = INFINITY) -> None:
        self._reported = monotonic()
        incumbent = min(self.incumbent, candidate)
        if self.watcher and self.watcher(incumbent, self.bound, gap_of(incumbent, self.bound)):
            self.deadline = -INFINITY
