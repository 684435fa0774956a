"""The public test systems, against published figures and those that three other tools agree on."""

import json

import numpy as np
import pytest

from benchmarks.market_days import with_commitment
from rules.files.source import Source
from rules.markets.clearing import clear
from rules.markets.reading import read_day


@pytest.fixture
def markets(real_data):
    return real_data.parent / "markets"


@pytest.mark.parametrize("convention", ["matpower", "powermodels"])
@pytest.mark.parametrize("case", ["case5_pjm", "case118_ieee", "case240_pserc", "case2000_goc"])
def test_dispatch_matches_under_both_conventions(markets, case, convention):
    results = json.loads((markets / f"pglib-opf/{case}.expected.json").read_text())["results"]
    (expected,) = (each for each in results if (each["convention"], each["costs"]) == (convention, "as in the file"))
    result = clear(read_day(Source.read(markets / f"pglib-opf/pglib_opf_{case}.m"), convention=convention))
    assert (result.status, result.bound) == ("optimal", result.objective)
    assert float(result.objective) == pytest.approx(expected["objective"], abs=0.006)
    assert {lmp.node: float(lmp.price) for lmp in result.lmps} == pytest.approx(expected["lmp"], abs=2e-5)


def test_the_published_commitment_optimum_is_reached(markets):
    result = clear(read_day(Source.read(markets / "egret/test_case_1_pglib.json")), gap=0)
    assert (result.status, str(result.objective), str(result.bound)) == ("optimal", "4201915.02", "4201915.02")


def test_a_run_that_is_stopped_gives_its_gap_and_is_not_optimal(markets):
    day, seen = read_day(Source.read(markets / "pglib-uc/rts_gmlc_2020-07-06.json"), hours=24), []
    result = clear(day, gap=0, progress=lambda now: seen.append(now) or now.incumbent is not None)
    assert (result.status, result.gap > 0, seen[0].incumbent) == ("stopped", True, None)
    assert float(result.bound) < 2_061_919.11 <= float(result.objective) < 2_061_919.11 * 1.01


def test_commitment_on_case118_withstands_every_contingency(markets):
    """The evening peak. Flows are worked out again with each branch taken out in turn."""
    case = read_day(Source.read(markets / "pglib-opf/pglib_opf_case118_ieee.m"))
    day = with_commitment(case, slice(13, 17)).model_copy(update={"penalties": False})
    result = clear(day, gap=0.01)
    assert result.status != "stopped"
    assert any(each.contingency and each.shadow_price for each in result.constraints)
    assert {row.on for row in result.schedule} == {True, False}
    index, branches = {node.id: n for n, node in enumerate(day.network.nodes)}, day.network.branches
    nodes = {resource.id: index[resource.node] for resource in day.resources}
    injections, incidence = np.zeros((len(index), 4)), np.zeros((len(branches), len(index)))
    for row in result.schedule:
        injections[nodes[row.resource], row.interval - 1] += float(row.mw)
    for load in day.loads:
        injections[index[load.node]] -= np.array(load.mw, float)
    for n, branch in enumerate(branches):
        incidence[n, [index[branch.from_node], index[branch.to_node]]] = 1, -1
    radial = [name.removeprefix("loss of ") for name in result.notes[0].partition(": ")[2].rstrip(".").split(", ")]
    assert len(radial) == 9
    for lost in [None, *(branch for branch in branches if branch.id not in radial)]:
        by_angle = np.array([(branch is not lost) / branch.reactance for branch in branches])[:, None] * incidence
        flows = by_angle[:, 1:] @ np.linalg.solve((incidence.T @ by_angle)[1:, 1:], injections[1:])
        limits = np.array([branch.emergency_limit_mw if lost else branch.limit_mw for branch in branches], float)
        assert (abs(flows) <= limits[:, None] + 1e-3).all()
