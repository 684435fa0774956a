"""Worked examples of 39.7.2.2 and 39.7.3, on both sides of each of the tariff's thresholds."""

from datetime import date, datetime, timedelta

import pytest

from tests.screening import amended, rows, screen

YES, NO = "competitive", "non_competitive"
NOON = "2025-07-15T12:00:00-07:00"


def one(name, table):
    [row] = screen(name, table)["rows"]
    return row


def unit(name, available, scheduled=0, **cells):
    place = {"constraint": "LINE", "market": "DAM", "interval_start": NOON, "kind": "internal", "shift_factor": "-0.5"}
    figures = {"net_buyer": "no", "available_mw": available, "scheduled_mw": scheduled}
    return place | {"resource": name, "coordinator": name} | figures | cells


def day_ahead(scheduled="100", **last):
    """Counter-flow of 200, 150, 100, 30 and 20 MW. The fringe is 50 MW, and so is the demand."""
    return [unit("A", 400, scheduled), unit("B", 300), unit("C", 200), unit("D", 60), unit("E", 40) | last]


def assessed(table):
    row = one("pivotal-suppliers", table)
    return row["designation"], row["pivotal_suppliers"], row["fringe_supply"], row["pivotal_supply"], row["demand"]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (day_ahead(), (YES, "A, B, C", "50", "0", "50")),
        (day_ahead("100.02"), (NO, "A, B, C", "50", "0", "50.01")),
        (day_ahead(gas_designation="yes"), (NO, "A, B, C", "50", "0", "50")),
        (day_ahead(affiliate_group="C"), (NO, "A, B, C", "30", "0", "50")),
        (day_ahead(controlled_by="B"), (NO, "A, B, C", "30", "0", "50")),
        (day_ahead(available_mw=900), (YES, "E, A, B", "130", "0", "50")),
        (day_ahead(available_mw=900, net_buyer="yes"), (YES, "A, B, C", "480", "0", "50")),
        (day_ahead(shift_factor="0.5", scheduled_mw=40), (NO, "A, B, C", "30", "0", "50")),
        (day_ahead(kind="external", scheduled_mw=40), (NO, "A, B, C", "30", "0", "50")),
        (day_ahead(kind="virtual", scheduled_mw=10, available_mw=None), (NO, "A, B, C", "35", "0", "55")),
        (day_ahead(scheduled_mw=-40), (YES, "A, B, C", "50", "0", "50")),
    ],
)
def test_the_day_ahead_test(table, expected):
    assert assessed(table) == expected


def test_affiliates_and_what_they_control_are_one_portfolio():
    small = [unit("D", 90, affiliate_group="G"), unit("E", 90, affiliate_group="G"), unit("F", 30, controlled_by="E")]
    assert assessed([*day_ahead()[:3], *small]) == (YES, "A, B, G", "100", "0", "50")  # G has 105 MW, and C 100


def real_time(market, scheduled=0, **last):
    """In the FMM, A to D can move 60, 45, 30 and 15 MW each way from 100 MW. D is the largest, but the slowest."""
    common = {"market": market, "lowest_mw": 20, "previous_mw": 100}
    table = [unit(name, 200, ramp_rate=rate, **common) for name, rate in zip("ABC", (4, 3, 2), strict=True)]
    table[0]["scheduled_mw"] = scheduled
    return [*table, unit("D", 900, ramp_rate=1, **common) | last]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (real_time("FMM", 280), (YES, "A, B, C", "57.5", "82.5", "140")),  # 115 / 2, and (40 + 55 + 70) / 2
        (real_time("FMM", "280.02"), (NO, "A, B, C", "57.5", "82.5", "140.01")),
        (real_time("RTD"), (YES, "A, B, C", "52.5", "127.5", "0")),  # 105 / 2, and (80 + 85 + 90) / 2
        (real_time("FMM", ramp_rate=99), (YES, "D, A, B", "65", "57.5", "0")),  # D stops at 20 MW
        # Storage that is charging gives no counter-flow, whether it is in the fringe or pivotal.
        (real_time("FMM", 165, lowest_mw=-90, previous_mw=-50), (YES, "A, B, C", "0", "82.5", "82.5")),
        (real_time("FMM", 95, lowest_mw=-90, ramp_rate=99), (YES, "D, A, B", "65", "47.5", "47.5")),
        (real_time("FMM", kind="virtual", scheduled_mw=50), (YES, "A, B, C", "0", "82.5", "0")),
    ],
)
def test_the_real_time_test(table, expected):
    assert assessed(table) == expected


@pytest.mark.parametrize(("market", "minutes"), [("FMM", 15), ("HASP", 60)])
def test_a_short_start_units_pmin_can_be_withheld(market, minutes):
    off = {"off_line": "yes", "available_mw": 70, "lowest_mw": 50, "pmin": 50}  # 70 MW with its PMin, against C's 60
    assert assessed(real_time(market, start_up_minutes=minutes, **off))[1:4] == ("A, B, D", "65", "47.5")
    assert assessed(real_time(market, start_up_minutes=minutes + 1, **off))[1:4] == ("A, B, C", "0", "82.5")


