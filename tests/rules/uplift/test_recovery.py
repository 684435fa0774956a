"""An hour at Minimum Load costs $2,400 and earns $1,500 at $30, so it is $900 short. A start adds $3,600."""

import random
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from rules.files.source import PlacedError, Source
from tests.screening import rows, sample
from tests.uplift import B1, BIDS, hours, worked

OFF = {"mw": "0"}


def paid(*intervals, **changes):
    return tuple(each and Decimal(each) for each in worked(*intervals, **changes)["uplift"].values())


def column(result, name):
    return [Decimal(each[name]) for each in result["intervals"]]


def test_the_day_is_netted_before_it_is_floored():
    result = worked(B1)
    assert result["uplift"] == {"day_ahead": "2100.00", "real_time": "0.00"}
    assert column(result, "start_up") == [1200] * 3
    assert column(result, "energy") == [0, 2200, 1200]
    assert column(result, "net") == [2100, -1200, 1200]
    assert any("only then floored" in reading for reading in result["readings"])


def test_a_file_may_name_the_market_and_the_committer_as_a_table_does():
    assert paid(hours({"market": "dam", "committed_by": "CAISO"})) == (4500, 0)


def test_an_overpayment_is_not_the_difference_of_the_bids():
    supported = [{"bid_type": "start_up", "amount": "3000"}, {"bid_type": "minimum_load", "amount": "1800"}]
    other = worked(B1, supported=supported)["other_bids"]
    assert (other["amount"], other["total"], other["markets"][0]["net"]) == ("2100.00", "0.00", "-300.00")


def test_self_commitment_and_intervals_found_off():
    last_hour = [{"metered_mw": "45"}, *[{"metered_mw": "0"}] * 3, *[{}] * 8]
    result = worked(hours({"committed_by": "self"}, {}, {}), hours(*last_hour, first=13, minutes=5))
    [market] = result["markets"]
    assert (market["start_up"], market["minimum_load"], market["revenue"]) == ("0.00", "6600.00", "4125.00")
    assert result["uplift"]["day_ahead"] == "2475.00"


def test_the_performance_metric_and_the_two_payments():
    figures = [
        (200, 180, "0.8", 40),
        (200, -50, "0.5", 25),
        (-160, 40, "0.5", 25),
        (-160, -80, "0.5", 25),
        (200, 500, "0.9", 47),
    ]
    five = [dict(zip(("energy_cost", "revenue", "metric", "metered_mw"), each, strict=True)) for each in figures]
    five[0] |= {"metered_mw": 60}  # the meter must show the start
    real_time = hours(*five, first=20, market="RTM", minutes=5)
    ruc = hours({"lmp": "36"}, first=15, market="RUC")  # 500 + 1,200 - 1,800
    ifm = hours({"lmp": "74"})  # 500 + 1,200 - 3,700
    result = worked(ifm, ruc, real_time, bids={"start_up": 500, "minimum_load": 1200}, metric_tolerance_mw=3)
    assert column(result, "net") == [-2000, -100, 160, 275, 0, 80, -100]
    assert result["uplift"] == {"day_ahead": "0.00", "real_time": "315.00"}


