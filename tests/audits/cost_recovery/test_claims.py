"""The unit's minimum load cost is $300 at the index, so its level is $375 and its threshold $395."""

import csv
import io
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from python_calamine import CalamineWorkbook

from audits.automated_requests.services.filing import file_request, record_past_request
from audits.automated_requests.services.later_screening import screen_request
from audits.cases.models import Case
from audits.cases.services.rebuilding import rebuild
from audits.cases.services.sweep import sweep
from audits.manual_requests.services import filing as manual
from audits.manual_requests.services.deciding import decide
from compliance.evidence.services.intake import Upload
from compliance.ledger.verification import verify
from compliance.prices.services import record_fuel_prices
from rules.errors import Refusal
from tests import priced
from tests.interfaces import Api, Pages
from tests.world import TERMS, pt, refusal

NOTICE = {"route": "caiso_evaluation", "quantity": "10", "amount": "1050.00", "includes_imbalance_penalties": False}
ELIGIBLE = {"outcome": "eligible", "explanation": "A cold snap."}
RESETTLEMENTS = "/api/v1/cost-recovery/resettlements/"


@pytest.fixture
def ask(world, clock):
    """Files an automated request for Nov 18, 2025."""
    priced.give_prices("FRDEMO", days=priced.NOVEMBER)
    priced.give_cost_data(world.unit1, "FRDEMO")
    clock("2025-12-01 10:00")

    def file(amount=500, at="2025-11-17 08:00", resource=world.unit1, **changes):
        terms = replace(TERMS, requested_amount=Decimal(amount), **changes)
        with suppress(Refusal):  # a refused request is kept too
            file_request(world.sc1, resource, terms, by=world.trader, now=pt(at))
        return world.sc1.automated_requests.first()

    return file


def claim(world, request, user=None, source="automated", **changes):
    body = {"source": source, "request": request.pk, **NOTICE, **changes}
    return world.api(user or world.trader).post("/api/v1/cost-recovery/claims/", body, format="json")


def opened(door, request, **changes):
    if isinstance(door, Api):
        return Case.objects.get(pk=claim(door.world, request, **changes).json()["id"])
    address = f"/cost-recovery/automated/{request.pk}/"
    return door.submit(door.world.trader, request.get_absolute_url(), address, NOTICE | changes)


@pytest.mark.parametrize("door", [Pages, Api])
def test_a_capped_request_is_claimed_verified_and_resettled(world, ask, clock, door):
    door = door(world)
    case = opened(door, ask())
    # Thanksgiving and the day after, Christmas, New Year, and the holidays of January 19 and February 16.
    assert {d.name: str(d.due) for d in case.deadlines.all()} == {"notice": "2026-01-05", "answer": "2026-02-18"}
    door.upload(world.trader, case, kind="invoice", price="5.00")
    door.step(world.auditor, case, "answered", ELIGIBLE)
    assert world.api(world.lead).get(RESETTLEMENTS).json()["results"] == []
    door.step(world.lead, case, "verified", {"amount": "900.10", "fuel_price": "5.00", "reasons": "Invoiced."})

    browser = world.browser(world.auditor)
    assert "$900.10" in browser.get("/cost-recovery/").text
    exported = browser.get("/cost-recovery/?state=waiting&export=csv").getvalue().decode("utf-8-sig")
    [row] = csv.DictReader(io.StringIO(exported))
    assert (row["Resource ID"], row["Trading Day"], row["To resettle ($)"]) == ("UNIT 1", "2025-11-18", "900.10")
    book = CalamineWorkbook.from_filelike(io.BytesIO(browser.get("/cost-recovery/?export=xlsx").getvalue()))
    assert 900.10 in book.get_sheet_by_index(0).to_python()[1]

    door.step(world.auditor, case, "resettled", {"statement": "T+70B"})
    assert door.status(world.trader, case) == "ferc_window"  # for the $149.90 that was not verified
    [row] = world.api(world.trader).get(RESETTLEMENTS).json()["results"]
    assert (row["amount"], row["allowed_by"], row["resettled_on"]) == ("900.10", "CAISO", "2025-12-01")
    assert world.api(world.lead).get(f"{RESETTLEMENTS}?state=waiting").json()["results"] == []
    assert world.api(world.rival).get(RESETTLEMENTS).json()["results"] == []
    clock("2026-05-01 09:00")
    assert door.status(world.trader, case) == "closed"


