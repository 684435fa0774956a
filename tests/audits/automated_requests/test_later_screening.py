"""Once it has its data, the unit's minimum load threshold is $395 at a delivered price of $2.50."""

from dataclasses import replace
from decimal import Decimal

import pytest

from audits.automated_requests.models import AutomatedRequest, LaterScreening
from audits.automated_requests.services import filing, later_screening
from audits.cost_recovery.services import give_notice
from audits.request_audits.selectors.recomputed_costs import Arithmetic
from compliance.ledger.verification import verify
from compliance.prices.services import record_fuel_prices
from tests.priced import REGION, give_cost_data, give_prices, letter_unit
from tests.world import TERMS, World, pt, unguarded


def file(world, amount=380, resource=None, by=None, **changes):
    by, terms = by or world.trader, replace(TERMS, requested_amount=Decimal(amount), **changes)
    return filing.file_request(by.coordinators.get(), resource or world.unit1, terms, by=by, now=pt("2025-11-17 09:00"))


def screen(world, request, by=None):
    return world.api(by or world.auditor).post(f"/api/v1/requests/{request.pk}/screen/")


def fresh(request):
    return AutomatedRequest.objects.get(pk=request.pk)


@pytest.fixture(autouse=True)
def days_later(clock):
    clock("2025-11-20 09:00")


def test_it_is_screened_once_its_data_arrives_and_the_first_answer_stays(world):
    request = file(world, 500)
    early = screen(world, request)
    assert early.status_code == 409
    assert LaterScreening.objects.count() == 0
    assert "has no cost data" in early.json()["errors"][0]["detail"]

    letter_unit(world.unit1)
    body = screen(world, request).json()
    assert (body["status"], body["approved_amount"], body["index_price"]) == ("capped", "395.00", "2.50000")
    assert (body["screened_at"], body["applies_from"]) == ("2025-11-20T09:00:00-08:00", "2025-11-18T00:00:00-08:00")
    assert body["first_answer"]["status"] == "received"
    assert fresh(request).status == "received"
    assert "already has its answer" in screen(world, request).json()["errors"][0]["detail"]
    assert world.api(world.trader).get("/api/v1/notices/").json()["results"][0]["subject"] == f"{request} screened"


def test_a_request_answered_at_once_is_never_screened_again(world):
    letter_unit(world.unit1)
    request = file(world)
    assert screen(world, request).status_code == 409
    body = world.api(world.trader).get(f"/api/v1/requests/{request.pk}/").json()
    assert (body["first_answer"], body["screened_at"]) == (None, None)


def test_a_filing_can_turn_out_refused_but_not_what_the_market_took(world):
    filed, recorded = file(world), world.request(world.unit2, replace(TERMS, includes_imbalance_penalty=True))
    letter_unit(world.unit1, non_resource_specific=True)
    give_cost_data(world.unit2)
    assert screen(world, filed).json()["status"] == "refused"
    body = screen(world, recorded).json()
    assert (body["status"], body["trace"][0]["rule"]) == ("approved", "no-request-for-imbalance-penalties")
    assert verify().problems == []


def test_screening_all_takes_ones_own_and_says_what_the_rest_lack(world):
    ready, no_data = file(world), file(world, resource=world.unit2)
    no_segment, rivals = file(world, 20, bid_type="energy", segment=9), file(world, 380, world.rival_unit, world.rival)
    letter_unit(world.unit1)
    give_cost_data(world.rival_unit)
    body = world.api(world.trader).post("/api/v1/requests/screen-all/").json()
    waiting = {each["request"]: each["because"] for each in body["waiting"]}
    assert body["screened"] == [ready.pk]
    assert waiting.keys() == {no_data.pk, no_segment.pk}
    assert "UNIT 2 has no cost data" in waiting[no_data.pk]
    assert "segment" in waiting[no_segment.pk]
    assert world.api(world.lead).post("/api/v1/requests/screen-all/").json()["screened"] == [rivals.pk]


def test_the_pages_screen_one_or_all_and_show_both_answers(world):
    one, _, last = file(world), file(world, 500), file(world, resource=world.unit2)
    browser = world.browser(world.auditor)
    assert "Screen it now" in browser.get(one.get_absolute_url()).text
    letter_unit(world.unit1)
    page = browser.post(f"/requests/{one.pk}/screen/", follow=True).text
    for words in ("so it is approved", "First answer", "has no cost data", "How the threshold was worked out"):
        assert words in page
    assert "Screen it now" not in page
    assert "2 requests</a> could not be screened" in browser.get("/requests/").text
    page = browser.post("/requests/screen-all/", follow=True).text
    assert "Screened 1 request." in page
    assert f"Still waiting: 1 request. {last}: The request could not be screened. UNIT 2 has no cost data" in page


def test_lists_filter_sort_and_export_by_the_latest_answer(world):
    capped, waiting, approved = file(world, 500), file(world, resource=world.unit2), file(world)
    letter_unit(world.unit1)
    later_screening.screen_all(by=world.auditor)
    for status, request in {"capped": capped, "received": waiting, "approved": approved}.items():
        listed = world.api(world.trader).get(f"/api/v1/requests/?status={status}").json()["results"]
        assert [(each["id"], each["status"]) for each in listed] == [(request.pk, status)]
    browser = world.browser(world.trader)
    assert list(browser.get("/requests/?sort=status").context["object_list"]) == [approved, capped, waiting]
    assert list(browser.get("/requests/?sort=threshold").context["object_list"]) == [capped, approved, waiting]
    exported = b"".join(browser.get("/requests/?status=capped&export=csv")).decode()
    assert "500.00,395.00,395.00" in exported
    assert "Capped" in exported


def test_a_claim_and_an_audit_rest_on_the_later_screening_and_not_on_a_correction(world):
    request = file(world, 500)
    notice = {
        "route": "caiso_evaluation",
        "quantity": 10,
        "amount": Decimal(1050),
        "includes_imbalance_penalties": False,
    }
    letter_unit(world.unit1)
    screen(world, request)
    record_fuel_prices(REGION, {TERMS.trading_day: Decimal(1)}, delivered=False)
    assert give_notice(fresh(request), notice, by=world.trader).events.first().details["used"] == "395.00"
    assert Arithmetic(fresh(request)).caiso_price == Decimal("2.50")


def test_candidates_are_ranked_on_the_later_screening(world):
    for amount in (395, 400, 500):
        file(world, amount)
    letter_unit(world.unit1)
    later_screening.screen_all(by=world.auditor)
    (found,) = world.api(world.auditor).get("/api/v1/audit-candidates/").json()["results"]
    assert [lead["rule"] for lead in found["leads"]] == ["always-at-the-threshold"]


def test_verify_replays_it_and_finds_a_changed_threshold(world):
    request = file(world, 500)
    letter_unit(world.unit1)
    screen(world, request)
    report = verify()
    assert (report.problems, report.checked["later screenings replayed"]) == ([], 1)
    with unguarded():
        LaterScreening.objects.update(threshold=600)
    found = " ".join(verify().problems)
    assert "of the chain coordinator/" in found
    assert "its threshold replays as 395.00, not 600.00" in found


def test_it_survives_backup_and_restore(transactional_db, command, move, tmp_path):
    world = World()
    request = file(world, 500)
    give_prices()
    give_cost_data(world.unit1)
    screen(world, request)
    command("backup", tmp_path / "backup.zip")
    move()
    command("restore", tmp_path / "backup.zip")
    assert fresh(request).answer.status == "capped"
    assert verify().checked["later screenings replayed"] == 1
    assert verify().problems == []
