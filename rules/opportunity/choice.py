"""Chooses one plan for each stretch, by a small integer programme."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from rules.opportunity.plans import Stretch
from rules.opportunity.programme import Flags, Row, optimum, solver_of


def best_plans(stretches: Sequence[Stretch], caps: Sequence[Row], seconds: float) -> tuple[float, Flags]:
    """Return the most that the plans earn within the caps, or minus infinity, and the hours on line.

    The columns are whether each plan is chosen, and the MWh that each loose hour adds.
    """
    on = np.zeros(stretches[-1].end, dtype=bool)
    if not all(stretch.plans for stretch in stretches):
        return -np.inf, on
    plans = [plan for stretch in stretches for plan in stretch.plans]
    sizes = [len(stretch.plans) for stretch in stretches]
    count, owner, firsts = len(plans), np.repeat(np.arange(len(sizes)), sizes), np.cumsum([0, *sizes[:-1]])
    more, margin = np.array([(plan.more, plan.margin) for plan in plans]).T
    loose = np.flatnonzero(more)

    # Each stretch has one plan, so its least figures are taken out. Small numbers keep HiGHS's tolerances small.
    figures = np.array([(plan.profit, *plan.use) for plan in plans])
    least = np.minimum.reduceat(figures, firsts)
    figures -= least[owner]
    weights = np.array([cap.weights for cap in caps])
    covers = np.array([[cap.first <= each.first < cap.end for each in stretches] for cap in caps])
    left = np.array([cap.allowed for cap in caps]) - (covers * (weights @ least[:, 1:].T)).sum(axis=1)
    shared = covers.sum(axis=1) > 1  # every plan keeps the others
    weights, covers, left = weights[shared], covers[shared][:, owner], left[shared]

    one_each = sparse.csr_array((np.ones(count), (owner, np.arange(count))))
    joins = _joins(stretches)
    matrix = sparse.block_array(
        [
            [one_each, None],
            [joins, None],
            [
                sparse.csr_array(covers * (weights @ figures[:, 1:].T)),
                sparse.csr_array(covers[:, loose] * weights[:, 2:]),
            ],
            [sparse.diags_array(-more).tocsr()[loose], sparse.eye_array(len(loose))],
        ],
        format="csc",
    )
    equal = np.r_[np.ones(len(sizes)), np.zeros(joins.shape[0])]
    rows = np.r_[equal, np.full(len(left) + len(loose), -np.inf)], np.r_[equal, left, np.zeros(len(loose))]
    highs = solver_of(matrix, np.r_[figures[:, 0], margin[loose]], np.r_[np.ones(count), more[loose]], *rows, count)
    profit = optimum(highs, seconds) + float(least[:, 0].sum())
    if profit > -np.inf:
        for chosen in np.flatnonzero(np.array(highs.getSolution().col_value[:count]) > 0.5):
            runs = plans[chosen].runs
            while runs:
                first, end, runs = runs
                on[first:end] = True
    return profit, on


def _joins(stretches: Sequence[Stretch]) -> sparse.csr_array:
    """Return rows that are zero if each stretch is entered in the state in which the one before is left."""
    count, column = sum(len(stretch.plans) for stretch in stretches), 0
    rows, columns, signs = list[int](), list[int](), list[int]()
    index: dict[object, int] = {}
    for before, after in pairwise(stretches):
        ends = [(plan.leaves, 1) for plan in before.plans] + [(plan.enters, -1) for plan in after.plans]
        rows += [index.setdefault((after.first, state), len(index)) for state, _ in ends]
        columns += range(column, column + len(ends))
        signs += [sign for _, sign in ends]
        column += len(before.plans)
    return sparse.csr_array((signs, (rows, columns)), shape=(len(index), count), dtype=float)
