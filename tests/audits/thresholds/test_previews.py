from datetime import date
from decimal import Decimal

import pytest

from audits.thresholds import models
from audits.thresholds.services import previews, same_day
from compliance.ledger.verification import verify
from tests.priced import REGION, give_cost_data, hydro_unit, letter_unit

DAY = {"region": REGION, "trading_day": "2025-11-18", "reason": "Seen."}
FROM = {"starts": "2025-11-18", "reason": "Seen."}


@pytest.fixture
def ask(world, clock):
    clock("2025-11-18 10:00")
    letter_unit(world.unit1)
    return lambda route, body: world.api(world.auditor).post(f"/api/v1/{route}/preview/", body, format="json")


def thresholds(answer):
    """At minimum load, by market."""
    levels = ((each["market"], level) for each in answer.json()["moved"] for level in each["levels"])
    return {m: (x["threshold_before"], x["threshold_after"]) for m, x in levels if x["bid_type"] == "minimum_load"}


def test_a_mark_shows_the_higher_scalar_and_records_nothing(world, ask):
    assert thresholds(ask("index-marks", DAY)) == dict.fromkeys(("DAM", "RTM"), ("395.00", "425.00"))
    browser = world.browser(world.auditor)
    assert ">Record</button>" not in browser.get("/thresholds/mark/").text
    page = browser.post("/thresholds/mark/", {**DAY, "no_index": "mark", "preview": ""}).text
    assert all(text in page for text in ("$395.00", "$425.00", ">Record</button>"))
    assert not models.IndexMark.objects.exists()
    assert verify().problems == []


def test_an_adjustment_of_15_points_equals_a_day_with_no_index(ask):
    answer = ask("persistent-adjustments", {**FROM, "resource": "UNIT 1", "points": "15"})
    assert thresholds(answer)["RTM"] == ("395.00", "425.00")


def test_an_update_and_its_withdrawal_move_only_real_time_and_meet_the_real_checks(world, ask):
    assert ask("same-day-updates", {**DAY, "exchange_price": "2.01"}).status_code == 409
    ((market, (old, new)),) = thresholds(ask("same-day-updates", {**DAY, "exchange_price": "3"})).items()
    assert (market, old, new) == ("RTM", "395.00", "505.00")  # 1.25 x (80 x (1.10 x 3 + 0.50) + 100)
    same_day.update_region(REGION, date(2025, 11, 18), exchange_price=Decimal(3), reason="Seen.", by=world.auditor)
    assert thresholds(ask("same-day-updates/withdraw", DAY)) == {"RTM": (new, old)}


def test_hub_prices_concern_only_the_hydro_resources_at_that_hub(world, ask):
    hydro_unit(world.unit2, world.auditor)
    prices = {**FROM, "day_ahead": "90", "balance_of_month": "90", "monthly_futures": ["90"]}
    assert {each["resource"] for each in ask("hub-prices", {**prices, "hub": "mid-c"}).json()["moved"]} == {"UNIT 2"}
    assert ask("hub-prices", {**prices, "hub": "Elsewhere"}).json()["concerned"] == 0
    assert ask("turbine-heat-rates", {**FROM, "btu_per_kwh": "20000"}).json()["moved"][0]["resource"] == "UNIT 2"


def test_it_counts_what_it_did_not_or_could_not_price(world, ask, monkeypatch):
    monkeypatch.setattr(previews, "MOST_PRICED", 2)
    give_cost_data(world.rival_unit, region="FRNONE")
    give_cost_data(world.unit2)
    found = ask("index-marks", {**DAY, "region": ""}).json()
    assert [found[name] for name in ("concerned", "tried", "unpriced")] == [3, 2, 1]
