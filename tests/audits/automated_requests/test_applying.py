"""What an approved request does to the resource's levels (30.11.5), within the hard caps (39.6.1.1)."""

import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.automated_requests.services.filing import file_request, record_past_request
from audits.automated_requests.services.later_screening import screen_request
from audits.automated_requests.services.screening import Terms
from audits.manual_requests.services import filing as manual
from audits.manual_requests.services.deciding import decide
from audits.request_audits.services.auditing import open_audit
from audits.thresholds.selectors.pricing import price
from compliance.evidence.services.intake import Upload
from compliance.ledger.verification import verify
from compliance.prices.services import record_fuel_prices
from tests.priced import REGION, give_cost_data, letter_unit
from tests.world import pt

TUESDAY = date(2025, 11, 18)


@pytest.fixture
def ask(world):
    letter_unit(world.unit1)

    def file(amount, bid_type="minimum_load", market="DAM", at="2025-11-17 09:00", resource=world.unit1):
        terms = Terms(market, TUESDAY, bid_type, Decimal(amount))
        return file_request(world.sc1, resource, terms, by=world.trader, now=pt(at))

    return file


@pytest.fixture
def dear_gas(ask):
    """Segment 1 costs $2,285.80 and has a threshold of $2,765.18. Minimum load costs $24,140, against $33,175."""
    record_fuel_prices(REGION, {TUESDAY: Decimal(300)}, delivered=False)


def minimum_load(resource, at, market="DAM", day=TUESDAY, **more):
    level = price(resource, day, market, at=pt(at), **more).levels.find("minimum_load")
    return level.default, level.threshold


def test_a_day_ahead_request_sets_its_level_for_its_day_and_leaves_the_threshold(world, ask):
    ask("380")
    assert minimum_load(world.unit1, "2025-11-17 08:59") == (375, 395)
    assert minimum_load(world.unit1, "2025-11-17 09:00") == (380, 395)
    assert minimum_load(world.unit1, "2025-11-18 12:00", "RTM") == (375, 395)
    assert minimum_load(world.unit1, "2025-11-18 12:00", day=date(2025, 11, 19)) == (375, 395)
    assert ask("500", at="2025-11-17 09:30").threshold == 395
    assert minimum_load(world.unit1, "2025-11-17 09:30") == (395, 395)


def test_a_real_time_request_applies_from_the_first_open_hour(world, ask, clock):
    request = ask("380", market="RTM", at="2025-11-18 09:00")
    assert minimum_load(world.unit1, "2025-11-18 10:59", "RTM") == (375, 395)
    assert minimum_load(world.unit1, "2025-11-18 11:00", "RTM") == (380, 395)
    address = f"/resources/{world.unit1.pk}/levels/?day=2025-11-18&market=RTM"
    clock("2025-11-18 10:00")
    assert "not yet in effect" in world.browser(world.trader).get(address).text
    clock("2025-11-18 11:00")
    answer = world.api(world.trader).get(f"/api/v1{address}").json()
    assert [(each["request"], each["amount"]) for each in answer["revisions"]] == [(request.pk, "380.00")]
    again = world.api(world.trader).post("/api/v1/levels/", answer["inputs"]).json()["minimum_load"]
    assert again == {"cost": "300.00", "default": "380.00", "threshold": "395.00", "revised": True}


def test_a_manual_request_accepted_later_takes_over(world, ask):
    ask("380", market="RTM", at="2025-11-17 14:00")
    terms = manual.Terms("RTM", TUESDAY, ["minimum_load"], fuel_price=Decimal(5))
    quote = Upload(ContentFile(b"quote", "quote.txt"), "quote")
    filed = manual.file_request(world.sc1, world.unit1, terms, [quote], by=world.trader, now=pt("2025-11-18 07:00"))
    decide(filed, outcome="accepted", reasons="Quoted.", by=world.auditor, now=pt("2025-11-18 07:30"))
    assert minimum_load(world.unit1, "2025-11-18 08:00", "RTM") == (540, 540)
    ask("500", market="RTM", at="2025-11-18 09:00")
    assert minimum_load(world.unit1, "2025-11-18 11:00", "RTM") == (500, 540)