@pytest.mark.parametrize(
    ("intervals", "changes", "expected"),
    [
        ([hours({}, OFF, {})], {}, (9000, 0)),  # two starts
        ([hours({}, {**OFF, "metered_mw": 50}, {})], {}, (5400, 0)),  # it never stopped
        ([hours({**OFF, "metered_mw": 50}, {})], {}, (4500, 0)),  # an uninstructed start in advance
        ([hours({}, {}, first=0)], {"begins_on": True}, (1800, 0)),
        ([hours({"metered_mw": 46})], {}, (900, 0)),  # On for minimum load, but a start must reach PMin
        ([hours({"metered_mw": "44.99"})], {}, (0, 0)),
        ([hours({"metered_mw": 0, "start_completed": "0.25"})], {}, (900, 0)),
        ([hours({"rmr_dispatch": True}, {})], {}, (900, 0)),
        ([hours({}, {"shut_down": True})], {}, (4500, 0)),
        ([hours({}), hours({}, market="RUC"), hours({}, market="RTM")], {}, (4500, 0)),  # counted once
        ([hours({}), hours({}, {}, market="RTM")], {}, (4500, 900)),  # kept on
        ([hours({}), hours({}, {}, first=9, market="RTM")], {}, (4500, 900)),  # started early
        ([hours({}, market="RUC"), hours({}, market="RTM")], {}, (0, 4500)),
        ([hours({}, market="RUC"), hours(OFF, market="RTM")], {}, (0, 0)),
        ([hours({"testing": True}, market="RTM")], {}, (0, 0)),
        # 20 MW more at $50, paid $35.
        ([hours({"mw": 80, "lmp": 40}), hours({"mw": 100, "lmp": 35}, market="RTM")], {}, (4000, 300)),
        # Shut down for an hour, bought back at $60, and started again: 3,600 - 2,400 + 3,000.
        ([hours({}, {}, {}), hours({}, {**OFF, "lmp": 60}, {}, market="RTM")], {}, (6300, 4200)),
        ([hours({"awards": [{"mw": 10, "bid": 8, "price": 5}]})], {}, (4530, 0)),
        ([hours({"mw": 100, "self_scheduled_mw": 80, "committed_by": "self"})], {}, (400, 0)),
        ([hours({"mw": -60, "pumping_cost": 100, "lmp": 0, "metered_mw": -60})], {}, (100, 0)),
        ([hours({"mw": 80})], {"kind": "virtual"}, (0, 0)),
        ([hours({"mw": 80})], {"kind": "non_generator", "pmin": -80}, (800, 0)),
        ([hours({"mw": -10, "lmp": 45})], {"kind": "non_generator", "pmin": -80}, (50, 0)),
        (
            [hours({"mw": 80})],
            {"kind": "rmr", "adders": {"start_up": 600, "minimum_load": 400, "energy": 5}},
            (3650, 0),
        ),
        ([hours({}, market="RTM")], {"kind": "rmr", "adders": {}}, (0, 3600)),
    ],
)
def test_each_rule_on_a_small_day(intervals, changes, expected):
    assert paid(*intervals, **changes) == expected


def test_a_multi_stage_unit_pays_each_transition_once():
    low = {"configuration": "1X1"}
    high = {"configuration": "2X1", "pmin": 80, "mw": 80, "bids": {"minimum_load": 4000, "transition": 700}}
    assert paid(hours(low, high)) == (3600 + 900 + 700 + 1600, 0)
    assert paid(hours(low, high), hours(low, high, market="RTM")) == (6800, 0)
    # Moved up in real time: the transition, the difference of the minimum load costs, and 30 MW more at $30.
    assert paid(hours(low, low), hours(low, high, market="RTM")) == (5400, 700 + 1600 - 900)
    # Started in another configuration, so real time has the start (11.8.1.3(1)(a)).
    assert paid(hours(low), hours(high, market="RTM")) == (900, 3600 + 1600 - 900)


@pytest.mark.parametrize(("day", "length"), [("2025-03-09T00:00-08:00", 23), ("2025-11-02T00:00-07:00", 25)])
def test_a_day_of_23_or_25_hours(day, length):
    assert paid(hours(*[{}] * length * 12, first=0, minutes=5, day=day)) == (3600 + 900 * length, 0)
    with pytest.raises(PlacedError, match="ends after the Trading Day"):
        worked(hours(*[{}] * (length + 1), first=0, day=day))


@pytest.mark.parametrize(
    ("intervals", "changes", "said"),
    [
        ([B1[0], B1[2]], {}, "No IFM interval covers 11:00 to 12:00 PDT"),
        (hours({"lmp": None}), {}, "IFM LMP is missing for 10:00 to 11:00 PDT"),
        (hours({"metered_mw": None}), {}, "meter value is missing"),
        (hours({"mw": None}), {}, "MW is missing"),
        (hours({"committed_by": None}), {}, "Who committed"),
        (hours({"mw": 101}), {}, "ends below the MW"),
        (hours({}), {"bids": {"minimum_load": 1}}, "start-up bid is missing"),
        (hours({"metered_mw": 47}), {"tolerance_mw": None}, "Tolerance Band is missing"),
        (hours({}), {"kind": "rmr"}, "adders are missing"),
        (hours({}), {"begins_on": True}, "covers 00:00 to 10:00"),
        (hours({"metered_mw": 60}, market="RTM"), {}, "band is missing"),
        (hours({"metered_mw": 60}, market="RTM"), {"metric_tolerance_mw": 3}, "Metric is missing"),
        (hours({"committed_by": None}, market="RUC"), {}, "Who committed"),
    ],
)
def test_what_is_missing_is_named_and_never_zero(intervals, changes, said):
    result = worked(intervals, **changes)
    assert said in " ".join(result["gaps"])
    assert result["total"] is result["markets"][0]["net"] is result["intervals"][0]["revenue"] is None