def with_two_off_line(scheduled=150, **cells):
    """A to C can each withhold 300 MW. D and E are off-line, with a PMin of 20 MW, and ramp 1 MW a minute."""
    common = {"market": "RTD", "shift_factor": -1}
    running = {"lowest_mw": 0, "previous_mw": 150, "ramp_rate": 30}
    off = {"off_line": "yes", "lowest_mw": 20, "ramp_rate": 1, "start_up_minutes": 60, "pmin": 20} | cells
    table = [unit(name, 400, **common, **running) for name in "ABC"] + [unit(n, 250, **common | off) for n in "DE"]
    table[0]["scheduled_mw"] = scheduled
    return table


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (with_two_off_line(), (NO, "A, B, C", "50", "0", "150")),  # 20 MW, and 5 minutes' ramp
        (with_two_off_line(50), (YES, "A, B, C", "50", "0", "50")),
        (with_two_off_line(ramp_rate=99), (YES, "A, B, C", "500", "0", "150")),  # no more than they bid
        (with_two_off_line(available_mw=900), (NO, "A, B, C", "50", "0", "150")),  # too slow to be pivotal
        ([row | {"market": "HASP"} for row in with_two_off_line()], (NO, "A, B, C", "70", "0", "150")),
    ],
)
def test_an_off_line_unit_is_held_to_its_ramp_rate(table, expected):
    assert assessed(table) == expected


def test_the_other_reading_leaves_pmin_out_of_the_fringe():
    [row] = screen("pivotal-suppliers", with_two_off_line(), off_line_capacity="ramp_only")["rows"]
    assert row["fringe_supply"] == "10"


def test_a_pack_without_that_reading_keeps_its_formula():
    older = amended("competitive_paths", ("  off_line_capacity:", "  # off_line_capacity:"))
    assert screen("pivotal-suppliers", with_two_off_line(), older)["rows"][0]["fringe_supply"] == "500"


@pytest.mark.parametrize(("demand", "designation"), [(40, YES), (41, None), (500, None), (501, NO)])
def test_a_blank_ramp_rate_matters_only_if_it_could_decide(demand, designation):
    row = one("pivotal-suppliers", with_two_off_line(demand, ramp_rate=None))
    assert (row["designation"], row["missing"]) == (designation, [] if designation else ["ramp_rate"])


def test_a_unit_at_zero_below_its_bid_must_say_whether_it_was_off_line():
    row = one("pivotal-suppliers", with_two_off_line(off_line=None, previous_mw=0))
    assert (row["verdict"], row["missing"]) == ("not_judged", ["off_line"])


def test_minimum_load_cannot_be_withheld():
    assert assessed(real_time("FMM", ramp_rate=99, pmin=60))[3] == "77.5"  # (60 + 40 + 55) / 2


def test_a_control_agreement_does_not_move_a_virtual_award():
    table = day_ahead(kind="virtual", scheduled_mw=10, controlled_by="B")
    assert assessed(table)[2] == "35"


def test_a_table_with_no_counter_flow_does_not_contradict_caiso():
    table = [row | {"shift_factor": "0.5", "caiso_designation": NO} for row in day_ahead()]
    assert one("pivotal-suppliers", table)["verdict"] == "not_judged"


def test_each_scenario_is_tested_and_compared_by_itself():
    upward = [row | {"scenario": "upward"} for row in real_time("FMM", 300)]
    found = rows("pivotal-suppliers", [row | {"caiso_designation": YES} for row in real_time("FMM") + upward])
    assert [row["verdict"] for row in found.values()] == ["compliant", "difference"]


@pytest.mark.parametrize("blank", ["shift_factor", "available_mw", "net_buyer", "constraint", "interval_start"])
def test_one_blank_leaves_the_constraint_not_judged(blank):
    table = day_ahead("0", caiso_designation=YES, **{blank: None})
    for order in (table, table[::-1]):
        found = screen("pivotal-suppliers", order)["rows"]
        assert {(row["verdict"], *row["missing"]) for row in found} == {("not_judged", blank)}


def test_a_row_of_another_interval_casts_no_doubt():
    stray = unit("F", 10, constraint=None, interval_start="2025-07-15T13:00:00-07:00")
    found = screen("pivotal-suppliers", [*day_ahead(), stray])["rows"]
    assert [row["verdict"] for row in found] == ["computed", "not_judged"]


@pytest.mark.parametrize(
    ("last", "cause"),
    [({"resource": "A"}, "A is listed more than once"), ({"coordinator": "A", "net_buyer": "yes"}, "for net_buyer")],
)
def test_rows_that_contradict_each_other(last, cause):
    row = one("pivotal-suppliers", day_ahead(**last))
    assert row["verdict"] == "not_judged"
    assert cause in row["working"][0]


