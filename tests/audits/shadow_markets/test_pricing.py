"""The worked day is in tests/shadow.py, and the resource's levels in tests/priced.py."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.automated_requests.services import filing
from audits.request_audits.services import auditing
from audits.shadow_markets.selectors import stored
from audits.shadow_markets.services import pricing, runs, uploading
from compliance.notices.models import Notice
from rules.markets.levels import SupportedBid, with_supported
from rules.markets.result import STATEMENT
from tests import priced, shadow
from tests.world import TERMS, pt


def fail(world, *requests, supported=()):
    case = auditing.open_audit(requests, by=world.auditor, now=pt("2025-11-21 10:00"))
    auditing.submit_response(case, by=world.trader, now=pt("2025-12-02 16:30"))
    outcomes = {each.pk: {"outcome": "supported" if each in supported else "unsupported"} for each in requests}
    said = {"reasons": "Reasons.", "departure_reason": "A reason.", "outcomes": outcomes}
    draft = auditing.draft_determination(case, by=world.auditor, **said, now=pt("2025-12-12 10:00"))
    auditing.countersign(case, by=world.lead, draft=draft.pk, now=pt("2025-12-15 14:00"))
    return case


def asked(world, amount, **terms):
    return world.request(terms=replace(TERMS, requested_amount=Decimal(amount), **terms))


def supported_bid(made, interval=1):
    run = made.runs.get()
    day = with_supported(stored.market_day(run.day), [*map(SupportedBid.model_validate, run.supported)])
    return day.resources[1].bid_in(interval)


def test_one_action_prices_an_audit_and_its_page_shows_the_result(world, audit):
    shadow.uploaded(world)
    staff = world.browser(world.auditor)
    assert "Price the unsupported requests" in staff.get(audit.get_absolute_url()).text
    assert staff.post(f"/cases/{audit.pk}/impact/", {"gap": "0", "seconds": "60"}).status_code == 302
    assert staff.post(f"/cases/{audit.pk}/impact/", {"gap": "0", "seconds": "60"}).status_code == 409
    shadow.work()
    (made,) = world.api(world.lead).get(f"/api/v1/cases/{audit.pk}/pricings/").json()["results"]
    assert made["requests"][0]["changes"] == [{"intervals": [1], "as_bid": "380", "supported": "375.00"}]
    # As bid the rival runs for $378. Supported, the audited unit does for $375. HILL's 90 MW cost $1,800 both times.
    cost = made["runs"][0]["outcome"]["summary"]["production_cost"]
    assert [Decimal(cost[name]) for name in ("as_bid", "supported", "change")] == [2178, 2175, 3]
    page = staff.get(audit.get_absolute_url()).text
    assert "$3.00" in page
    assert "It is not CAISO&#x27;s market run" in page
    assert made["statement"] == made["runs"][0]["statement"] == STATEMENT
    assert Notice.objects.filter(path=f"/cases/{audit.pk}/impact/").get().user == world.auditor


def test_an_earlier_request_that_was_supported_still_sets_the_level(world):
    priced.letter_unit(world.unit1)
    earlier, later = asked(world, 377), asked(world, 380)
    shadow.uploaded(world)
    made = pricing.price(fail(world, earlier, later, supported=[earlier]), by=world.auditor)
    assert [each["request"] for each in made.requests] == [later.pk]
    assert supported_bid(made).minimum_load_cost == 377


def test_a_request_that_was_replaced_is_not_priced_and_supports_nothing(world):
    priced.letter_unit(world.unit1)
    earlier, later = asked(world, 377), asked(world, 380)
    shadow.uploaded(world)
    made = pricing.price(fail(world, earlier, later), by=world.auditor)
    assert "was replaced" in made.requests[0]["reason"]
    assert supported_bid(made).minimum_load_cost == 375


def test_a_start_up_request_lowers_its_own_segment_and_no_later_one(world):
    priced.letter_unit(world.unit1)  # a start burns 100 MMBtu at $2.50, and 125% of that is $312.50
    case = fail(world, asked(world, 330, bid_type="start_up"))
    steps = [{"cost": 330}, {"hours_off": 8, "cost": 900}]
    shadow.uploaded(world, shadow.day(shadow.unit("unit 1", 380, start_up=steps)))
    bid = supported_bid(pricing.price(case, by=world.auditor))
    assert ([step.cost for step in bid.start_up], bid.minimum_load_cost) == ([Decimal("312.50"), 900], 380)


def test_an_energy_request_lowers_the_default_energy_bid_and_not_the_bid(world):
    priced.letter_unit(world.unit1)  # 7.6 MMBtu/MWh at $2.50 and $2 of O&M is $21, and 110% of that is $23.10
    case = fail(world, asked(world, 24, bid_type="energy"))
    shadow.uploaded(world)
    assert "no Default Energy Bid" in pricing.price(case, by=world.auditor).requests[0]["reason"]
    curve = [{"to_mw": 40, "price": 24}, {"to_mw": 50, "price": 30}]
    shadow.uploaded(world, shadow.day(shadow.unit("UNIT 1", 380, default_energy_bid=curve)))
    bid = supported_bid(pricing.price(case, by=world.auditor))
    assert [step.price for step in (*bid.default_energy_bid, *bid.energy)] == [Decimal("23.10"), 30, 60]


def test_a_real_time_request_is_priced_from_its_first_trading_hour(world):
    priced.letter_unit(world.unit1)
    terms = replace(TERMS, market="RTM")
    request = filing.file_request(world.sc1, world.unit1, terms, by=world.trader, now=pt("2025-11-18 09:00"))
    shadow.uploaded(world, shadow.day(market="RTM", intervals=[]))
    made = pricing.price(fail(world, request), by=world.auditor)
    first = int((request.applies_from - pt("2025-11-18 00:00")).total_seconds() // 3600) + 1
    assert first > 10
    assert made.requests[0]["changes"][0]["intervals"] == list(range(first, 25))
    assert [supported_bid(made, n).minimum_load_cost for n in (first - 1, first)] == [380, 375]


def test_each_request_that_cannot_be_priced_says_why(world):
    unscreened = asked(world, 380, trading_day=date(2025, 11, 22))
    priced.letter_unit(world.unit1)
    requests = [asked(world, 380, trading_day=date(2025, 11, day)) for day in (18, 19, 20)]
    shadow.uploaded(world, shadow.day(shadow.unit("UNIT 1", 370)))
    shadow.uploaded(world, shadow.day(shadow.unit("ANOTHER", 380), trading_day="2025-11-19", intervals=[]))
    case = fail(world, *requests, unscreened)
    made = pricing.price(case, by=world.auditor)
    reasons = ["not above the supported level", "no resource named UNIT 1", "No DAM market day", "Not screened"]
    assert [reason in each["reason"] for reason, each in zip(reasons, made.requests, strict=True)] == [True] * 4
    assert not made.runs.exists()
    assert "4 of 4 requests could not be priced" in world.browser(world.auditor).get(case.get_absolute_url()).text


def test_only_a_determination_that_stands_is_priced(world, audit, impact):
    with pytest.raises(runs.WrongState, match="no standing determination"):
        pricing.price(world.responded(world.unit2), by=world.auditor)
    auditing.request_adr(audit, by=world.trader, now=pt("2025-12-19 14:00"))
    auditing.record_adr_outcome(audit, by=world.adr, outcome="overturned", award="Award.", now=pt("2025-12-22 10:00"))
    with pytest.raises(runs.WrongState, match="no standing determination"):
        pricing.price(audit, by=world.auditor)
    assert "no longer stands" in world.browser(world.auditor).get(audit.get_absolute_url()).text


def test_bids_left_out_of_the_tables_take_the_stored_levels_as_revised(world, audit):
    tables = {
        "day": "trading_day\n2025-11-18\n",
        "resources": "resource,pmin,pmax\nUNIT 1,10,50\n",
        "loads": "mw\n30\n",
    }
    files = [ContentFile(text.encode(), f"{name}.csv") for name, text in tables.items()]
    day = uploading.upload(files, by=world.auditor)
    (bid,) = stored.market_day(day).resources[0].bids
    assert (bid.start_up[0].cost, bid.minimum_load_cost, bid.energy[0].price) == (312.5, 380, Decimal("23.10"))
    assert "so its reference level is used" in day.remarks[0]
    assert day.originals.count() == 3
