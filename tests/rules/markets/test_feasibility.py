from decimal import Decimal

import numpy as np
import pytest

from rules.errors import InputError
from rules.markets.clearing import clear
from rules.markets.day import MarketDay
from rules.markets.feasibility import faults_of
from rules.markets.runs import run_market
from tests.rules.markets.tangled_days import NODES, tangled_day


def flow_by_angles(day, result, constraint):
    """Solve the network afresh without its lost branches, sharing nothing with the product's shift factors."""
    n = constraint.interval
    lost = {each.branch for each in day.outages if n in each.intervals}
    lost.update(*(each.branches for each in day.network.contingencies if each.id == constraint.contingency))
    load = np.array([float(each.load_mw) for each in result.lmps if each.interval == n])
    net = -load
    for resource, row in zip(day.resources, (row for row in result.schedule if row.interval == n), strict=True):
        net[NODES.index(resource.node)] += float(row.mw)
    net -= net.sum() * load / load.sum()
    live = [each for each in day.network.branches if each.id not in lost]
    ends = np.array([[(node == each.from_node) - (node == each.to_node) for node in NODES] for each in live])
    by_angle, shifts = ends / [[each.reactance] for each in live], np.array([each.shift_mw for each in live])
    flows = by_angle @ np.linalg.pinv(ends.T @ by_angle) @ (net - ends.T @ shifts) + shifts
    return abs(flows[[each.id for each in live].index(constraint.branch)])


def test_every_cleared_day_is_feasible_and_costs_what_it_says():
    cleared = mitigated = flows = 0
    for seed in range(40):
        day = tangled_day(seed)
        try:
            run = run_market(day)
        except InputError:
            continue
        assert faults_of(run.cleared(day), run.result) == [], seed
        for each in run.result.constraints:
            assert flow_by_angles(day, run.result, each) == pytest.approx(abs(float(each.physical_flow_mw)), abs=1e-3)
        cleared, mitigated = cleared + 1, mitigated + bool(run.mitigation.energy_bids)
        flows += len(run.result.constraints)
    assert cleared > 30
    assert min(mitigated, flows) > 2


def bid(pmax, price, **more):
    return [{"energy": [{"to_mw": pmax, "price": price}]} | more]


def raw_day():
    """GAS gives 20, 60, 0 and 20 MW, with 5 MW of spin in interval 2. PLANT gives 10, 10, 10 and 30 MW."""
    stages = [{"id": "LOW", "pmin": 10, "pmax": 10, "bids": [{}]}, {"id": "HIGH", "pmin": 30, "pmax": 30, "bids": [{}]}]
    gas = {"id": "GAS", "node": "A", "pmin": 10, "pmax": 100, "reserves": [{"service": "spinning_reserve", "mw": 5}]}
    store = {"id": "STORE", "node": "A", "pmin": -5, "pmax": 5, "storage": {"max_mwh": 5, "initial_mwh": 5}}
    return {
        "intervals": [{}] * 4,
        "penalties": False,
        "network": {
            "nodes": [{"id": "A"}, {"id": "B"}],
            "branches": [{"id": name, "from_node": "A", "to_node": "B", "reactance": 1} for name in ("L1", "L2")],
            "contingencies": [{"id": "LOSE", "branches": ["L2"]}],
        },
        "loads": [{"node": "B", "mw": [30, 75, 10, 50]}],
        "reserves": [{"service": "spinning_reserve", "mw": [0, 5, 0, 0]}],
        "resources": [
            gas | {"bids": bid(100, 30, minimum_load_cost=400, start_up=[{"cost": 50}])},
            {"id": "PLANT", "node": "A", "pmin": 10, "pmax": 30, "configurations": stages}
            | {"transitions": [{"from_configuration": "LOW", "to_configuration": "HIGH", "cost": 7}]},
            store | {"bids": [{"intervals": [2], "energy": [{"to_mw": 5, "price": 1}]}], "lower_mw": 0},
        ],
        "commitments": [
            {"resource": "PLANT", "intervals": [1, 2, 3], "configuration": "LOW"},
            {"resource": "PLANT", "intervals": [4], "configuration": "HIGH"},
        ],
    }