@pytest.mark.parametrize("door", [Pages, Api])
def test_silence_gives_the_extension_and_ferc_decides(world, ask, clock, door):
    door = door(world)
    case = opened(door, ask())
    clock("2026-02-19 09:00")
    sweep()
    assert "until the end of May 13, 2026" in world.trader.notices.get(subject__contains="not given in time").body
    door.step(world.trader, case, "ferc_filed", {"docket": "ER26-1"})
    assert world.api(world.lead).get("/api/v1/queue/?only=overdue").json()["results"] == []
    door.step(world.lead, case, "ferc_decided", {"amount": "700.00", "order": "An order."})
    [row] = world.api(world.lead).get(RESETTLEMENTS).json()["results"]
    assert (row["amount"], row["allowed_by"]) == ("700.00", "FERC")
    assert list(rebuild()) == []


@pytest.mark.parametrize(
    ("changes", "answer"),
    [
        ({"amount": "1050.01"}, (409, "above-the-limit")),
        ({"includes_imbalance_penalties": True}, (409, "imbalance-penalties")),
        ({"quantity": "0"}, (400, None)),
        ({"quantity": "24.5"}, (400, None)),
        ({"used": "1"}, (400, None)),
        ({"at": "2025-11-20T10:00:00-08:00"}, (400, None)),
    ],
)
def test_a_bad_claim_opens_nothing(world, ask, changes, answer):
    assert refusal(claim(world, ask(), **changes)) == answer
    assert not Case.objects.exists()


def test_only_what_was_not_approved_can_be_claimed_and_only_once(world, ask):
    assert refusal(claim(world, ask(395))) == (409, "nothing-unapproved")
    capped = ask()
    assert claim(world, capped, world.rival).status_code == 404
    first = claim(world, capped).json()["id"]
    assert claim(world, capped).json()["id"] == first
    assert refusal(claim(world, capped, amount="5.00")) == (409, "already-claimed")
    assert world.browser(world.trader).get(f"/cost-recovery/automated/{capped.pk}/").url == f"/cases/{first}/"
    api, first = Api(world), Case.objects.get(pk=first)
    api.upload(world.trader, first, kind="invoice")
    api.step(world.auditor, first, "answered", ELIGIBLE)
    api.step(world.trader, first, "withdrawn", {})
    assert claim(world, capped, amount="5.00").status_code == 201
    api.step(world.auditor, first, "step_struck_out", {"reason": "Not withdrawn after all."})
    twice = world.api(world.lead).post(f"/api/v1/cases/{first.pk}/steps/verified/", {"amount": "1", "reasons": "x"})
    assert refusal(twice) == (409, "already-claimed")


def test_a_refused_request_is_measured_from_the_standing_level(world, ask):
    refused = ask(includes_imbalance_penalty=True)
    assert refused.status == "refused"
    assert refusal(claim(world, refused, amount="1250.01")) == (409, "above-the-limit")
    assert claim(world, refused, amount="1250.00").json()["subject"]["used"] == "375.00"
    unpriced = ask(resource=world.unit2, includes_imbalance_penalty=True)
    assert claim(world, unpriced).status_code == 400
    assert claim(world, unpriced, used="395").json()["subject"]["used_stated"] is True
    assert refusal(claim(world, ask(resource=world.rival_unit), used="1")) == (409, "not-its-resource")


