"""Worked examples of mitigated bids, adders, supplemental revenues and the withholding screens."""

import pytest

from tests.screening import example, rows, sample, screen

OK, BAD, LEAD, UNKNOWN, COMPUTED = "compliant", "difference", "lead", "not_judged", "computed"
BID = sample("mitigated-bids")[0] | {"caiso_bid": None}  # $120, against a default of $45 and an LMP of $90 less $30
UNIT = sample("bid-adders")[0] | {"caiso_bid_adder": None, "resource_adequacy_percent": 0}


@pytest.mark.parametrize(
    ("cells", "price", "verdict"),
    [
        ({}, "60.01", COMPUTED),
        ({"default_energy_bid": "60.02"}, "60.02", COMPUTED),
        ({"default_energy_bid": "60.00"}, "60.01", COMPUTED),
        ({"bid": "60.02"}, "60.01", COMPUTED),
        ({"bid": "60.00"}, "60.00", COMPUTED),
        ({"competitive_lmp_parameter": "0"}, "60.00", COMPUTED),
        ({"competitive_lmp_parameter": "0.011"}, "60.01", BAD),
        ({"triggered": "no", "non_competitive_congestion": "0"}, "120.00", COMPUTED),
        ({"triggered": "no", "non_competitive_congestion": "0.01"}, "120.00", LEAD),
        ({"resource_type": "storage", "pmax": "4.99"}, "120.00", COMPUTED),
        ({"resource_type": "storage", "pmax": "5"}, "60.01", COMPUTED),
        ({"resource_type": "hybrid", "market": "FMM", "caiso_bid": "60.01"}, "120.00", BAD),
        ({"resource_type": "demand response"}, "120.00", COMPUTED),
        ({"resource_type": "participating load"}, "120.00", COMPUTED),
        ({"resource_type": "virtual", "lmp": None}, "120.00", COMPUTED),
        ({"resource_type": "legacy RMR", "rmr_proxy_bid": "38"}, "38.00", COMPUTED),
        ({"lmp": "90.12345", "caiso_bid": "60.13345"}, "60.13", OK),
        ({"caiso_bid": "60.00"}, "60.01", BAD),
        ({"trading_day": "2023-02-11"}, "60.01", COMPUTED),
        ({"trading_day": "2023-02-10"}, None, UNKNOWN),
    ],
)
def test_mitigated_bids(cells, price, verdict):
    row = example("mitigated-bids", BID, **cells)
    assert (row["mitigated_bid"], row["verdict"]) == (price, verdict)


@pytest.mark.parametrize(
    ("kind", "blank"),
    [("storage", "pmax"), ("legacy_rmr", "rmr_proxy_bid"), ("generator", "triggered"), ("generator", "lmp")],
)
def test_a_mitigated_bid_names_what_it_lacks(kind, blank):
    row = example("mitigated-bids", BID, resource_type=kind, caiso_bid="120", **{blank: None})
    assert (row["verdict"], row["missing"]) == (UNKNOWN, [blank])


@pytest.mark.parametrize(
    ("cells", "adder", "verdict"),
    [
        ({"mitigation_percent": "80.01"}, "24.00", COMPUTED),
        ({"mitigation_percent": "80"}, None, COMPUTED),
        ({"resource_adequacy_percent": "99"}, "0.24", COMPUTED),
        ({"resource_adequacy_percent": "100"}, None, COMPUTED),
        ({"resource_adequacy_percent": "25", "unit_adder": "30", "caiso_bid_adder": "22.50"}, "22.50", OK),
        ({"cpm_percent": "99"}, "24.00", COMPUTED),
        ({"cpm_percent": "100"}, None, COMPUTED),
        ({"must_offer": "yes"}, None, COMPUTED),
        ({"rmr": "yes", "caiso_bid_adder": "24"}, None, BAD),
        ({"option_agreed": "no"}, None, COMPUTED),
        ({"run_hours": "200"}, "24.00", COMPUTED),
        ({"run_hours": "199"}, "24.00", LEAD),
        ({"run_hours": "50", "months_bid": "3"}, "24.00", COMPUTED),
        ({"run_hours": "49", "months_bid": "3"}, "24.00", LEAD),
        ({"run_hours": "199", "settings": {"too_few_run_hours": "denied"}}, None, COMPUTED),
    ],
)
def test_bid_adders(cells, adder, verdict):
    row = example("bid-adders", UNIT, **cells)
    assert (row["eligible"], row["bid_adder"], row["verdict"]) == (adder is not None, adder or "0.00", verdict)


def dispatch(day, time="12:00", **cells):
    """Earns ($150 - $50) x 10 MWh = $1,000, toward a limit of $2,500."""
    figures = {"bid": 150, "lmp": 80, "revenue_limit": 2500, "caiso_revenue": None}
    when = {"id": f"{day} {time}", "interval_start": f"2025-{day}T{time}:00-07:00"}
    return sample("supplemental-revenues")[0] | figures | when | cells


def revenues(*table, **settings):
    found = rows("supplemental-revenues", list(table[::-1]), **settings)
    return [found[row["id"]]["revenue"] for row in table]


@pytest.mark.parametrize(
    ("cells", "revenue"),
    [
        ({}, "1000.00"),
        ({"lmp": "150.01"}, "1000.10"),
        ({"revenue_limit": "1000.01"}, "1000.00"),
        ({"revenue_limit": "999.99"}, "999.99"),
        ({"purpose": "other"}, "0.00"),
        ({"eligible_capacity": "no"}, "0.00"),
        ({"csp_offer": "yes"}, "0.00"),
        ({"declined_cpm": "no"}, "0.00"),
    ],
)
def test_one_exceptional_dispatch(cells, revenue):
    assert revenues(dispatch("07-01", **cells)) == [revenue]


