"""What a table cannot show is not judged. Each case has a neighbour that is still a difference."""

import pytest

from tests.rules.checks.test_price_checks import PRICE, START, lap
from tests.screening import amended, example, sample, screen

OK, DIFFERENT, UNSURE = "compliant", "difference", "not_judged"


def verdicts(name, table, library=None, **settings):
    return [row["verdict"] for row in screen(name, table, library, **settings)["rows"]]


def download(market, **nodes):
    """Each node's LMP, MCE, MCC, MCL and perhaps MGHG, on rows of their own."""
    return [
        {"INTERVALSTARTTIME_GMT": "2024-05-06T07:00:00-00:00", "NODE": node, "MARKET_RUN_ID": market}
        | {"LMP_TYPE": kind, "MW": figure}
        for node, figures in nodes.items()
        for kind, figure in zip(("LMP", "MCE", "MCC", "MCL", "MGHG"), figures, strict=False)
    ]


def test_nodes_that_were_not_priced_do_not_outvote_the_others():
    none = (0, 0, 0, 0)
    assert verdicts("lmp-components", download("DAM", A=(29, 30, 0, -1), B=none, C=none)) == [OK, UNSURE, UNSURE]
    assert verdicts("lmp-components", download("DAM", B=none)) == [UNSURE]
    assert verdicts("lmp-components", download("DAM", A=(5, 0, 5, 0), B=none)) == [OK, OK]


@pytest.mark.parametrize("market", ["HASP", "RTM", "RTPD", "REAL_TIME_15_MIN"])
def test_a_real_time_download_may_lack_the_greenhouse_gas_component(market):
    [row] = screen("lmp-components", download(market, A=(24, 30, 0, -1)))["rows"]
    assert (row["verdict"], row["missing"]) == (UNSURE, ["ghg"])
    assert "greenhouse gas component" in row["working"][0]
    table = download(market, A=(29, 30, 0, -1), B=(24, 30, 0, -1, -5), C=(24, 30, 0, -1, 0), D=(24, 31, 0, -1))
    assert verdicts("lmp-components", table) == [OK, OK, DIFFERENT, DIFFERENT]  # D's energy is not the system's


def test_day_ahead_prices_may_lack_it_in_the_extended_market():
    gap = PRICE | {"market": "DAM", "lmp": 55}
    before, after = (gap | {"start": f"2026-{day}T12:00-07:00"} for day in ("04-30", "05-01"))
    done = screen("lmp-components", [before, after, after | {"node": "N2", "ghg": 0}])
    assert [(row["verdict"], len(row["cautions"])) for row in done["rows"]] == [
        (DIFFERENT, 0),
        (UNSURE, 0),
        (DIFFERENT, 1),
    ]
    assert "Extended Day-Ahead Market" in done["cautions"][0]


def test_prices_that_a_spreadsheet_cut_to_cents():
    row = example("lmp-components", PRICE, lmp="61.26")
    assert (row["verdict"], row["missing"]) == (UNSURE, ["decimal_places"])
    assert example("lmp-components", PRICE, lmp="61.28")["verdict"] == DIFFERENT
    assert example("lmp-components", PRICE, {"decimal_places": 5}, lmp="61.26")["verdict"] == DIFFERENT


def test_gridstatus_calls_the_interval_time():
    table = (
        f"Time,Market,Location,Location Type,LMP,Energy,Congestion,Loss\n{START},REAL_TIME_5_MIN,N,Node,24,30,0,-1\n"
    )
    assert verdicts("lmp-components", table) == [UNSURE]


def test_a_pack_without_these_rules_keeps_its_answers():
    older = amended("lmp_components", ("  unshown:", "  unused:"))
    assert verdicts("lmp-components", download("HASP", A=(24, 30, 0, -1)), older) == [DIFFERENT]
    assert verdicts("lmp-components", download("DAM", A=(0, 0, 0, 0)), older) == [OK]


def test_a_lap_with_a_node_that_was_not_priced():
    assert lap(lmp=0, caiso_lap_price=50)[0] == UNSURE
    assert lap(lmp=0, caiso_lap_price="12.5")[0] == OK


def pair(down_time, **cells):
    place = {"resource": "R", "trading_day": "2025-07-15", "registered_pairs": 2, "methodology": "proxy"}
    times = {"down_time": down_time, "start_up_time": down_time + 10}
    registered = {f"registered_{name}": value for name, value in times.items()}
    return place | times | registered | {"bid": down_time + 100, "default_bid": 900} | cells


def test_a_start_up_bid_that_is_listed_for_each_hour():
    assert set(verdicts("start-up-bids", [pair(0), pair(60)] * 24)) == {UNSURE}
    assert DIFFERENT in verdicts("start-up-bids", [pair(0), pair(60), pair(60)])


def test_a_row_that_may_belong_to_a_group_is_not_missed_from_it():
    assert verdicts("start-up-bids", [pair(60), pair(0, resource=None)]) == [UNSURE, UNSURE]
    assert verdicts("start-up-bids", [pair(60, bid=-1), pair(0, resource=None)]) == [DIFFERENT, UNSURE]
    assert verdicts("multi-stage", [stage("A"), stage("B", resource=None)]) == [UNSURE, UNSURE]
    limits = {"resource": "R", "market": "RTM", "look_ahead_start": START, "lower_limit": 0, "upper_limit": 5}
    first = limits | {"start": START, "lowest_bid": 0, "highest_bid": 5}
    assert verdicts("hybrid-limits", [first]) == [DIFFERENT]
    assert verdicts("hybrid-limits", [first, first | {"resource": None}]) == [UNSURE, UNSURE]


