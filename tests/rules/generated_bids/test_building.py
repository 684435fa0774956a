"""The unit is the filing letter's: $300 an hour at minimum load, and Default Energy Bids of $23.10 and $26.13."""

from datetime import date, timedelta

import pytest

from rules.dates.calendar import default_calendar
from rules.errors import InputError
from rules.generated_bids.building import generated_bid
from rules.generated_bids.inputs import GeneratedBidFile
from rules.library import shipped
from tests.screening import example

DAY = date(2025, 7, 8)
CURVE = [{"mw": mw, "btu_per_kwh": rate} for mw, rate in ((10, 8000), (40, 7700), (50, 7900))]
UNIT = {"fuel": "gas", "min_load_other_costs": 100, "energy_om": 2, "heat_rate_curve": CURVE}
UNIT |= {"start_up": [{"fuel_mmbtu": 100}]}
FILE = {"trading_day": DAY, "market": "DAM", "prices": {"gas_commodity": 2, "gas_transport": "0.5"}, "resource": UNIT}
IMPORT = {"resource": {"fuel": "other", "non_resource_specific": True}, "prices": {"gmc": "0.38"}}


def periods(file=None, **obligation):
    data = FILE | (file or {}) | {"obligation": {"adequacy_mw": 50, **obligation}}
    return generated_bid(GeneratedBidFile(**data), shipped(), default_calendar()).as_json()["periods"]


def bid(file=None, **obligation):
    (period,) = periods(file, **obligation)
    return period["gaps"] or [(part["from_mw"], part["to_mw"], part["price"]) for part in period["bid"]]


def test_capacity_with_no_bid_gets_the_default_bids():
    commitment = [(None, None, "312.50"), (None, None, "375.00")]
    assert bid() == [*commitment, ("10", "40", "23.10"), ("40", "50", "26.13")]
    assert bid(outage_mw=20) == [*commitment, ("10", "30", "23.10")]
    assert bid(adequacy_mw=5) == commitment
    assert bid(outage_mw=50) == bid(bid_mw=50) == []


def test_the_other_reading_leaves_out_the_multipliers():
    found = bid({"parameters": {"generated_bid_basis": "costs"}})
    assert [price for *_, price in found] == ["250.00", "300.00", "21.00", "23.75"]


def test_a_partial_bid_is_completed_and_never_falls():
    assert bid(bid_mw=30, last_price="25.00") == [("30", "40", "25.00"), ("40", "50", "26.13")]
    assert bid(bid_mw=30, self_scheduled=True) == [("30", "40", "23.10"), ("40", "50", "26.13")]


def test_a_multi_stage_resource_gets_the_configurations_that_it_needs():
    stages = [
        {"name": name, "pmin": low, "pmax": high, "negotiated_energy": [price], "start_up": [{"fuel_cost": cost}]}
        for name, low, high, price, cost in (("A", 10, 40, 30, 100), ("B", 45, 80, 35, 300), ("C", 85, 120, 40, 700))
    ]
    (period,) = periods({"resource": {"fuel": "oil", "configurations": stages}})
    parts = {part["title"]: (part["to_mw"], part["price"]) for part in period["bid"]}
    assert parts["Transition from A to B"] == (None, "250.00")
    assert parts["Energy segment 1 of B"] == ("50", "35.00")
    assert not [title for title in parts if title.endswith(" C")]


def test_exempt_resources_get_a_bid_only_for_an_award():
    assert bid({"resource": {"fuel": "hydro"}}) == bid({"resource": UNIT | {"use_limited": True}}) == []
    award = {"awarded_mw": 40, "bid_mw": 20, "self_scheduled": True}
    assert bid({"market": "RTM"}, resource_type="combined_heat_and_power", **award) == [("20", "40", "23.10")]
    assert bid({"market": "RTM"}, resource_type="use_limited", **award) == []


