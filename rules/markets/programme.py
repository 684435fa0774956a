"""A sparse linear programme, built row by row and solved by HiGHS."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rules.errors import EngineError

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Terms = list[tuple[int, float]]  # columns, with their coefficients

# Two columns stand for constants, so that a state which is already known needs no case of its own.
ZERO, ONE = 0, 1
INFINITY = float("inf")
TOLERANCE = 1e-6

Status = highspy.HighsModelStatus
INFEASIBLE = (Status.kInfeasible, Status.kUnboundedOrInfeasible)


def scaled(terms: Terms, factor: float) -> Terms:
    return [(column, coefficient * factor) for column, coefficient in terms]


def new_solver() -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # a run is repeatable, and leaves the other cores to the service
    return highs


def run(highs: Any) -> Any:
    """Solve, and return the model's status."""
    if highs.run() == highspy.HighsStatus.kError and highs.getModelStatus() == Status.kNotset:
        highs.setOptionValue("threads", 0)  # other code in this thread has already chosen their number
        highs.run()
    return highs.getModelStatus()


class Programme:
    """Columns and rows. Those added since the last solve are passed to HiGHS at the next, which keeps its basis."""

    def __init__(self) -> None:
        self.cost = [0.0, 0.0]
        self.lower = [0.0, 1.0]
        self.upper = [0.0, 1.0]
        self.integers: list[int] = []
        self.curvature: dict[int, float] = {}
        self.rows = 0
        self.highs = new_solver()
        self.values: Floats = np.zeros(0)
        self.duals: Floats = np.zeros(0)
        self.objective = INFINITY
        self._terms: Terms = []
        self._ends = [0]
        self._ranges: list[tuple[float, float]] = []

    def column(self, cost: float = 0, lower: float = 0, upper: float = INFINITY) -> int:
        self.cost.append(cost)
        self.lower.append(lower)
        self.upper.append(upper)
        return len(self.cost) - 1

    def binary(self) -> int:
        self.integers.append(self.column(upper=1))
        return self.integers[-1]

    def row(self, terms: Terms, lower: float = -INFINITY, upper: float = 0) -> int:
        """Add a row, by default that the terms sum to at most zero, and return its number."""
        self._terms += terms
        self._ends.append(len(self._terms))
        self._ranges.append((lower, upper))
        self.rows += 1
        return self.rows - 1

    def fix(self, columns: Sequence[int], lower: Floats, upper: Floats) -> None:
        self.flush()
        self.highs.changeColsBounds(len(columns), np.array(columns, np.int32), lower, upper)

    def flush(self) -> None:
        """Pass the new columns and rows to HiGHS."""
        known, count = self.highs.getNumCol(), len(self.cost)
        if count > known:
            cost, lower, upper = (np.array(each[known:], float) for each in (self.cost, self.lower, self.upper))
            none = np.zeros(0, np.int32)
            self._check(self.highs.addCols(count - known, cost, lower, upper, 0, none, none, np.zeros(0)))
        if self._ranges:
            terms = np.fromiter(self._terms, [("column", np.int32), ("value", float)], len(self._terms))
            columns, values = terms["column"].copy(), terms["value"].copy()
            matrix = sparse.csr_array((values, columns, self._ends), shape=(len(self._ranges), count))
            matrix.sum_duplicates()
            constants = matrix @ (np.arange(count) == ONE)
            matrix.data[matrix.indices <= ONE] = 0
            matrix.eliminate_zeros()
            lower, upper = np.array(self._ranges).T - constants
            self._check(
                self.highs.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
            )
            self._terms, self._ends, self._ranges = [], [0], []

    def solve(self, seconds: float = INFINITY) -> bool | None:
        """Solve with no column held to whole numbers. Say whether that is feasible, or return None if time ran out."""
        self.flush()
        self.values = np.zeros(0)
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0))
        status = self._run_quadratic() if self.curvature else self._run()
        if status in INFEASIBLE:
            return False
        if status == Status.kTimeLimit:
            return None
        if status != Status.kOptimal:
            raise EngineError(
                f"The solver gave no answer ({self.highs.modelStatusToString(status)}). "
                "Look for a reactance, limit or price that is far larger or smaller than the rest."
            )
        solution = self.highs.getSolution()
        self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
        squares = sum(slope * self.values[column] ** 2 for column, slope in self.curvature.items())
        self.objective = float(self.values @ self.cost + squares / 2)
        return True

    def _run(self) -> Any:
        if run(self.highs) not in (Status.kOptimal, Status.kTimeLimit, *INFEASIBLE):
            self.highs.clearSolver()  # an old basis can be too ill-conditioned to go on from
            run(self.highs)
        return self.highs.getModelStatus()

    def _run_quadratic(self) -> Any:
        """HiGHS steadies its quadratic solver with a term that moves prices, so it is used only if needed."""
        count, curved = len(self.cost), np.array(sorted(self.curvature), np.int32)
        starts = np.searchsorted(curved, np.arange(count + 1)).astype(np.int32)
        slopes = np.array([self.curvature[column] for column in curved])
        self._check(self.highs.passHessian(count, len(curved), 1, starts, curved, slopes))
        self.highs.setOptionValue("qp_iteration_limit", 100 * (count + self.rows))  # it can cycle
        for steadying in (0, 1e-10, 1e-7):
            self.highs.setOptionValue("qp_regularization_value", float(steadying))
            if (status := self._run()) in (Status.kOptimal, Status.kTimeLimit, *INFEASIBLE):
                break
        return status

    @staticmethod
    def _check(status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            raise EngineError("The solver refused the day. Look for a number that is far larger than the rest.")
