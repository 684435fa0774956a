from datetime import date
from decimal import Decimal

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from audits.thresholds.selectors.pricing import price
from compliance.prices.services import record_fuel_prices
from compliance.registry.services import assign
from tests.priced import REGION, letter_unit
from tests.world import pt

QUERY = {"day": "2025-11-18", "market": "RTM"}
DAY = {"region": REGION, "trading_day": "2025-11-18"}
HUB = {"hub": "Mid-C", "starts": "2025-11-18", "day_ahead": "41", "balance_of_month": "42"}
MONDAY = {"region": REGION, "trading_day": "2025-11-17", "average_volume": "31000", "transactions": 6}
ADJUSTMENT = {"resource": "unit 1", "points": "3", "starts": "2025-11-18"}
TURBINE = {"btu_per_kwh": "11176", "starts": "2025-11-18"}


@pytest.fixture
def unit(world, clock):
    clock("2025-11-18 09:00")
    letter_unit(world.unit1)
    monday = date(2025, 11, 17)
    record_fuel_prices(REGION, {monday: Decimal(2)}, delivered=False, monday_only={monday: Decimal(3)})
    return world.unit1


def test_levels_are_for_staff_and_the_days_coordinator(world, unit):
    assign(unit, world.sc2, starts=date(2025, 11, 19), by=world.administrator)
    page, route = reverse("resource-levels", args=[unit.pk]), f"/api/v1/resources/{unit.pk}/levels/"
    seen = {world.auditor: (200, 200), world.trader: (200, 404), world.rival: (404, 200)}
    for user, expected in {**seen, world.adr: (404, 404), world.administrator: (404, 404)}.items():
        for client, address in ((world.browser(user), page), (world.api(user), route)):
            days = ({**QUERY, "day": day} for day in ("2025-11-18", "2025-11-19"))
            assert tuple(client.get(address, query).status_code for query in days) == expected
    assert all(text in world.browser(world.trader).get(page).text for text in ("$375.00", "$395.00", "Working"))
    answer = world.api(world.trader).get(route, QUERY).json()
    assert [level["threshold"] for level in answer["levels"] if level["bid_type"] == "minimum_load"] == ["395.00"]


def test_a_gap_or_a_bad_query_is_explained(world, unit):
    browser, page = world.browser(world.auditor), reverse("resource-levels", args=[world.unit2.pk])
    assert "UNIT 2 has no cost data" in browser.get(page).text
    assert "9999-12-31 is outside it" in browser.get(page, {"day": "9999-12-31"}).text
    assert browser.get(page, {"day": "soon"}).status_code == 400
    answer = world.api(world.auditor).get(f"/api/v1/resources/{world.unit2.pk}/levels/", QUERY)
    assert answer.status_code == 400
    assert "no cost data" in answer.text


def test_the_working_reads_alike_from_a_level_and_from_its_json(unit):
    level = price(unit, date(2025, 11, 18), "RTM", at=pt("2025-11-18 09:00")).levels.find("minimum_load")
    stored = {**level.as_json(), "title": level.title}
    from_object, from_json = (render_to_string("thresholds/working.html", {"level": one}) for one in (level, stored))
    assert from_object == from_json
    assert "$395.00" in from_json


def test_staff_record_each_condition_by_page(world, unit):
    browser = world.browser(world.auditor)
    entries = {
        "mark": {**DAY, "no_index": "mark"},
        "update": {**DAY, "exchange_price": "$4.00"},
        "withdraw": DAY,
        "adjust": ADJUSTMENT,
        "monday": MONDAY,
        "turbine": TURBINE,
        "hub": {**HUB, "monthly_futures": "43, 44.5"},
    }
    for name, data in entries.items():
        address = reverse(f"threshold-{name}")
        assert world.browser(world.trader).post(address, {**data, "reason": "Mine."}).status_code == 403
        assert browser.post(address, data).status_code == 400
        assert browser.post(address, {**data, "reason": f"<b>{name}</b>"}).status_code == 302
    page = browser.get(reverse("thresholds")).text
    assert all(page.count(f"&lt;b&gt;{name}&lt;/b&gt;") == 1 for name in entries)
    assert all(text in page for text in ("$4.00 withdrawn", "$43.00, $44.50", "31,000"))
    assert world.browser(world.trader).get(reverse("thresholds")).status_code == 403


def test_staff_record_each_condition_by_api(world, unit):
    staff, trader = world.api(world.lead), world.api(world.trader)
    entries = {
        "index-marks": {"trading_day": "2025-11-18"},
        "same-day-updates": {**DAY, "exchange_price": "4"},
        "persistent-adjustments": ADJUSTMENT,
        "monday-liquidity": MONDAY,
        "turbine-heat-rates": TURBINE,
        "hub-prices": {**HUB, "monthly_futures": ["43"]},
    }
    for name, data in entries.items():
        address = f"/api/v1/{name}/"
        assert trader.get(address).status_code == trader.post(address, data, format="json").status_code == 403
        made = staff.post(address, {**data, "reason": "Seen."}, format="json")
        assert made.status_code == 201, made.text
        assert [row["id"] for row in staff.get(address).json()["results"]] == [made.json()["id"]]
    again = staff.post("/api/v1/same-day-updates/", {**entries["same-day-updates"], "reason": "Seen."}, format="json")
    assert again.status_code == 409
    assert staff.post("/api/v1/same-day-updates/withdraw/", {**DAY, "reason": "Typo."}).json()["price"] is None
    levels = trader.get(f"/api/v1/resources/{unit.pk}/levels/", QUERY).json()["levels"]
    assert [level["threshold"] for level in levels if level["bid_type"] == "minimum_load"] == ["431.00"]  # 128%
