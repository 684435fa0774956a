from dataclasses import replace
from datetime import date, time
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.automated_requests.services import filing
from audits.automated_requests.services.locker import lodge
from audits.cases.services.document_mending import take_back_document, withdraw_document
from audits.request_audits.services import auditing
from tests.world import TERMS, pt

# The request was made at 09:00 on Monday, Nov 17, for the next day, and claims $3.50.
SOUND = {"dated": date(2025, 11, 17), "time_of_day": time(8), "gas_day": date(2025, 11, 18), "price": Decimal("3.50")}
SHA256_OF_ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"


def gaps(world, case):
    answer = world.api(world.trader).get(f"/api/v1/cases/{case.pk}/response-check/").json()
    assert answer["complete"] == (answer["gaps"] == [])
    return answer["gaps"]


def missing(world, case):
    return [gap["missing"] for gap in gaps(world, case)]


@pytest.fixture
def case(world):
    case = world.opened()
    world.upload(case, "calculation", b"sums")
    return case


def test_the_check_follows_the_uploads(world):
    case = world.opened()
    assert missing(world, case) == ["calculation", "supporting_document"]
    world.upload(case, **SOUND)
    assert [gap["trace"][0]["section"] for gap in gaps(world, case)] == ["30.11.3.5(a)"]
    world.upload(case, "calculation", b"sums")
    assert missing(world, case) == []


@pytest.mark.parametrize(
    ("left_out", "said"),
    [
        (["dated", "time_of_day", "gas_day", "price"], "date, gas day or price"),
        (["gas_day"], "gas day"),
        (["price"], "price"),
        (["time_of_day"], "time of day"),
    ],
)
def test_a_document_lacks_details_until_it_is_described_again(world, case, left_out, said):
    document = world.upload(case, **SOUND | dict.fromkeys(left_out))
    assert [(gap["document"], gap["problem"]) for gap in gaps(world, case)] == [
        (document.pk, f"quote.txt has no {said}.")
    ]
    world.upload(case, **SOUND)
    assert gaps(world, case) == []


def test_each_trading_day_needs_its_own_document(world):
    requests = [world.request(), world.request(terms=replace(TERMS, trading_day=date(2025, 11, 19)))]
    case = auditing.open_audit(requests, by=world.auditor, now=pt("2025-11-21 10:00"))
    world.upload(case, "calculation", b"sums")
    world.upload(case, **SOUND)
    (gap,) = gaps(world, case)
    assert (gap["missing"], gap["trading_day"]) == ("trading_day", "2025-11-19")


def test_fridays_package_covers_saturday_to_monday_but_not_tuesday(world):
    friday = pt("2025-11-14 09:00")
    terms = [replace(TERMS, trading_day=date(2025, 11, day)) for day in (15, 16, 17, 18)]
    requests = [filing.record_past_request(world.unit1, each, submitted_at=friday, by=world.auditor) for each in terms]
    case = auditing.open_audit(requests, by=world.auditor, now=pt("2025-11-21 10:00"))
    world.upload(case, "calculation", b"sums")
    run = {"dated": date(2025, 11, 14), "gas_day": date(2025, 11, 15), "last_gas_day": date(2025, 11, 17)}
    package = world.upload(case, "invoice", **SOUND | run)
    check = world.api(world.trader).get(f"/api/v1/cases/{case.pk}/response-check/").json()
    assert [gap["trading_day"] for gap in check["gaps"]] == ["2025-11-18"]
    assert [(each["documents"], bool(each["lack"])) for each in check["requests"]] == [
        *[([package.pk], False)] * 3,
        ([], True),
    ]


def test_a_document_for_other_days_is_not_asked_for_its_details(world, case):
    world.upload(case, **SOUND)
    world.upload(case, content=b"last month", gas_day=date(2025, 10, 1))
    assert gaps(world, case) == []


