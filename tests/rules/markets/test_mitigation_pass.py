"""Half of the load is in a pocket behind a 60 MW line, so its shift factor is -0.5 and it needs 40 MW of its own.

With $20 outside and $80 inside, the shadow price is $60. It adds $30 inside, where the Competitive LMP is $50.
"""

from decimal import Decimal

import pytest

from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import Amended, shipped
from rules.markets.day import MarketDay
from rules.markets.feasibility import faults_of
from rules.markets.levels import lowered
from rules.markets.mitigation import Run, mitigate
from rules.markets.resources import Segment
from rules.markets.runs import run_market


def unit(name="LOCAL", price=80, default=35, node="IN", pmax=100, **more):
    bid = {"energy": [{"to_mw": pmax, "price": price}]}
    bid["default_energy_bid"] = [{"to_mw": pmax, "price": default}] if default else []
    return {"id": name, "node": node, "pmax": pmax, "bids": [bid], "initial": {"on": True}, "must_run": True} | more


def pocket(*local, **more):
    line = {"id": "LINE", "from_node": "OUT", "to_node": "IN", "reactance": 0.1, "limit_mw": 60}
    day = {
        "intervals": [{}, {}],
        "network": {"nodes": [{"id": "OUT"}, {"id": "IN"}], "branches": [line]},
        "loads": [{"node": "OUT", "mw": 100}, {"node": "IN", "mw": [100, 50]}],
        "resources": [unit("FAR", 20, 5, "OUT", 300), *local],
    }
    return MarketDay.model_validate(day | more)


def price_inside(run):
    return next(each.price for each in run.result.lmps if (each.node, each.interval) == ("IN", 1))


@pytest.mark.parametrize(("default", "level"), [(35, "50.01"), (65, "65")])
def test_a_bid_falls_to_the_greater_of_its_default_and_the_competitive_lmp(default, level):
    day = pocket(unit(default=default))
    run = run_market(day)
    (tested,), (bid,) = run.mitigation.designations, run.mitigation.energy_bids
    assert (tested.interval, tested.designation, tested.supply_mw, tested.demand_mw) == (1, "non_competitive", 0, 20)
    assert (bid.resource, bid.interval, bid.lmp, bid.non_competitive_congestion) == ("LOCAL", 1, 80, 30)
    assert price_inside(run) == Decimal(level)
    assert run.cleared(day).resources[1].bid_in(2).energy[0].price == 80
    assert faults_of(run.cleared(day), run.result) == []
    assert Run.model_validate_json(run.model_dump_json()) == run


def rivals(count=4, **each):
    return [unit(f"U{n}", 80 + n, **each) for n in range(count)]


@pytest.mark.parametrize(
    ("local", "designation"),
    [
        (rivals(3), "non_competitive"),
        (rivals(4), "competitive"),
        (rivals(4, owner="ONE"), "non_competitive"),
        ([unit(f"U{n}", 80 + n, owner=f"SC{n}", portfolio="GROUP") for n in range(4)], "non_competitive"),
        ([*rivals(3), unit("BUYER", 90, net_buyer=True)], "competitive"),
        ([*rivals(3), unit("IMPORT", 90, kind="import")], "non_competitive"),
        ([*rivals(3), unit("DERATED", 90, upper_mw=40)], "competitive"),
        ([*rivals(3), unit("DERATED", 90, upper_mw=39)], "non_competitive"),
    ],
)
def test_the_fringe_must_meet_the_demand_for_counter_flow(local, designation):
    run = run_market(pocket(*local))
    assert [each.designation for each in run.mitigation.designations] == [designation]
    assert price_inside(run) == (80 if designation == "competitive" else Decimal("50.01"))


def test_a_resource_that_is_out_is_no_part_of_the_fringe():
    run = run_market(pocket(*rivals(4), outages=[{"resource": "U3"}]))
    assert run.mitigation.designations[0].designation == "non_competitive"


@pytest.mark.parametrize("kind", ["hybrid", "demand_response", "participating_load", "virtual"])
def test_an_exempt_bid_stands_and_needs_no_default(kind):
    run = run_market(pocket(unit(kind=kind, default=None)))
    assert (run.mitigation.energy_bids, run.mitigation.not_judged, price_inside(run)) == ((), (), 80)


@pytest.mark.parametrize(("pmax", "mitigated"), [("4.99", ["LOCAL"]), ("5", ["LOCAL", "STORE"])])
def test_storage_under_five_mw_is_exempt(pmax, mitigated):
    run = run_market(pocket(unit(), unit("STORE", 90, pmax=pmax, storage={"max_mwh": 9, "initial_mwh": 9})))
    assert [each.resource for each in run.mitigation.energy_bids] == mitigated


@pytest.mark.parametrize(
    ("day", "said"),
    [
        (pocket(unit(default=None)), "The bid of LOCAL was not judged in interval 1. It is above the Competitive LMP"),
        (pocket(unit(), trading_day="2022-06-01"), "The bid of LOCAL was not judged in interval 1."),
        (
            pocket(unit(initial={}), market="RTM"),
            "The constraint LINE was not judged in interval 1. Give start_up_minutes for LOCAL.",
        ),
    ],
)
def test_what_cannot_be_judged_is_named_and_stands(day, said):
    run = run_market(day)
    assert [each[: len(said)] for each in run.mitigation.not_judged] == [said]
    assert price_inside(run) == 80


@pytest.mark.parametrize(("ramp", "designation"), [(0.5, "non_competitive"), (8, "competitive")])
def test_in_real_time_the_fringe_is_held_to_its_ramp(ramp, designation):
    fringe = unit("FRINGE", 99, ramp_up=ramp, initial={"on": True, "mw": 0})
    run = run_market(pocket(*rivals(3), fringe, market="RTM", intervals=[{"minutes": 5}] * 2))
    assert (run.mitigation.designations[0].designation, run.mitigation.designations[0].supply_mw) == (
        designation,
        Decimal(ramp * 5 / 2),
    )


def test_shift_factors_that_do_not_explain_the_price_mitigate_nothing():
    day = pocket(unit())
    found = mitigate(day, run_market(day, mitigation=False).result, lambda _: {"IN": -1.0})
    assert found.energy_bids == ()
    assert found.not_judged[0].startswith("The price at IN was not judged in interval 1.")


def steps(*rows):
    return tuple(Segment(**dict(zip(("to_mw", "price", "slope"), row, strict=False))) for row in rows)


@pytest.mark.parametrize(
    ("curve", "ceiling", "expected"),
    [
        (steps((50, 20), (100, 90)), steps((70, 40), (80, 60)), steps((50, 20), (70, 40), (100, 60))),
        (steps((100, 20, 1)), steps((100, 50)), steps((40, 20, 1), (100, 50))),
        (steps((100, 20)), steps((30, 25), (60, 40)), steps((100, 20))),
    ],
)
def test_a_curve_is_held_under_its_ceiling(curve, ceiling, expected):
    assert lowered(curve, Decimal(10), ceiling) == expected


@pytest.mark.parametrize(("trigger", "price"), [("29.99", "50.01"), ("30", "80")])
def test_the_trigger_is_the_packs(trigger, price):
    text = shipped().versions("market_parameters")[-1].source.text
    text = text.replace("trigger: {type: money, value: 0,", f"trigger: {{type: money, value: {trigger},")
    library = Amended(shipped(), {"market_parameters": lambda: [Pack.load(Source("amended.yaml", text))]})
    assert price_inside(run_market(pocket(unit()), library=library)) == Decimal(price)