def test_a_missing_real_time_price_leaves_the_day_ahead_payment():
    assert paid(B1, hours({"lmp": None}, first=20, market="RTM")) == (2100, None)


@pytest.mark.parametrize(
    ("intervals", "said"),
    [
        (hours({}) + hours({}, first=10.5), r"intervals\[1\].*10:30 PDT overlaps that of 10:00 to 11:00"),
        (hours({}, minutes=7), "whole Settlement Intervals"),
        (hours({"metered_mw": 50}) + hours({"metered_mw": 51}, market="RTM"), "another meter value"),
    ],
)
def test_impossible_intervals_are_refused(intervals, said):
    with pytest.raises(PlacedError, match=said):
        worked(intervals)


def test_a_supported_energy_bid_reaches_only_its_own_mw_and_mitigated_intervals():
    change = {"bid_type": "energy", "amount": 35, "from_mw": 70, "to_mw": 90, "only_if_mitigated": True}
    day = hours({"mw": 100, "mitigated": True}, {"mw": 100})
    assert worked(day, supported=[change])["other_bids"]["amount"] == "200.00"  # 10 x 5 + 10 x 15


def test_a_resettlement_first_fills_a_surplus_and_stops_at_what_was_allowed():
    surplus, revised = hours({"lmp": 124}), [{"bid_type": "minimum_load", "amount": 2900}]
    assert worked(surplus, revised=revised, allowed=500)["other_bids"]["amount"] == "300.00"
    assert worked(B1, revised=revised, allowed=1000)["other_bids"]["amount"] == "1000.00"


def test_order_and_the_length_of_intervals_change_nothing_and_lower_bids_never_pay_more():
    dice = random.Random(118)

    def hour():
        by = dice.choice(["caiso", "caiso", "self"])
        return {"mw": dice.choice([0, 50, 73, 100]), "lmp": str(dice.randint(-2000, 9000) / 100), "committed_by": by}

    for _ in range(40):
        day = [
            one
            for m in ("IFM", "RUC", "RTM")
            for one in hours(*(hour() for _ in range(4)), first=dice.randint(8, 12), market=m)
        ]
        cut = [
            {**one, "minutes": 20, "start": (datetime.fromisoformat(one["start"]) + timedelta(minutes=n)).isoformat()}
            for one in day
            for n in (0, 20, 40)
        ]
        dice.shuffle(cut)
        assert paid(cut) == paid(day) >= (0, 0)
        assert sum(paid(day, bids={**BIDS, "start_up": 3000})) <= sum(paid(day))


def test_the_check_compares_each_day_with_what_was_paid():
    found = rows("bid-cost-recovery", sample("bid-cost-recovery"))
    assert {
        name: (row["verdict"], row["day_ahead_uplift"], row["real_time_uplift"]) for name, row in found.items()
    } == {
        "EXAMPLE_1 2025-07-15": ("compliant", "2100.00", "0.00"),
        "EXAMPLE_2 2025-07-15": ("difference", "900.00", "0.00"),  # a start was paid after self-commitment
        "EXAMPLE_3 2025-07-15": ("compliant", "0.00", "725.00"),
    }


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"metered_mw": ""}, "meter value is missing for 11:00 to 12:00"),
        (
            {"interval_start": "2025-07-15T10:30:00-07:00"},
            "Row 3: the IFM interval that starts Jul 15, 2025 10:30 PDT overlaps",
        ),
        ({"interval_start": ""}, "row 3 may belong"),
        ({"energy_bid": "80 at 40"}, "Row 3: energy_bid should be"),
        ({"energy_bid": "80@40 70@50"}, "Row 3: each segment"),
        ({"tolerance_mw": "6"}, "different values for tolerance_mw"),
    ],
)
def test_the_check_leaves_a_faulty_day_not_judged(cells, said):
    table = sample("bid-cost-recovery")
    table[1] |= cells
    found = rows("bid-cost-recovery", table)
    assert found["EXAMPLE_1 2025-07-15"]["verdict"] == "not_judged"
    assert said in " ".join(found["EXAMPLE_1 2025-07-15"]["working"])
    assert found["EXAMPLE_3 2025-07-15"]["verdict"] == "compliant"


def test_the_example_in_the_manual_gives_what_it_says():
    page = (Path(__file__).parents[3] / "docs/concepts/uplift.md").read_text(encoding="utf-8")
    result = worked(**Source("day.yaml", page.split("```yaml")[1].partition("```")[0]).data())
    assert (result["total"], result["other_bids"]["amount"]) == ("2100.00", "2100.00")
