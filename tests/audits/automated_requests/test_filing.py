"""The figures are those of the examples in CAISO's 2020 filing letter."""

import hashlib
import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.automated_requests.models import AutomatedRequest, Lodgement
from compliance.imports.kinds import Counts, kind_named
from compliance.imports.services import import_file
from compliance.imports.tables.report import TableError
from compliance.prices.services import record_fuel_prices
from tests.priced import REGION, give_cost_data, letter_unit
from tests.world import pt, refusal

TUESDAY = {"resource": "UNIT 1", "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}


@pytest.fixture
def file(world, clock):
    letter_unit(world.unit1)
    clock("2025-11-17 09:00")

    def post(amount="380", route="", user=None, headers=None, **changes):
        body = {**TUESDAY, "requested_amount": amount, **changes}
        return world.api(user or world.trader).post(f"/api/v1/requests/{route}", body, headers=headers)

    return post


def test_a_filing_is_answered_as_it_is_later_shown(world, file):
    lodged = {"sha256": ["a" * 64, "b" * 64], "idempotency_key": "second"}
    for terms, receipts in (({}, 0), (lodged, 2), (lodged, 2)):  # the last is sent again
        filed = file(**terms).json()
        assert len(filed["receipts"]) == receipts
        assert list(filed.items()) == list(
            world.api(world.trader).get(f"/api/v1/requests/{filed['id']}/").json().items()
        )


def answer(response):
    body = response.json()
    return body["status"], body["approved_amount"], body["threshold"]


@pytest.mark.parametrize(
    ("amount", "day", "expected"),
    [
        ("380", "2025-11-18", ("approved", "380.00", "395.00")),
        ("395", "2025-11-18", ("approved", "395.00", "395.00")),
        ("395.01", "2025-11-18", ("capped", "395.00", "395.00")),
        # A Saturday: 1.25 x (80 x (1.25 x 2.00 + 0.50) + 100).
        ("500", "2025-11-22", ("capped", "425.00", "425.00")),
    ],
)
def test_a_request_is_approved_up_to_its_threshold(file, amount, day, expected):
    assert answer(file(amount, "preview/", trading_day=day)) == expected
    assert not AutomatedRequest.objects.exists()
    assert answer(file(amount, trading_day=day)) == expected


def test_the_answer_keeps_its_working_and_a_corrected_price_leaves_it_alone(world, file):
    first = file().json()
    assert (first["index_price"], first["implied_price"]) == ("2.50000", "3.50000")
    assert "395.00" in [line["amount"] for line in first["working"]]
    record_fuel_prices(REGION, {date(2025, 11, 18): Decimal("1.00")}, delivered=False)
    assert world.api(world.trader).get(f"/api/v1/requests/{first['id']}/").json() == first
    assert answer(file()) == ("capped", "285.00", "285.00")


def test_a_request_that_cannot_be_priced_is_never_approved(file):
    body = file(resource="UNIT 2").json()
    assert (body["status"], body["approved_amount"]) == ("received", None)
    assert "no cost data" in body["trace"][0]["because"]


@pytest.mark.parametrize(
    ("data", "changes", "rule"),
    [
        ({"non_resource_specific": True}, {}, "no-request-for-non-resource-specific"),
        ({"cost_methodology": "registered"}, {}, "no-request-under-registered-cost"),
        (
            {"fuel": "hydro", "energy_options": ["hydro"], "hydro": {"default_hub": "Mid-C"}},
            {"bid_type": "energy"},
            "no-automated-request-for-hydro",
        ),
        ({}, {"includes_imbalance_penalty": True}, "no-request-for-imbalance-penalties"),
    ],
)
def test_a_request_that_the_tariff_forbids_is_refused_and_kept(world, file, data, changes, rule):
    give_cost_data(world.unit1, starts=date(2025, 1, 1), **data)
    assert refusal(file(**changes)) == (409, rule)
    assert AutomatedRequest.objects.get().status == "refused"


def test_a_rival_learns_nothing_of_the_cost_data(world, file):
    give_cost_data(world.unit1, starts=date(2025, 1, 1), cost_methodology="registered")
    body = file(route="preview/", user=world.rival).json()
    assert [step["rule"] for step in body["trace"]] == ["not-the-resources-coordinator"]
    assert (body["threshold"], body["working"], body["fuel_region"]) == (None, [], "")


@pytest.mark.parametrize(
    ("market", "at", "expected"),
    [
        ("DAM", "2025-11-10 23:59:59", "bidding-window-not-open"),
        ("DAM", "2025-11-11 00:00:00", "00:00"),
        ("DAM", "2025-11-17 10:00:00", "00:00"),
        ("DAM", "2025-11-17 10:00:01", "bidding-window-closed"),
        ("RTM", "2025-11-17 12:59:59", "bidding-window-not-open"),
        ("RTM", "2025-11-17 13:00:00", "00:00"),
        ("RTM", "2025-11-18 08:45:00", "10:00"),
        ("RTM", "2025-11-18 08:45:01", "11:00"),
        ("RTM", "2025-11-18 21:45:00", "23:00"),
        ("RTM", "2025-11-18 21:45:01", "bidding-window-closed"),
    ],
)
def test_the_bidding_window_and_the_first_hour_that_a_request_reaches(file, clock, market, at, expected):
    clock(at)
    body = file(route="preview/", market=market).json()
    assert (body["applies_from"][11:16] if body["applies_from"] else body["trace"][0]["rule"]) == expected


def test_a_key_sent_again_files_once_and_cannot_change_its_terms(file, clock):
    first = file(idempotency_key="k1").json()
    clock("2025-11-17 11:00")
    assert file(headers={"Idempotency-Key": "k1"}).json() == first
    assert "other terms" in file("381", idempotency_key="k1").text
    assert AutomatedRequest.objects.count() == 1


def test_a_batch_answers_each_request_and_bad_input_files_none(world, file):
    def batch(*items):
        body = {"idempotency_key": "b1", "requests": [{**TUESDAY, "requested_amount": "380", **i} for i in items]}
        return world.api(world.trader).post("/api/v1/requests/batch/", body)

    (error,) = batch({}, {"bid_type": "energy", "segment": 3}).json()["errors"]
    assert error["attr"] == "requests[1].segment"
    assert AutomatedRequest.objects.count() == 0
    assert batch({"segmnet": 2}).status_code == 400
    items = ({}, {"requested_amount": "400"}, {"resource": "RIVAL 1"})
    answers = batch(*items).json()
    assert [each["status"] for each in answers["requests"]] == ["approved", "capped", "refused"]
    assert batch(*items).json() == answers


def test_a_row_with_its_own_key_is_filed_once_however_it_is_sent(world, file):
    def batch(*rows, **options):
        rows = [{**TUESDAY, "requested_amount": n} | ({"idempotency_key": key} if key else {}) for key, n in rows]
        answer = world.api(world.trader).post("/api/v1/requests/batch/", {"requests": rows}, **options).json()
        return [each["id"] for each in answer["requests"]] if "requests" in answer else answer["errors"][0]["attr"]

    alone, keyed = file("380", idempotency_key="a").json()["id"], {"headers": {"Idempotency-Key": "batch"}}
    b, a, plain = batch(("b", "381"), ("a", "380"), ("", "382"), **keyed)
    assert a == alone
    assert batch(("b", "381"), ("a", "380"), ("", "382"), **keyed) == [b, a, plain]
    assert batch(("c", "383"), **keyed) == "idempotency_key"
    assert batch(("a", "380"), ("b", "381")) == [a, b]
    assert file("381", idempotency_key="b").json()["id"] == b
    assert batch(("c", "383"), ("b", "399")) == batch(("c", "383"), ("c", "383")) == "requests[1].idempotency_key"
    assert AutomatedRequest.objects.count() == 3


def test_a_filings_key_is_the_coordinators_and_never_expires(world, file, clock):
    key = {"Idempotency-Key": "k1"}
    first = file("380", headers=key).json()
    clock("2026-11-17 11:00")
    colleague = world.api(world.user("colleague", "coordinator", world.sc1))
    assert colleague.post("/api/v1/requests/", {**TUESDAY, "requested_amount": "380.00"}, headers=key).json() == first


def test_pages_preview_file_once_and_take_a_batch(world, file):
    browser = world.browser(world.trader)
    form = {**TUESDAY, "coordinator": world.sc1.pk, "segment": 1, "requested_amount": "$400", "idempotency_key": "t"}
    assert "so $395.00 is approved" in browser.post("/requests/new/", {**form, "preview": ""}).text
    refused = browser.post("/requests/new/", {**form, "includes_imbalance_penalty": "on"})
    assert (refused.status_code, "is refused, and stays on record" in refused.text) == (409, True)
    for _ in range(2):
        assert "How the threshold was worked out" in browser.post("/requests/new/", form, follow=True).text
    assert AutomatedRequest.objects.count() == 2

    rows = b"Resource;Market;Trading Day;Bid type;Amount\nunit 1;Day-Ahead;11/18/2025;Min load;379,50\n"
    sent = {"coordinator": world.sc1.pk, "file": SimpleUploadedFile("batch.csv", rows)}
    listed = browser.post("/requests/batch/", sent, follow=True).text
    assert "$379.50" in listed
    assert "$400.00" not in listed


def test_only_its_coordinator_opens_a_lodged_document(world, file):
    body = {**TUESDAY, "requested_amount": "380", "file": SimpleUploadedFile("secret-name.txt", b"3.50")}
    filed = world.api(world.trader).post("/api/v1/requests/", {**body, "sha256": "AB" * 32}, format="multipart").json()
    assert [(r["sha256"], r["lodged_at"]) for r in filed["receipts"]] == [
        ("ab" * 32, filed["submitted_at"]),
        (hashlib.sha256(b"3.50").hexdigest(), filed["submitted_at"]),
    ]
    receipt = Lodgement.objects.get(filename="secret-name.txt").pk
    assert b"".join(world.api(world.trader).get(f"/api/v1/locker/{receipt}/file/").streaming_content) == b"3.50"
    for user in (world.auditor, world.lead, world.administrator, world.rival):
        assert world.api(user).get(f"/api/v1/locker/{receipt}/file/").status_code == 404
        assert world.browser(user).get(f"/locker/{receipt}/file/").status_code == 404
    assert "secret-name" not in world.browser(world.auditor).get(f"/requests/{filed['id']}/").text
    assert "secret-name" in world.browser(world.trader).get("/locker/").text


def test_past_requests_are_imported_once_and_screened_on_what_held_then(world, file):
    give_cost_data(world.unit1, starts=date(2025, 11, 12), min_load_other_costs="200")
    head = "resource,market,trading_day,bid_type,requested_amount,submitted_at\n"
    rows = "".join(f"UNIT 1,DAM,2025-11-{day},minimum_load,400.001,2025-11-05 09:00\n" for day in ("06", "13"))

    def load(text):
        return import_file(kind_named("requests"), io.BytesIO(text.encode()), "past.csv", by=world.auditor).counts

    with pytest.raises(TableError, match=r"(?s)row 4.*no resource.*row 5.*in the future"):
        load(
            head
            + rows
            + "UNIT 9,DAM,2025-11-06,energy,1,2025-11-05 09:00\nUNIT 1,DAM,2025-11-06,energy,1,2026-01-01 09:00"
        )
    assert (load(head + rows), load(head + rows)) == (Counts(2, 0, 0), Counts(0, 0, 2))
    stored = AutomatedRequest.objects.order_by("trading_day")
    assert [(r.status, r.threshold) for r in stored] == [("capped", 395), ("approved", 520)]
    assert stored[0].submitted_at == pt("2025-11-05 09:00")


def test_a_registered_election_that_has_run_out_is_no_bar(world, file, settings):
    give_cost_data(world.unit1, cost_methodology="registered", min_load_registered="350", months_of_lmps=13)
    assert refusal(file()) == (409, "no-request-under-registered-cost")
    settings.RULE_PARAMETERS = {"registered_months": "13"}
    assert answer(file()) == ("approved", "380.00", "395.00")


def test_a_hydro_option_that_ranks_below_variable_cost_is_no_bar(world, file):
    hydro = {"fuel": "hydro", "fuel_price": "1", "hydro": {"default_hub": "Mid-C"}}
    give_cost_data(world.unit1, energy_options=["negotiated", "hydro", "variable_cost"], **hydro)
    assert refusal(file("11", bid_type="energy")) == (409, "no-automated-request-for-hydro")
    give_cost_data(world.unit1, energy_options=["variable_cost", "hydro"], **hydro)
    assert answer(file("11", bid_type="energy")) == ("approved", "11.00", "11.40")  # 110% x (7.6 x 1.10 + 2)


@pytest.mark.parametrize(("filed_on", "offered"), [("2025-11-17", True), ("2025-11-01", False), ("2025-11-19", False)])
def test_a_claim_is_offered_only_on_a_timely_request(world, clock, filed_on, offered):
    clock(f"{filed_on} 09:00")
    browser = world.browser(world.trader)
    form = {"resource": "UNIT 2", "coordinator": world.sc1.pk, "market": "DAM", "trading_day": "2025-11-18"}
    browser.post("/requests/new/", form | {"bid_type": "minimum_load", "segment": 1, "requested_amount": "900"})
    page = browser.get(world.sc1.automated_requests.get().get_absolute_url())
    assert ("Claim the costs after the market" in page.text) is offered