def test_an_imports_options():
    owed = {"assessment_hour": True}
    assert bid(IMPORT, **owed) == [("0", "50", "0.38")]
    assert bid(IMPORT, option="negotiated", negotiated_price=31, **owed) == [("0", "50", "31.00")]
    assert bid(IMPORT, bid_mw=20, last_price="-5.00", **owed) == [("20", "50", "-5.00")]
    assert bid(IMPORT, assessment_hour=False) == bid(IMPORT | {"market": "RTM"}, **owed) == []


def test_the_lowest_quartile_of_an_imports_lmps():
    def priced(history, days=90):
        dispatches = [{"day": DAY - timedelta(ago), "lmp": lmp, "mwh": mwh} for ago, lmp, mwh in history]
        file = IMPORT | {"prices": {"gmc": "0.38", "dispatches": dispatches}}
        election = {"option": "lmp", "alternative": "price_taker", "import_since": DAY - timedelta(days)}
        return bid(file, assessment_hour=True, **election)[0][2]

    history = [(91, 1, 10), (0, 1, 10), (90, 10, 30), (1, 20, 10), *((n, 50 + n, 10) for n in range(2, 8))]
    assert priced(history) == "12.50"  # (30 x 10 + 10 x 20) / 40
    assert priced(history, days=89) == priced(history[:5]) == "0.38"


@pytest.mark.parametrize(
    ("file", "obligation", "named"),
    [
        ({"prices": {}}, {}, "gas_commodity"),
        ({}, {"bid_mw": 30}, "last_price"),
        ({}, {"adequacy_mw": 51}, "above the PMax of 50 MW"),
        ({}, {"adequacy_mw": None}, "adequacy_mw"),
        (IMPORT, {}, "assessment_hour"),
        (IMPORT | {"prices": {}}, {"assessment_hour": True}, "Grid Management Charge"),
        (IMPORT, {"assessment_hour": True, "option": "negotiated"}, "negotiated_price"),
        (IMPORT, {"assessment_hour": True, "option": "lmp", "alternative": "negotiated"}, "import_since"),
    ],
)
def test_what_is_missing_is_named(file, obligation, named):
    assert named in bid(file, **obligation)[0]


def test_days_of_23_and_25_hours():
    hours = [{"first_hour": 3, "outage_mw": 50}]
    long = periods({"trading_day": "2025-11-02"}, hours=hours)
    assert [(each["last_hour"], each["generated_mw"]) for each in long] == [(2, "50"), (3, "0"), (25, "50")]
    assert (long[1]["start"], long[2]["end"]) == ("2025-11-02T01:00:00-08:00", "2025-11-03T00:00:00-08:00")
    short = periods({"trading_day": "2025-03-09"}, hours=hours)
    assert (short[1]["start"], short[2]["last_hour"]) == ("2025-03-09T03:00:00-07:00", 23)
    with pytest.raises(InputError, match="has 23 hours"):
        periods({"trading_day": "2025-03-09"}, hours=[{"first_hour": 24}])
    with pytest.raises(InputError, match="gives hour 3 again"):
        periods(hours=[*hours, {"first_hour": 1, "last_hour": 4}])


@pytest.mark.parametrize(
    ("cells", "verdict", "generated"),
    [
        ({}, "lead", "30"),
        ({"caiso_generated_mw": 0}, "difference", "30"),
        ({"bid_mw": 80}, "compliant", "0"),
        ({"bid_mw": 80, "caiso_generated_mw": 20}, "difference", "0"),
        ({"resource_type": "VER"}, "computed", "0"),
        ({"market": "RTM", "must_offer": "no"}, "computed", "0"),
        ({"market": "RTM", "must_offer": "no", "short_start": "yes"}, "lead", "30"),
        ({"resource_type": "import"}, "not_judged", None),
        ({"outage_mw": None}, "not_judged", None),
    ],
)
def test_the_check_finds_capacity_that_should_have_had_a_bid(cells, verdict, generated):
    hour = {"market": "DAM", "interval_start": "2025-07-15T18:00:00-07:00", "resource_type": "generator"}
    row = example("generated-bids", hour | {"adequacy_mw": 100, "outage_mw": 20, "bid_mw": 50}, **cells)
    assert (row["verdict"], row["generated_mw"]) == (verdict, generated)