def stage(name, **cells):
    counts = {"upward_transitions": 3, "downward_transitions": 1, "ramp_segments": 1}
    return {"resource": "R", "configuration": name} | counts | cells


def test_configurations_are_counted_for_each_registration():
    table = [
        stage(name, as_of=day) for day, names in (("2024-01-01", "ABCD"), ("2025-01-01", "AEFG")) for name in names
    ]
    assert set(verdicts("multi-stage", table)) == {OK}
    assert set(verdicts("multi-stage", [stage(name) for name in "ABCDEFG"])) == {DIFFERENT}


@pytest.mark.parametrize(("amount", "verdict"), [("500.00", OK), ("500.01", DIFFERENT)])
def test_a_limit_is_met_to_the_cent(amount, verdict):
    day = {"trading_day": "2025-07-15"}
    cost = {"component": "start_up", "projected_cost": "333.33", "registered_cost": amount}
    assert example("registered-costs", day | cost)["verdict"] == verdict
    bid = {"methodology": "proxy", "default_bid": "499.995", "bid": amount}
    assert example("commitment-bids", day | bid, component="transition")["verdict"] == verdict
    assert example("start-up-bids", pair(0, registered_pairs=1) | bid)["verdict"] == verdict


@pytest.mark.parametrize(("theirs", "verdict"), [("45.678", OK), ("45.674", DIFFERENT)])
def test_caisos_figure_may_have_more_places_than_ours(theirs, verdict):
    unit = {"trading_day": "2025-07-15", "pmin": 9.99, "pmax": 10, "methodology": "proxy", "elected_on": "2024-11-01"}
    assert (
        example("constrained-output", unit, calculated_energy_bid="45.678", caiso_bid_used=theirs)["verdict"] == verdict
    )


@pytest.mark.parametrize(("theirs", "verdict"), [("200.12", OK), ("200.13", DIFFERENT)])
def test_or_fewer(theirs, verdict):
    failed = {
        "interval_start": START,
        "sufficient_supply": "no",
        "last_sufficient_mw": "200.123",
        "base_schedule_mw": 0,
    }
    assert example("eim-transfers", failed, caiso_transfer_limit=theirs)["verdict"] == verdict


@pytest.mark.parametrize(("award", "verdict"), [("69.4", OK), ("69.5", UNSURE), ("69.51", DIFFERENT)])
def test_a_rounded_mileage_multiplier(award, verdict):
    unit = {"trading_day": "2025-07-15", "capacity_mw": 20, "resource_multiplier": "3.47"}
    assert example("mileage-awards", unit, mileage_award_mw=award)["verdict"] == verdict


@pytest.mark.parametrize(("frequency", "verdict"), [("0.85", UNSURE), ("8.5", DIFFERENT)])
def test_a_mitigation_frequency_written_as_a_fraction(frequency, verdict):
    row = example("bid-adders", sample("bid-adders")[0], mitigation_percent=frequency, caiso_eligible="yes")
    assert row["verdict"] == verdict


def month(availability, coordinator="SC1", **cells):
    """In 2023 a point of availability on 100 MW is charged $3,786, and paid $11,358 at most."""
    unit = {"month": "2023-01", "capacity_type": "system", "mw": 100, "availability_percent": availability}
    return unit | {"coordinator": coordinator} | cells


@pytest.mark.parametrize(
    ("other", "when", "paid", "verdict", "missing"),
    [
        ("SC2", "2023-01", "3786", OK, []),
        ("SC2", "2023-01", "-3786", OK, []),  # as a settlement statement signs it
        ("SC2", "2023-01", "5000", DIFFERENT, []),
        ("SC1", "2023-01", "5000", UNSURE, []),
        ("SC1", "2023-01", "11358.02", DIFFERENT, []),
        ("SC2", "2023-06", "5000", UNSURE, ["opening_balance"]),
        ("SC2", "2023-06", "3000", DIFFERENT, []),  # earlier funds could only add to it
    ],
)
def test_a_payment_from_a_pool_that_the_table_shows_in_part(other, when, paid, verdict, missing):
    table = [month("99.5", month=when, caiso_payment=paid), month("93.5", other, month=when)]
    row = screen("raaim", table)["rows"][0]
    assert (row["verdict"], row["missing"]) == (verdict, missing)


@pytest.mark.parametrize(
    ("availability", "charged", "verdict"),
    [("93.49", "3823.86", OK), ("93.49", "3842.79", UNSURE), ("93.49", "3842.80", DIFFERENT), ("0.97", "0", UNSURE)],
)
def test_a_charge_on_an_availability_that_is_rounded_or_a_fraction(availability, charged, verdict):
    assert example("raaim", month(availability), caiso_charge=charged)["verdict"] == verdict


@pytest.mark.parametrize(("paid", "verdict"), [((30, 10), UNSURE), ((30, 20), DIFFERENT), ((-75, -25), OK)])
def test_a_distribution_among_some_of_the_entities(paid, verdict):
    pool = {"year": 2025, "pool": "flexible", "balance": 100}
    entities = zip("AB", (3, 1), paid, strict=True)
    table = [pool | {"entity": name, "quantity": mw, "caiso_distribution": sum_} for name, mw, sum_ in entities]
    assert verdicts("raaim-distribution", table) == [verdict] * 2
