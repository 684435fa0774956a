"""The choice of hours as a linear programme for HiGHS. The unit switches only between blocks of hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rules.errors import InputError
from rules.opportunity.inputs import Kind
from rules.opportunity.problem import Cap, Problem

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Hours = NDArray[np.intp]
_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-7, "mip_feasibility_tolerance": 1e-8}
# An integer programme here is already narrow, and these would take far longer than its search.
_HEURISTICS = ("rins", "rens", "root_reduced_cost", "feasibility_jump")
_WHOLE_OPTIONS = {
    "presolve": "off",
    "mip_allow_cut_separation_at_nodes": False,
    **{f"mip_heuristic_run_{name}": False for name in _HEURISTICS},
}
OUT_OF_TIME = "The best hours were not proved in the time allowed. Try fewer hours or fewer limits."


class Unsolved(InputError):
    """No schedule was proved to be the best. A nearly best one is never used."""


@dataclass(frozen=True)
class Figures:
    """A problem's figures for each hour."""

    at_pmin: Floats  # what an hour at PMin earns
    margin: Floats  # what each further MWh earns, or zero
    start_cost: Floats
    rationed: Flags  # whether output above PMin earns something and counts against a cap
    pmin: float
    span: float
    up: int
    down: int

    @classmethod
    def of(cls, problem: Problem, caps: Sequence[Cap]) -> "Figures":
        """Convert the problem's exact figures."""
        unit, prices = problem.unit, np.array(problem.prices, dtype=float)
        costs = np.array([(c.variable_cost, c.min_load_cost, c.start_cost) for c in problem.costs], dtype=float)
        margin, capped = np.maximum(prices - costs[:, 0], 0), np.zeros(len(prices), dtype=bool)
        for cap in caps:
            capped[cap.first : cap.end] |= cap.kind == "energy"
        pmin, span = float(unit.pmin), float(unit.pmax - unit.pmin)
        up, down = max(unit.min_up_hours, 1), max(unit.min_down_hours, 1)
        return cls(prices * pmin - costs[:, 1], margin, costs[:, 2], capped & (span * margin > 0), pmin, span, up, down)


@dataclass(frozen=True)
class Row:
    """A cap as the programme has it. Each hour on line takes `rebate` off the energy that is counted."""

    kind: Kind
    first: int
    end: int
    allowed: float
    rebate: float = 0

    @property
    def weights(self) -> tuple[float, float, float]:
        """How much of the cap a start, an hour on line and a MWh take."""
        return self.kind == "starts", (self.kind == "run_hours") - self.rebate, self.kind == "energy"

    def left(self, use: tuple[float, float, float]) -> float:
        """Return what remains after some starts, hours and MWh."""
        per_start, per_hour, per_mwh = self.weights
        return self.allowed - per_start * use[0] - per_hour * use[1] - per_mwh * use[2]


def rows_of(caps: Sequence[Cap], pmax: Decimal) -> list[Row]:
    """Return a row for each cap, and one more for each cap on energy, which excludes no whole schedule.

    A cap of q hours at PMax and r MWh more needs a whole further hour for those r. So n hours on line give at most
    q x PMax + r x (n - q). Without this row a fraction of an hour would do, and the search would be far longer.
    """
    rows = [Row(cap.kind, cap.first, cap.end, cap.allowed) for cap in caps]
    for cap in caps:
        if cap.kind == "energy" and pmax:
            hours, rest = divmod(cap.allowed, pmax)
            rows.append(Row("energy", cap.first, cap.end, float(hours * (pmax - rest)), float(rest)))
    return rows