def test_one_that_came_after_its_day_sets_nothing(world, ask):
    terms = Terms("DAM", TUESDAY, "minimum_load", Decimal(380))
    record_past_request(world.unit1, terms, submitted_at=pt("2025-12-08 09:00"), by=world.auditor)
    assert minimum_load(world.unit1, "2025-12-09 09:00") == (375, 395)


def test_one_screened_later_is_known_from_then(world, ask):
    request = ask("380", resource=world.unit2)
    give_cost_data(world.unit2)
    screen_request(request, by=world.auditor, now=pt("2025-11-20 09:00"))
    assert minimum_load(world.unit2, "2025-11-18 12:00") == (380, 395)
    assert minimum_load(world.unit2, "2025-11-18 12:00", known_at=pt("2025-11-19 09:00")) == (375, 395)


@pytest.mark.parametrize(
    ("bid_type", "amount", "status", "approved", "section"),
    [
        ("energy", "2000", "approved", 2000, "30.11.3.4"),
        ("energy", "2500", "capped", 2000, "39.6.1.1.2"),
        ("energy", "3000", "capped", 2000, "39.6.1.1.2"),
        ("minimum_load", "24140", "capped", 20000, "39.6.1.1.3"),
        ("start_up", "30050", "approved", 30050, "30.11.3.4"),
    ],
)
def test_no_more_than_a_hard_cap_is_approved(world, ask, dear_gas, bid_type, amount, status, approved, section):
    request = ask(amount, bid_type)
    assert (request.status, request.approved_amount, request.cautions) == (status, approved, [])
    assert section in [step["section"] for step in request.trace]
    assert price(world.unit1, TUESDAY, "DAM", at=pt("2025-11-18 12:00")).levels.find(bid_type).default == approved
    assert verify().problems == []


@pytest.mark.parametrize(("amount", "lifted", "second"), [("1000", False, 1000), ("1000.01", True, 2000)])
def test_an_approval_above_the_soft_cap_lifts_it(world, ask, dear_gas, amount, lifted, second):
    ask(amount, "energy")
    priced = price(world.unit1, TUESDAY, "DAM", at=pt("2025-11-18 12:00"))
    assert priced.file.conditions.approved_above_soft_cap is lifted
    first = priced.levels.find("energy")
    assert (first.default, first.threshold) == (Decimal(amount), Decimal("2765.18"))
    assert priced.levels.find("energy", 2).default == second


def test_an_answer_on_the_default_om_keeps_its_caution(world, ask):
    give_cost_data(world.unit1, technology="combustion_turbine")
    request = ask("380")
    shown = world.api(world.trader).get(f"/api/v1/requests/{request.pk}/").json()
    browser, levels = world.browser(world.trader), f"/resources/{world.unit1.pk}/levels/?day=2025-11-18&market=DAM"
    for text in (
        json.dumps(shown["cautions"]),
        json.dumps(world.api(world.trader).get(f"/api/v1{levels}").json()["cautions"]),
        browser.get(request.get_absolute_url()).text,
        browser.get(levels).text,
        browser.get("/requests/?export=csv").getvalue().decode(),
    ):
        assert text.count("January 1, 2022") == 1


def test_so_does_the_cost_that_an_audit_recomputes(world, ask):
    give_cost_data(world.unit1, technology="combustion_turbine")
    case = open_audit([ask("380")], by=world.auditor, now=pt("2025-11-21 10:00"))
    world.upload(case, dated=date(2025, 11, 17), gas_day=TUESDAY, price=Decimal("3.50"))
    (found,) = world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/findings/").json()["requests"]
    assert "January 1, 2022" in found["arithmetic"]["cautions"][0]
    assert world.browser(world.auditor).get(f"/cases/{case.pk}/workbench/").text.count("January 1, 2022") == 1
