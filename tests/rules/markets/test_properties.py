"""Seeded small days, held against brute force and against the meaning of an LMP."""

import pytest

from rules.errors import InputError
from rules.markets.clearing import clear
from rules.markets.day import Commitment
from rules.markets.feasibility import faults_of
from rules.markets.network import grid_of
from tests.small_days import brute_force, random_day


@pytest.mark.parametrize("seed", range(20))
def test_a_small_day_costs_what_brute_force_finds(seed):
    day = random_day(seed)
    least = brute_force(day)
    if least is None:
        with pytest.raises(InputError, match="The day is infeasible: "):
            clear(day, gap=0)
        return
    result = clear(day, gap=0)
    assert (result.status, float(result.objective)) == ("optimal", pytest.approx(least, abs=0.011))
    assert float(sum(row.cost for row in result.schedule)) == pytest.approx(least, abs=0.011)
    assert faults_of(day, result) == []


@pytest.mark.parametrize("seed", range(4))
def test_an_lmp_is_the_cost_of_one_more_mw(seed):
    """With commitments fixed, cost is convex in load, so the price lies between the slopes on either side."""
    day, step = random_day(seed), 0.01
    result = clear(day, gap=0)
    given = tuple(
        Commitment(resource=row.resource, intervals=(row.interval,), on=row.on, configuration=row.configuration)
        for row in result.schedule
    )

    def slope(lmp, mw):
        moved = clear(random_day(seed, {(lmp.node, lmp.interval): mw}).model_copy(update={"commitments": given}))
        return float(sum(row.cost for row in moved.schedule) - sum(row.cost for row in result.schedule)) / mw

    pinned, grid = 0, grid_of(day)
    for lmp in result.lmps:
        below, above = slope(lmp, -step), slope(lmp, step)
        assert below - 0.01 <= lmp.price <= above + 0.01
        pinned += above - below < 0.01
        binding = [each for each in result.constraints if each.interval == lmp.interval]
        congestion = -sum(float(each.shadow_price) * grid.shift_factors(each)[lmp.node] for each in binding)
        assert float(lmp.congestion) == pytest.approx(congestion, abs=1e-4)
        assert lmp.price == lmp.energy + lmp.congestion + lmp.loss
    assert pinned >= 6