def test_a_receipt_lists_what_stood_when_the_response_was_submitted(world, case):
    wrong, kept = world.upload(case, content=b"wrong"), world.upload(case, **SOUND)
    why = {"reason": "A mistake.", "by": world.trader}
    take_back_document(case, wrong.pk, **why, now=pt("2025-11-25 09:00"))
    auditing.submit_response(case, by=world.trader, now=pt("2025-11-26 09:00"))
    withdraw_document(case, kept.pk, **why, now=pt("2025-11-27 09:00"))
    receipt = world.api(world.trader).get(f"/api/v1/cases/{case.pk}/receipt/").json()
    assert [document["filename"] for document in receipt["documents"]] == ["calculation.txt", "quote.txt"]
    assert (receipt["documents"][1]["id"], receipt["later_documents"]) == (kept.pk, [])


@pytest.mark.parametrize(("excludes_transport", "expected"), [(False, ["trading_day"]), (True, [])])
def test_only_a_delivered_price_is_held_against_the_claim(world, case, excludes_transport, expected):
    world.upload(case, **SOUND | {"price": Decimal("3.49")}, excludes_transport=excludes_transport)
    assert missing(world, case) == expected


def test_lodged_documents_are_named_until_produced(world, case, clock):
    world.upload(case, **SOUND)
    morning = {"by": world.trader, "now": pt("2025-11-17 08:30")}
    (tied,) = lodge(world.sc1, [ContentFile(b"a", "a.txt")], request=case.requests.get(), **morning)
    (alone,) = lodge(world.sc1, [SHA256_OF_ABC], **morning)
    lodge(world.sc1, [ContentFile(b"old", "old.txt")], by=world.trader, now=pt("2025-10-01 08:30"))
    lodge(world.sc2, [ContentFile(b"rival", "rival.txt")], by=world.rival, now=morning["now"])
    assert [gap["receipt"] for gap in gaps(world, case)] == [tied.pk, alone.pk]
    clock("2025-11-25 09:00")
    assert "Produce it" in world.browser(world.trader).get(f"/cases/{case.pk}/respond/").text
    # Its receipt proves that it came before the request, so it needs no time of day.
    auditing.produce_lodged(case, receipt=tied, by=world.trader, kind="quote", **SOUND | {"time_of_day": None})
    assert [gap["receipt"] for gap in gaps(world, case)] == [alone.pk]


def test_the_check_tells_nothing_of_the_auditors_entries(world, case):
    document = world.upload(case, "other", **SOUND | {"price": None})
    before = gaps(world, case)
    entered = {document.pk: {"accepted_by_auditor": False, "price": Decimal(1)}}
    auditing.enter_facts(case, by=world.auditor, documents=entered, now=pt("2025-11-25 09:00"))
    assert gaps(world, case) == before
    assert world.api(world.rival).get(f"/api/v1/cases/{case.pk}/response-check/").status_code == 404


@pytest.mark.parametrize(("moment", "in_time"), [("2025-12-02 23:59:59", True), ("2025-12-03 00:00:00", False)])
def test_an_incomplete_response_is_taken_and_gets_a_receipt(world, clock, moment, in_time):
    case = world.opened()
    world.upload(case, content=b"abc")
    clock(moment)
    trader, address = world.browser(world.trader), f"/api/v1/cases/{case.pk}/receipt/"
    assert world.api(world.trader).get(address).status_code == 404
    assert "There is no cost calculation" in trader.get(f"/cases/{case.pk}/respond/").text
    page = trader.post(f"/cases/{case.pk}/respond/", follow=True).text
    assert SHA256_OF_ABC in page
    assert ("In time" in page) == in_time

    later = world.upload(case, content=b"later", at=moment)
    receipt = world.api(world.auditor).get(address).json()
    assert (receipt["submitted_at"], receipt["due"]) == (moment.replace(" ", "T") + "-08:00", "2025-12-02")
    assert receipt["in_time"] is in_time
    assert [document["sha256"] for document in receipt["documents"]] == [SHA256_OF_ABC]
    assert [document["id"] for document in receipt["later_documents"]] == [later.pk]


def test_a_receipt_is_seen_by_whoever_sees_the_case(world):
    case = world.failed()
    users = {world.trader: 200, world.lead: 200, world.adr: 200, world.rival: 404, world.administrator: 404}
    for user, status in users.items():
        assert world.browser(user).get(f"/cases/{case.pk}/receipt/").status_code == status
        assert world.api(user).get(f"/api/v1/cases/{case.pk}/receipt/").status_code == status