def run(first, last, demand, supply, **cells):
    days = {"portfolio": "G", "physical_resources": "yes", "trading_day": first, "through": last}
    return days | {"measured_demand": demand, "supply": supply} | cells


@pytest.mark.parametrize(("supply", "buyer", "average"), [("1000", False, "0"), ("996.35", True, "0.01")])
def test_a_net_buyer_has_a_positive_average(supply, buyer, average):
    year = ("2024-06-01", "2025-05-31")
    older = run("2024-05-31", None, 9999, 0, coordinator="SC1")
    row = one("net-buyers", [older, run(*year, 1000, 0, coordinator="SC1"), run(*year, 0, supply, coordinator="SC2")])
    assert (row["net_buyer"], row["daily_net_demand"]) == (buyer, average)


def test_demand_signed_as_in_settlements_is_not_judged():
    row = one("net-buyers", [run("2024-06-01", "2025-05-31", -1000, 10, caiso_net_buyer="yes")])
    assert row["verdict"] == "not_judged"


def test_a_leap_year_given_by_the_day():
    table = [run(date(2023, 3, 1) + timedelta(days), None, 5, 3) for days in range(366)]
    assert one("net-buyers", table)["daily_net_demand"] == "2"
    assert "no row for Mar 1, 2023" in one("net-buyers", table[1:])["working"][0]
    assert "more than one row for Mar 1, 2023" in one("net-buyers", [*table, table[0]])["working"][0]


def test_a_participant_with_no_physical_resources_is_a_net_seller():
    row = one("net-buyers", [run("2025-05-31", None, 50, 0, physical_resources="no", caiso_net_buyer="yes")])
    assert (row["net_buyer"], row["verdict"]) == (False, "difference")


def hours(competitive, failed, market="DAM", path="no", first=NOON, **cells):
    usually = {"constraint": "LINE", "path_15_or_26": path, "market": market, "data_through": "2025-07-31"} | cells
    return [
        usually | {"interval_start": (datetime.fromisoformat(first) + timedelta(hours=n)).isoformat(), "outcome": found}
        for n, found in enumerate([YES] * competitive + [NO] * failed)
    ]


@pytest.mark.parametrize(
    ("table", "designation", "section"),
    [
        (hours(10, 0), YES, "39.7.3.1"),
        (hours(9, 0), NO, "39.7.3.1"),
        (hours(9, 3, "RTM"), YES, "39.7.3.2"),
        (hours(14, 5, "RTM"), NO, "39.7.3.2"),
        (hours(10, 0, sufficient_data="no"), NO, "39.7.3.1"),
        (hours(0, 9, path="yes"), YES, "39.7.3.3"),
        (hours(0, 10, path="yes"), NO, "39.7.3.3"),
        (hours(9, 3, "RTM", "yes"), YES, "39.7.3.4"),
        (hours(14, 5, "RTM", "yes"), NO, "39.7.3.4"),
        (hours(0, 10, path="yes", sufficient_data="no"), YES, "39.7.3.3"),
        (hours(10, 0, first="2025-06-02T00:00:00-07:00"), YES, "39.7.3.1"),  # the first of the sixty days
        (hours(10, 0, first="2025-06-01T23:00:00-07:00"), NO, "39.7.3.1"),
        (hours(10, 0, first="2025-06-01T23:00:00-07:00", days_without_data=1), YES, "39.7.3.1"),
        (hours(10, 0, first="2025-07-31T15:00:00-07:00"), NO, "39.7.3.1"),  # the last hour is too late
        (hours(10, 0, first="2025-11-02T00:00:00-07:00", data_through="2025-11-02"), YES, "39.7.3.1"),
    ],
)
def test_default_designations(table, designation, section):
    row = one("default-paths", table)
    assert (row["designation"], row["section"]) == (designation, section)


def test_one_interval_decides_a_real_time_hour():
    quarters = hours(0, 3, "RTM", first="2025-07-15T12:45:00-07:00")
    idle = hours(1, 0, "RTM", first="2025-07-20T12:00:00-07:00")[0] | {"outcome": "not_binding"}
    row = one("default-paths", [*hours(10, 0, "RTM"), *quarters, idle])
    assert (row["designation"], row["congested_hours"], row["competitive_percent"]) == (NO, 10, "70")


@pytest.mark.parametrize(("days", "verdict"), [(7, "compliant"), (8, "difference")])
def test_designations_are_updated_weekly(days, verdict):
    assert one("default-paths", hours(10, 0, days_since_update=days, caiso_designation=YES))["verdict"] == verdict


def test_a_blank_outcome_is_not_a_lack_of_data():
    table = hours(11, 0, path="yes", caiso_designation=YES)
    row = one("default-paths", [*table[1:], table[0] | {"outcome": None}])
    assert (row["verdict"], row["missing"], row["designation"]) == ("not_judged", ["outcome"], None)