@pytest.fixture(scope="module")
def result():
    cleared = clear(MarketDay.model_validate(raw_day()), gap=0)
    assert [row.mw for row in cleared.schedule] == [20, 60, 0, 20, 10, 10, 10, 30, 0, 5, 0, 0]
    assert faults_of(MarketDay.model_validate(raw_day()), cleared) == []
    return cleared


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("resources.0.upper_mw", 62, "2, GAS is at 65 MW with any upward reserves, above the 62 MW that it offers"),
        ("resources.0.lower_mw", 25, "1, GAS is at 20 MW after any downward reserve, below its lower limit of 25 MW"),
        ("resources.0.ramp_up", 0.5, "2, GAS ramps up by 45 MW, and can reach only 30 MW"),
        ("resources.0.ramp_down", 0.5, "3, GAS ramps down by 50 MW, and can reach only 30 MW"),
        ("resources.0.start_up_mw", 15, "1, GAS starts at 20 MW, above its limit of 15 MW"),
        ("resources.0.shut_down_mw", 60, "3, GAS shuts down at 65 MW, above its limit of 60 MW"),
        ("resources.0.min_up_hours", 2.5, "3, GAS shuts down within its minimum up time of 2.5 h"),
        ("resources.0.min_down_hours", 2, "4, GAS starts within its minimum down time of 2 h"),
        ("resources.0.must_run", True, "3, GAS is off while it must run"),
        ("resources.0.self_schedule", [25, 0, 0, 0], "1, GAS is at 20 MW, below its self-schedule of 25 MW"),
        ("resources.0.reserves.0.mw", 4, "2, GAS holds 5 MW of spinning reserve, and can give 4 MW"),
        ("resources.0.bids.0.intervals", [1, 2], "4, GAS is on with no bid"),
        (
            "resources.0.bids.0.minimum_load_cost",
            401,
            "1, the minimum load cost of GAS is $401.00 at its bids, not $400.00",
        ),
        ("resources.0.bids.0.start_up.0.cost", 60, "4, the start-up cost of GAS is $60.00 at its bids, not $50.00"),
        ("resources.0.bids.0.energy.0.price", 31, "2, the energy cost of GAS is $1,550.00 at its bids, not $1,500.00"),
        ("resources.1.transitions", [], "4, PLANT moves from LOW to HIGH, which is not a listed transition"),
        (
            "resources.1.configurations.0.startable",
            False,
            "1, PLANT starts in configuration LOW, which is not startable",
        ),
        ("resources.1.configurations.0.min_up_hours", 4, "4, PLANT leaves LOW within its minimum up time of 4 h"),
        ("resources.2.storage.final_mwh", 1, "4, STORE would hold 0 MWh, outside 1 MWh to 5 MWh"),
        ("resources.2.storage.initial_mwh", 4, "1, STORE would hold 4 MWh, which is not what the schedule says"),
        ("commitments.1.configuration", "LOW", "4, PLANT does not keep its given commitment"),
        ("outages", [{"resource": "GAS", "intervals": [4]}], "4, GAS is on while it is out of service"),
        ("outages", [{"branch": "L1"}, {"branch": "L2"}], "1, supply in the island of B falls short of load by 30 MW"),
        ("loads.0.mw", [30, 75, 9, 50], "3, supply exceeds load by 1 MW"),
        ("reserves.0.mw", 5, "1, spinning reserve is short by 5 MW"),
        ("network.branches.0.limit_mw", 70, "2, L1 carries 75 MW after LOSE, above its limit of 70 MW"),
    ],
)
def test_each_limit_that_a_schedule_breaks_is_named(result, path, value, said):
    day = place = raw_day()
    *parents, last = (int(part) if part.isdigit() else part for part in path.split("."))
    for part in parents:
        place = place[part]
    place[last] = value
    assert f"In interval {said}." in faults_of(MarketDay.model_validate(day), result)


def test_a_result_that_was_altered_is_named(result):
    def faults(**changes):
        return faults_of(MarketDay.model_validate(raw_day()), result.model_copy(update=changes))

    # Two starts, three hours at minimum load, 70 MWh above it, a transition and 5 MWh from the store.
    assert "The schedule costs $3,412.00 at the day's bids, not $3,411.00." in faults(objective=Decimal(3411))
    assert faults(schedule=result.schedule[1:]) == ["The schedule has 0 rows for GAS in interval 1."]
    assert faults(bound=Decimal(3000)) == ["The result is called optimal, but has a gap."]
    assert faults(penalty_cost=Decimal(1)) == ["The relaxations cost $0.00, not $1.00."]
