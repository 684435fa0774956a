"""Figures are worked by hand from the proposal. The load pocket is the Market Surveillance Committee's example."""

from decimal import Decimal

import pytest

from tests.screening import rows, screen

NAME = "commitment-mitigation"
SUPPLIERS = {
    "A": ("-0.5", 400, 200),
    "B": ("-0.4", 400, 100),
    "C": ("-0.25", 400, 80),
    "D": ("-0.5", 160, 0),
    "E": ("-0.2", 300, 100),
    "F": ("-0.1", 200, 0),
    "G": ("0.3", 500, 500),
}
BIDS = {"start_up_bid": 15000, "proxy_start_up_cost": 8000, "start_up_opportunity_cost": 500, "pmin": 100}
BIDS |= {"minimum_load_bid": 3600, "proxy_minimum_load_cost": 2000}
HOURS = [f"2025-07-15T0{hour}:00:00-07:00" for hour in range(4)]


def unit(name, factor, available, scheduled, **more):
    figures = {"shift_factor": factor, "available_mw": available, "scheduled_mw": scheduled}
    place = {"constraint": "LINE", "market": "DAM", "interval_start": HOURS[0]}
    return {"id": name, "resource": name, "coordinator": name, "kind": "internal", **place, **figures, **more}


def line(hours=HOURS, flows=(500, 500, 500, 400), **of_a):
    return [
        unit(name, *figures, id=f"{name}{n}", interval_start=start, flow_mw=flow, limit_mw=500, net_buyer=name == "B")
        | ({**BIDS, "lmp": lmp, **of_a} if name == "A" else {})
        for n, (start, flow, lmp) in enumerate(zip(hours, flows, (20, 32, 40, 20), strict=True), 1)
        for name, figures in SUPPLIERS.items()
    ]


def pocket(count=4, **more):
    return [unit(f"U{n}", -1, 25, 18 * (n < 3), flow_mw=44, limit_mw=50, **more) for n in range(1, count + 1)]


def real_time(**running):
    shared = {"market": "FMM", "lowest_mw": 18, "pmin": 18}
    on, off = {"previous_mw": 18, "ramp_rate": 1, **running}, {"off_line": "yes", "start_up_minutes": 10}
    return [row | (on if row["scheduled_mw"] else off) for row in pocket(**shared)]


def outcome(table):
    found = rows(NAME, table)
    first = next(iter(found.values()))
    index = first["supply_index"] and pytest.approx(float(first["supply_index"]))
    return index, [name for name, row in found.items() if row["mitigated"]]


def bids_of_a(table, component, **settings):
    found = rows(NAME, table, **settings)
    return [(bid := found[f"A{n}"][f"mitigated_{component}_bid"]) and Decimal(bid) for n in range(1, 5)]


def test_a_net_buyer_is_pivotal_for_commitment_costs_and_not_for_energy():
    hour = line()[:7]
    assert outcome(hour) == (8 / 9, ["A1", "B1", "C1", "D1", "E1", "F1"])
    assert rows(NAME, hour)["G1"]["pivotal_suppliers"] == "A, B, C"
    (energy,) = screen("pivotal-suppliers", hour)["rows"]
    assert (energy["designation"], energy["fringe_supply"], energy["demand"]) == ("competitive", "240", "180")


@pytest.mark.parametrize(
    ("supposing", "start", "first_hour", "caps"),
    [
        ({}, 10500, 2500, ("$15,750.00", "$3,750.00")),
        ({"proposal_starts": "2024-01-16"}, 10500, 2500, ("$15,750.00", "$3,750.00")),
        ({"proposal_starts": "2024-01-15"}, 9300, 2200, ("$27,900.00", "$6,600.00")),
        ({"proposal_starts": "2024-01-15", "first_phase_months": 24}, 10500, 2500, ("$15,750.00", "$3,750.00")),
    ],
)
def test_bids_in_each_phase(supposing, start, first_hour, caps):
    assert bids_of_a(line(), "start_up", **supposing) == [start] * 4
    assert bids_of_a(line(), "minimum_load", **supposing) == [first_hour, 3200, 3600, 3600]
    last = rows(NAME, line(), **supposing)["A4"]
    assert (last["mitigated"], last["designation"], last["verdict"]) == (False, "not_critical", "computed")
    assert all(cap in " ".join(last["working"]) for cap in (*caps, "what-if"))


def test_caps_transitions_and_negotiated_levels():
    slack = line(flows=(1, 1, 1, 1), start_up_bid=20000)
    assert bids_of_a(slack, "start_up") == [15750] * 4
    assert bids_of_a(line(transition_bid=900, proxy_transition_cost=400), "transition") == [500] * 4
    assert bids_of_a(line(start_up_reference=12000), "start_up") == [12000] * 4
    assert bids_of_a(line(), "start_up", proposal_starts="2026-01-01") == [None] * 4


@pytest.mark.parametrize(
    "hours",
    [
        HOURS,
        [f"2025-11-02T0{clock}:00:00-0{zone}:00" for clock, zone in ((0, 7), (1, 7), (1, 8), (2, 8))],
        [f"2025-03-09T0{clock}:00:00-0{zone}:00" for clock, zone in ((0, 8), (1, 8), (3, 7), (4, 7))],
    ],
)
def test_minimum_load_is_mitigated_through_the_minimum_run_time(hours):
    table = line(hours, flows=(500, 400, 400, 400), min_run_hours=3, lmp=20)
    assert bids_of_a(table, "minimum_load") == [2500, 2500, 2500, 3600]


def test_a_bid_that_rests_on_an_unjudged_hour_is_not_given():
    table = line(flows=("", 400, 400, 400))
    assert bids_of_a(table, "start_up") == [None] * 4
    assert bids_of_a(table, "minimum_load") == [None, 3600, 3600, 3600]
    assert rows(NAME, line(lmp=""))["A1"]["missing"] == ["lmp"]


def test_a_slack_constraint_day_ahead():
    assert outcome(pocket()) == (25 / 30, ["U1", "U2"])
    assert outcome(pocket(5)) == (50 / 30, [])
    assert outcome([row | {"flow_mw": "42.4"} for row in pocket()]) == (None, [])
    assert outcome([row | {"flow_mw": 10} for row in pocket(critical_earlier="yes")]) == (None, [])


def test_a_slack_constraint_in_real_time():
    assert outcome(real_time()) == (18 / 30, ["U1", "U2"])
    assert outcome(real_time(within_minimum_run="yes")) == (43 / 30, [])
    assert outcome(real_time(must_run="yes")) == (43 / 30, [])


def test_a_later_interval_gives_a_pivotal_unit_longer_to_ramp_down():
    slow = {"ramp_rate": "0.25", "previous_mw": 25, "initial_mw": 25}  # 3.75 MW an interval, and 7 MW to its minimum
    assert outcome(real_time(**slow)) == ((25 + 21.25) / 30, [])
    second = [row | {"horizon_start": "2025-07-14T23:45:00-07:00"} for row in real_time(**slow)]
    assert outcome(second) == (18 / 30, ["U1", "U2"])


def test_exemptions_and_minimum_online_constraints():
    table = [row | {"flow_mw": "", "limit_mw": "", "shift_factor": ""} for row in pocket(minimum_online="yes")]
    table[1]["resource_type"], table[2]["kind"] = "demand_response", "virtual"
    assert outcome(table) == (None, ["U1", "U4"])