def test_a_denied_manual_request_is_measured_in_fuel(world, ask):
    terms = manual.Terms("RTM", date(2025, 11, 18), ["minimum_load"], fuel_price=Decimal("3.25"))
    quote = Upload(ContentFile(b"quote", "quote.txt"), "quote")
    filed = manual.file_request(world.sc1, world.unit1, terms, [quote], by=world.trader, now=pt("2025-11-18 07:00"))
    decide(filed, outcome="denied", reasons="Another hub.", by=world.auditor, now=pt("2025-11-18 07:30"))
    assert refusal(claim(world, filed, source="manual", quantity="800", amount="1000.01")) == (409, "above-the-limit")
    notice = {**NOTICE, "route": "ferc_filing", "quantity": "800", "amount": "1,000"}
    case = Pages(world).submit(world.trader, filed.get_absolute_url(), f"/cost-recovery/manual/{filed.pk}/", notice)
    assert str(case.deadlines.get(name="filing").due) == "2026-04-01"


def test_a_letter_that_came_in_time_is_not_late(world, ask, clock):
    request = ask()
    clock("2026-01-06 09:00")
    assert claim(world, request, world.auditor, at="2026-01-05T16:00:00-08:00").json()["deadlines"]["notice"] == {
        "due": "2026-01-05",
        "state": "met",
    }
    assert claim(world, ask(501)).json()["deadlines"]["notice"]["state"] == "late"


def test_an_amount_that_is_struck_out_is_not_exported(world, ask):
    api = Api(world)
    case = opened(api, ask())
    api.upload(world.trader, case, kind="invoice")
    api.step(world.auditor, case, "answered", ELIGIBLE)
    api.step(world.lead, case, "verified", {"amount": "900.00", "reasons": "Invoiced."})
    api.step(world.lead, case, "step_struck_out", {"reason": "Mistyped."})
    assert world.api(world.lead).get(RESETTLEMENTS).json()["results"] == []
    api.step(world.lead, case, "verified", {"amount": "90.00", "reasons": "Invoiced."})
    assert [row["amount"] for row in world.api(world.lead).get(RESETTLEMENTS).json()["results"]] == ["90.00"]


def ask_manually(world, price, at="2025-11-18 07:00"):
    terms = manual.Terms("RTM", date(2025, 11, 18), ["minimum_load"], fuel_price=Decimal(price))
    quote = Upload(ContentFile(b"quote", "quote.txt"), "quote")
    with suppress(Refusal):
        manual.file_request(world.sc1, world.unit1, terms, [quote], by=world.trader, now=pt(at))
    return world.sc1.manual_requests.first()


def found_eligible(door, request, **changes):
    case = opened(door, request, **changes)
    door.upload(door.world.trader, case, kind="invoice", price="5.00")
    door.step(door.world.auditor, case, "answered", ELIGIBLE)
    return case


def test_a_request_that_was_never_decided_can_be_claimed_on(world, ask):
    received = ask(resource=world.unit2)
    assert received.status == "received"
    assert opened(Pages(world), received, used="375").kind == "cost_recovery"
    pending = ask_manually(world, "3.25")
    notice = {**NOTICE, "quantity": "800", "amount": "1000"}
    case = Pages(world).submit(world.trader, pending.get_absolute_url(), f"/cost-recovery/manual/{pending.pk}/", notice)
    assert case.events.first().data["limit"] == "1000.00"


def test_what_a_later_screening_approves_is_not_verified_as_well(world, ask):
    received = ask(resource=world.unit2)
    case = found_eligible(Api(world), received, used="375", amount="1250.00")
    priced.give_cost_data(world.unit2, "FRDEMO")
    screen_request(received, by=world.auditor)
    step = f"/api/v1/cases/{case.pk}/steps/verified/"
    too_much = world.api(world.lead).post(step, {"amount": "1050.01", "reasons": "Invoiced."})
    assert refusal(too_much) == (409, "more-than-is-still-unapproved")
    Api(world).step(world.lead, case, "verified", {"amount": "1050.00", "reasons": "Invoiced."})