def test_the_limit_holds_for_thirty_days():
    table = [*map(dispatch, ("07-01", "07-02", "07-03")), dispatch("07-30", "23:55"), dispatch("07-31", "00:00")]
    assert revenues(*table) == ["1000.00", "1000.00", "500.00", "0.00", "1000.00"]
    totals = screen("supplemental-revenues", table)["totals"]
    assert [(line["period_start"], line["revenue"]) for line in totals] == [
        ("2025-07-01", "2500.00"),
        ("2025-07-31", "1000.00"),
    ]


def test_a_period_starts_with_the_next_dispatch_of_any_kind():
    table = [dispatch("07-01"), dispatch("08-10", purpose="other"), dispatch("09-08"), dispatch("09-09")]
    starts = [row["period_start"] for row in rows("supplemental-revenues", table).values()]
    assert starts == ["2025-07-01", "2025-08-10", "2025-08-10", "2025-09-09"]


def test_a_loss_counts_only_until_the_limit_is_reached():
    table = [dispatch("07-01", bid=40, lmp=30), dispatch("07-02", bid=900), dispatch("07-03", bid=40, lmp=30)]
    assert revenues(*table) == ["-100.00", "2600.00", "0.00"]
    assert revenues(*table, negative_revenue="zero") == ["0.00", "2500.00", "0.00"]


def test_rows_of_one_interval_share_the_limit_in_one_way():
    first, second = dispatch("07-01", bid=250, id="A"), dispatch("07-01", id="B")
    assert revenues(first, second) == revenues(second, first)[::-1] == ["1500.00", "1000.00"]


@pytest.mark.parametrize(
    ("cells", "next_period"),
    [({"lmp": None}, "1000.00"), ({"revenue_limit": 9}, "1000.00"), ({"interval_start": None}, None)],
)
def test_a_gap_leaves_its_whole_period_not_judged(cells, next_period):
    assert revenues(dispatch("07-01"), dispatch("07-02", **cells), dispatch("08-15")) == [None, None, next_period]


def test_a_dispatch_of_no_resource_could_be_anyones():
    assert revenues(dispatch("07-01"), dispatch("07-02", resource=None)) == [None, None]


PLANT = sample("physical-withholding")[2] | {"capacity_mw": 200, "offered_mw": 200, "metered_mw": 100}  # cost is $45
PHYSICAL = {"threshold_mw": 5, "capacity_percent": 15, "price_margin": 20, "outage_price": 100}  # so 30 MW


@pytest.mark.parametrize(
    ("clear", "flagged", "item"),
    [
        ({"forced_outage_mw": 30}, {"forced_outage_mw": "30.1"}, "i"),
        ({"forced_outage_mw": 50, "lmp": 100}, {"lmp": "100.01"}, "i"),
        ({"offered_mw": 170}, {"offered_mw": "169.9"}, "ii"),
        ({"offered_mw": 0, "lmp": 65}, {"lmp": "65.01"}, "ii"),
        ({"offered_mw": 0, "sold_elsewhere_mw": 100, "planned_outage_mw": 70}, {"sold_elsewhere_mw": 99}, "ii"),
        ({"capacity_mw": 20, "offered_mw": 15}, {"offered_mw": "14.9"}, "ii"),
        ({"declined_mw": 30}, {"declined_mw": "30.1"}, "iii"),
        ({"declined_mw": 50, "outage_reported": "yes"}, {"outage_reported": "no"}, "iii"),
        ({"metered_mw": 70}, {"metered_mw": "69.9"}, "iv"),
    ],
)
def test_physical_withholding(clear, flagged, item):
    below, above = screen("physical-withholding", [PLANT | clear, PLANT | clear | flagged], **PHYSICAL)["rows"]
    assert below["verdict"] == OK
    assert (above["verdict"], above["section"]) == (LEAD, f"39.3.1(1)({item})")
    assert "A lead is no violation" in " ".join(above["working"])


def test_real_time_needs_the_output():
    row = example("physical-withholding", PLANT, metered_mw=None)
    assert (row["verdict"], row["missing"]) == (UNKNOWN, ["metered_mw"])
    assert example("physical-withholding", PLANT, metered_mw=None, market="DAM")["verdict"] == OK


SEGMENT = sample("economic-withholding")[0] | {"lmp": 50}  # 50 MW at $400, none dispatched; cost is $45
ECONOMIC = {"markup_dollars": 30, "markup_percent": 100, "threshold_mw": 20, "price_tolerance": "0.5"}


@pytest.mark.parametrize(
    ("clear", "flagged", "item"),
    [
        ({"bid": 90}, {"bid": "90.01"}, "i"),
        ({"default_energy_bid": 25, "bid": 55}, {"bid": "55.01"}, "i"),
        ({"lmp": 45}, {"lmp": "45.01"}, "i"),
        ({"lmp": "400.01"}, {"lmp": 400}, "i"),
        ({"segment_mw": 20}, {"segment_mw": "20.1"}, "i"),
        ({"sold_elsewhere_mw": 30}, {"sold_elsewhere_mw": 29}, "i"),
        ({"dispatched_mw": 50, "lmp": "400.51"}, {"lmp": "400.50"}, "ii"),
        ({"segment_mw": 5, "lmp": 400}, {"dispatched_mw": "0.1"}, "ii"),
    ],
)
def test_economic_withholding(clear, flagged, item):
    below, above = screen("economic-withholding", [SEGMENT | clear, SEGMENT | clear | flagged], **ECONOMIC)["rows"]
    assert below["verdict"] == OK
    assert (above["verdict"], above["section"]) == (LEAD, f"39.3.1(2)({item})")
