"""A pocket has 80 MW of load behind a 50 MW line. Two units run at their PMin of 18 MW, which leaves the line at 44.

The rest of the system is so large that the pocket's shift factor is nearly -1, so the index is nearly 25/30.
"""

from io import StringIO

import pytest
from django.core.management import call_command

from rules.markets.day import MarketDay
from rules.markets.feasibility import faults_of
from rules.markets.mitigation import Run
from rules.markets.runs import run_market

ONE_INTERVAL = [{"node": "OUT", "mw": 80_000}, {"node": "IN", "mw": 80}]


def unit(n, **more):
    bid = {"start_up": [{"cost": 1800 + n}], "minimum_load_cost": 1400 + n, "energy": [{"to_mw": 25, "price": 500}]}
    costs = {"proxy_start_up_cost": 1000, "proxy_minimum_load_cost": 800, "start_up_minutes": 10}
    return {"id": f"U{n}", "node": "IN", "pmin": 18, "pmax": 25, "bids": [bid], **costs, **more}


def pocket(units, **more):
    far = {"id": "FAR", "node": "OUT", "pmax": 10**5, "bids": [{"energy": [{"to_mw": 10**5, "price": 20}]}]}
    line = {"id": "LINE", "from_node": "OUT", "to_node": "IN", "reactance": 0.1, "limit_mw": 50}
    day = {
        "intervals": [{}, {}],
        "network": {"nodes": [{"id": "OUT"}, {"id": "IN"}], "branches": [line]},
        "loads": [{"node": "OUT", "mw": 80_000}, {"node": "IN", "mw": [80, 30]}],
        "resources": [far | {"initial": {"on": True}}, *units],
    }
    return MarketDay.model_validate(day | more)


def what_if(day, phase="first"):
    run = run_market(day, commitment_phase=phase, gap=0)
    assert faults_of(run.cleared(day), run.result) == []
    assert Run.model_validate_json(run.model_dump_json()) == run
    return run.mitigation.commitment, run.result


def lowered(found):
    return {(each.resource, each.component, each.intervals): each.after for each in found.bids}


def test_it_is_off_unless_asked_for():
    assert run_market(pocket([unit(n) for n in (1, 2, 3, 4)])).mitigation.commitment is None


@pytest.mark.parametrize(("phase", "start", "hour"), [("first", 1250, 1000), ("later", 1100, 880)])
def test_the_units_that_left_the_line_slack_are_mitigated(phase, start, hour):
    found, result = what_if(pocket([unit(n) for n in (1, 2, 3, 4)]), phase)
    (tested,) = found.constraints
    assert (tested.interval, tested.designation, tested.failed) == (1, "non_competitive", ("U1", "U2"))
    assert float(tested.supply_index) == pytest.approx(25 / 30, abs=0.001)
    expected = {(name, "start_up", (1, 2)): start for name in tested.failed}
    assert lowered(found) == expected | {(name, "minimum_load", (1,)): hour for name in tested.failed}
    assert result.objective == 2 * (start + hour) + 20 * (160_000 + 44 + 30)


def test_the_command_takes_a_phase(tmp_path):
    (path := tmp_path / "day.json").write_text(pocket([unit(n) for n in (1, 2, 3, 4)]).model_dump_json())
    call_command("clear", path, "--commitment-mitigation", "later", "--gap", "0", stdout=(out := StringIO()))
    assert all(text in out.getvalue() for text in ("$1,100.00", "$880.00", "This is a what-if"))


def test_with_a_fifth_owner_only_the_cap_applies():
    found, _ = what_if(pocket([*(unit(n) for n in (1, 2, 3, 4)), unit(100)]))
    assert [each.designation for each in found.constraints] == ["competitive"]
    assert lowered(found) == {("U100", "start_up", (1, 2)): 1875}


def test_a_bid_with_no_proxy_cost_stands_and_is_named():
    found, _ = what_if(pocket([unit(1, proxy_start_up_cost=None), unit(2)]))
    assert ("U1", "start_up", (1, 2)) not in lowered(found)
    assert found.not_judged == ("With no usable proxy cost, these start up bids stand: U1.",)


def test_a_transition_is_mitigated():
    stages = [unit(1) | {"id": "A"}, unit(1) | {"id": "B", "pmin": 36, "pmax": 50, "startable": False}]
    stages = [{k: v for k, v in each.items() if k not in ("node", "start_up_minutes")} for each in stages]
    stages[1]["bids"] = [{"minimum_load_cost": 900}]
    move = {"from_configuration": "A", "to_configuration": "B", "cost": 700, "proxy_cost": 400}
    plant = {"id": "PLANT", "node": "IN", "pmin": 18, "pmax": 50, "configurations": stages, "transitions": [move]}
    plant["initial"] = {"on": True, "configuration": "A"}
    found, result = what_if(pocket([plant], intervals=[{}], loads=ONE_INTERVAL))
    assert lowered(found)["PLANT", "transition", (1,)] == result.schedule[-1].transition_cost == 500


@pytest.mark.parametrize(("hours_on", "index"), [(2, 18 / 30), (1, 43 / 30)])
def test_in_real_time_a_unit_within_its_minimum_run_cannot_withhold_it(hours_on, index):
    running = {"initial": {"on": True, "mw": 18, "hours": hours_on}, "ramp_up": 1, "ramp_down": 1, "min_up_hours": 2}
    units = [unit(1, **running), unit(2, **running), unit(3), unit(4)]
    found, _ = what_if(pocket(units, market="RTM", intervals=[{"minutes": 15}], loads=ONE_INTERVAL))
    assert float(found.constraints[0].supply_index) == pytest.approx(index, abs=0.002)