def test_a_request_filed_outside_its_window_supports_no_claim(world, ask, clock):
    clock("2025-12-09 10:00")
    assert refusal(claim(world, ask(at="2025-11-01 09:00"))) == (409, "request-filed-early")
    assert refusal(claim(world, ask_manually(world, "3.25", "2025-11-18 08:01"), source="manual", used="2")) == (
        409,
        "request-filed-late",
    )
    assert refusal(claim(world, ask(at="2025-12-08 09:00"))) == (409, "request-filed-late")
    terms = replace(TERMS, requested_amount=Decimal(600))
    recorded = record_past_request(world.unit1, terms, submitted_at=pt("2025-12-08 10:00"), by=world.auditor)
    assert recorded.status == "capped"
    assert refusal(claim(world, recorded)) == (409, "request-filed-late")


def test_what_a_hard_cap_cut_off_can_be_claimed(world, ask):
    accepted = ask_manually(world, "300")
    decide(accepted, outcome="accepted", reasons="Quoted.", by=world.auditor, now=pt("2025-11-18 07:30"))
    # The $20,000 cap is reached at (20,000 - 100) / 80 - 0.50 = $248.25, so 80 MMBtu went $4,140 short.
    fuel = {"source": "manual", "quantity": "80"}
    assert refusal(claim(world, accepted, amount="4140.01", **fuel)) == (409, "above-the-limit")
    assert claim(world, accepted, amount="4140.00", **fuel).status_code == 201
    record_fuel_prices("FRDEMO", {date(2025, 11, 18): Decimal(300)}, delivered=False)
    energy = ask(2500, bid_type="energy")
    assert refusal(claim(world, energy, amount="5000.01")) == (409, "above-the-limit")
    assert claim(world, energy, amount="5000.00").status_code == 201


def test_a_level_that_another_request_raised_is_not_claimed_twice(world, ask):
    refused = ask(includes_imbalance_penalty=True)
    ask(390, at="2025-11-17 09:00")
    assert claim(world, refused).json()["subject"]["used"] == "390.00"


@pytest.mark.parametrize("door", [Pages, Api])
def test_the_part_not_verified_goes_to_ferc_and_each_amount_is_resettled_once(world, ask, door):
    def rows(state):
        found = world.api(world.lead).get(f"{RESETTLEMENTS}?state={state}").json()["results"]
        return [(row["allowed_by"], row["amount"], row["statement"]) for row in found]

    door = door(world)
    case = found_eligible(door, ask())
    door.step(world.lead, case, "verified", {"amount": "100.00", "reasons": "The rest was imprudent."})
    door.step(world.auditor, case, "resettled", {"statement": "First"})
    assert door.status(world.trader, case) == "ferc_window"
    assert rows("resettled") == [("CAISO", "100.00", "First")]
    door.step(world.trader, case, "ferc_filed", {"docket": "ER26-1"})
    door.step(world.lead, case, "ferc_decided", {"amount": "950.00", "order": "An order."})
    assert (rows("waiting"), rows("resettled")) == ([("FERC", "950.00", None)], [("CAISO", "100.00", "First")])
    door.step(world.auditor, case, "resettled", {"statement": "Second"})
    assert door.status(world.trader, case) == "closed"
    assert rows("waiting") == []
    assert rows("") == [("CAISO", "100.00", "First"), ("FERC", "950.00", "Second")]
    assert verify().problems == []


def test_withdrawing_the_rest_does_not_free_a_request_that_was_paid_in_part(world, ask):
    api, request = Api(world), ask()
    case = found_eligible(api, request)
    api.step(world.lead, case, "verified", {"amount": "100.00", "reasons": "The rest was imprudent."})
    api.step(world.auditor, case, "resettled", {"statement": "First"})
    api.step(world.trader, case, "withdrawn", {})
    assert refusal(claim(world, request)) == (409, "already-claimed")