class Programme:
    """The columns are whether each block is on, whether it begins with a start, and each rationed hour's output.

    The first rows are the caps. A block begins in each hour in which the unit may start or stop.
    """

    def __init__(self, figures: Figures, caps: Sequence[Row], may_start: Flags, may_stop: Flags) -> None:
        self._firsts = firsts = np.union1d([0], np.flatnonzero(may_start | may_stop))
        self._lengths = np.diff(firsts, append=len(may_start))
        self._pmin = figures.pmin
        self._rationed = np.flatnonzero(figures.rationed)
        self._caps, self._blocks = caps, len(firsts)
        blocks, extras = len(firsts), len(self._rationed)
        one, index, none = sparse.eye_array(blocks), np.arange(blocks), np.zeros(blocks)
        rested = self._block_of(firsts - figures.down)
        on_then = _ones(np.maximum(rested, 0), rested + 1, blocks)
        owners = self._block_of(self._rationed)
        matrix = sparse.block_array(
            [
                self._cap_rows(figures, caps),
                [sparse.eye_array(blocks, k=-1) - one, one, None],  # this is 1 where the unit stops
                [-one, _ones(self._block_of(firsts - figures.up) + 1, index + 1, blocks), None],  # minimum up time
                [on_then, _ones(rested + 1, index + 1, blocks), None],  # minimum down time
                [-figures.span * _ones(owners, owners + 1, blocks), None, sparse.eye_array(extras)],
            ],
            format="csc",
        )
        earned = figures.at_pmin + figures.span * figures.margin * ~figures.rationed
        stops = np.where(may_stop[firsts], np.inf, 0)
        self._highs = solver_of(
            matrix,
            np.r_[np.add.reduceat(earned, firsts), -figures.start_cost[firsts], figures.margin[self._rationed]],
            np.r_[none + 1, may_start[firsts], np.full(extras, figures.span)],
            np.r_[np.full(len(caps), -np.inf), none, np.full(2 * blocks + extras, -np.inf)],
            np.r_[[float(cap.allowed) for cap in caps], stops, none, none + 1, np.zeros(extras)],
        )

    def _block_of(self, hours: Hours) -> Hours:
        """An hour before the first is in block -1."""
        return np.searchsorted(self._firsts, hours, side="right") - 1

    def _hours_in(self, cap: Row) -> Hours:
        """How many of each block's hours the cap covers."""
        ends = np.minimum(self._firsts + self._lengths, cap.end)
        hours: Hours = np.maximum(ends - np.maximum(self._firsts, cap.first), 0)
        return hours

    def _cap_rows(self, figures: Figures, caps: Sequence[Row]) -> list[sparse.csr_array]:
        firsts = self._firsts
        on, start, extra = (np.zeros((len(caps), size)) for size in (len(firsts), len(firsts), len(self._rationed)))
        for row, cap in enumerate(caps):
            hours = self._hours_in(cap)
            if cap.kind == "starts":
                start[row] = (cap.first <= firsts) & (firsts < cap.end)
            elif cap.kind == "run_hours":
                on[row] = hours
            else:
                on[row] = hours * (figures.pmin - cap.rebate)
                extra[row] = (cap.first <= self._rationed) & (self._rationed < cap.end)
        return [sparse.csr_array(part) for part in (on, start, extra)]

    def allow(self, caps: Sequence[Row]) -> None:
        """Change what the caps allow. The next solution starts from the last."""
        for row, (cap, old) in enumerate(zip(caps, self._caps, strict=True)):
            self._highs.changeRowBounds(row, -np.inf, cap.allowed)
            if cap.rebate != old.rebate:
                hours = self._hours_in(cap)
                for block in np.flatnonzero(hours).tolist():
                    self._highs.changeCoeff(row, block, hours[block] * (self._pmin - cap.rebate))
        self._caps = caps

    def commit(self, on: Flags) -> None:
        """Fix each block on or off, as its first hour is."""
        fixed = on[self._firsts].astype(float)
        self._highs.changeColsBounds(self._blocks, np.arange(self._blocks, dtype=np.int32), fixed, fixed)

    def solve(self, seconds: float) -> None:
        """Find the best solution within the time."""
        if optimum(self._highs, seconds) == -np.inf:  # staying off keeps any cap
            raise Unsolved("The solver found no hours at all. Check the size of the limits and of the unit.")
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        self.on: Floats = np.repeat(values[: self._blocks], self._lengths)
        self.above_pmin: dict[int, float] = dict(zip(self._rationed.tolist(), values[2 * self._blocks :], strict=True))
        self.cap_prices: Floats = np.maximum(-np.array(solution.row_dual[: len(self._caps)]), 0)


def solver_of(matrix: Any, earns: Floats, most: Floats, lower: Floats, upper: Floats, whole: int = 0) -> Any:
    """Give HiGHS columns that run from zero to `most`, of which the first `whole` are integers, and bounded rows."""
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = -earns, np.zeros(len(most)), most
    lp.row_lower_, lp.row_upper_ = lower, upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in (_OPTIONS | (_WHOLE_OPTIONS if whole else {})).items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    highs.changeColsIntegrality(whole, np.arange(whole, dtype=np.int32), np.ones(whole, dtype=np.uint8))
    return highs


def optimum(highs: Any, seconds: float) -> float:
    """Solve within the time, and return the most that can be earned. With no solution, that is minus infinity."""
    highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0))
    highs.run()
    if (status := highs.getModelStatus()) == highspy.HighsModelStatus.kTimeLimit:
        raise Unsolved(OUT_OF_TIME)
    if status == highspy.HighsModelStatus.kInfeasible:
        return -np.inf
    if status != highspy.HighsModelStatus.kOptimal:
        raise Unsolved("The solver could not prove the best hours. Check the size of the costs and prices.")
    return -float(highs.getObjectiveValue())


def _ones(firsts: Hours, ends: Hours, width: int) -> sparse.csr_array:
    """Return a matrix whose each row has ones from its first column up to its end."""
    counts = ends - firsts
    offsets = np.r_[0, np.cumsum(counts)]
    columns = np.arange(offsets[-1]) + np.repeat(firsts - offsets[:-1], counts)
    return sparse.csr_array((np.ones(len(columns)), columns, offsets), shape=(len(firsts), width))
