from datetime import date, time
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.cases.models import Case, Event
from audits.request_audits.services import auditing
from compliance.evidence.models import Document
from compliance.notices.models import Notice
from tests.world import pt, refusal

STEPS = {
    "documents": {"trader"},
    "response": {"trader"},
    "facts": {"auditor", "lead"},
    "draft": {"auditor", "lead"},
    "notes": {"auditor", "lead"},
    "countersignature": {"lead"},
    "adr-request": {"trader", "auditor", "lead", "adr"},
    "adr-outcome": {"adr"},
}


def post(world, user, case, step, body=None):
    return world.api(user).post(f"/api/v1/cases/{case.pk}/{step}/", body)


def shown(world, case, user=None, **query):
    return world.api(user or world.auditor).get(f"/api/v1/cases/{case.pk}/", query).json()


@pytest.mark.parametrize(
    ("adr_clock", "ends", "other"),
    [
        ("toll", "2026-03-25T14:00:00-07:00", "2026-02-13T14:00:00-08:00"),
        ("concurrent", "2026-02-13T14:00:00-08:00", "2026-03-25T14:00:00-07:00"),
    ],
)
def test_the_worked_case(world, clock, settings, adr_clock, ends, other):
    settings.RULE_PARAMETERS = {"adr_clock": adr_clock}
    case = world.disputed()
    settings.RULE_PARAMETERS = {}  # a case keeps the readings that it was opened with
    clock("2026-02-01 09:00")
    assert shown(world, case)["suspension"]["ends"] is None
    assert (
        post(world, world.adr, case, "adr-outcome", {"outcome": "upheld", "at": pt("2026-01-28 14:00")}).status_code
        == 201
    )

    result = shown(world, case, world.trader)
    assert result["status"] == "closed"
    assert result["deadlines"] == {
        "response": {"due": "2025-12-02", "state": "met"},
        "determination": {"due": "2025-12-16", "state": "met"},
        "adr_request": {"due": "2025-12-22", "state": "met"},
    }
    assert (result["suspension"]["ends"], result["suspension"]["other_reading"]["ends"]) == (ends, other)
    (row,) = world.api(world.trader).get("/api/v1/cases/").json()["results"]
    assert (row["status"], row["deadlines"], row["suspension"]["ends"]) == ("closed", result["deadlines"], ends)
    assert (
        shown(world, case, as_of=pt("2025-12-16 09:00").isoformat())["suspension"]["ends"]
        == "2026-02-13T14:00:00-08:00"
    )


@pytest.mark.parametrize(("scope", "days"), [("coordinator", 180), ("resource", 60)])
def test_a_failure_on_another_resource_escalates_by_the_scope(world, settings, scope, days):
    settings.RULE_PARAMETERS = {"escalation_scope": scope}
    world.failed()
    assert world.failed(world.unit2, at="2025-12-16 09:00").suspension.days == days
    assert world.failed(world.unit1, at="2025-12-17 09:00").suspension.days == 180
    assert world.failed(world.rival_unit, at="2025-12-18 09:00").suspension.days == 60


def test_overturning_is_previewed_and_then_shortens_the_later_suspension(world, clock):
    first, second = world.disputed(), world.failed(world.unit2, at="2026-01-05 09:00")
    clock("2026-01-28 14:00")
    events = Event.objects.count()
    preview = world.api(world.adr).get(f"/api/v1/cases/{first.pk}/adr-preview/").json()
    assert Event.objects.count() == events
    assert [(e["case"], e["after"]["ends"]) for e in preview["upheld"]] == [(first.pk, "2026-03-25T14:00:00-07:00")]
    assert [
        (e["case"], e["before"]["days"], e["after"]["days"], e["after"]["ends"]) for e in preview["overturned"]
    ] == [
        (first.pk, 60, 60, "2026-01-28T14:00:00-08:00"),
        (second.pk, 180, 60, "2026-03-06T09:00:00-08:00"),
    ]

    post(world, world.adr, first, "adr-outcome", {"outcome": "overturned"})
    assert Case.objects.get(pk=second.pk).suspension.ends == pt("2026-03-06 09:00")
    assert "until Mar 6, 2026 09:00 PST" in Notice.objects.get(user=world.trader, subject__contains="changed").body


@pytest.mark.parametrize("step", STEPS)
def test_the_wrong_role_is_told_the_rule_and_a_rival_finds_nothing(world, step):
    case = world.failed()  # so that the ADR administrator may see it
    events = Event.objects.count()
    for name in {"trader", "auditor", "lead", "adr"} - STEPS[step]:
        status, rule = refusal(post(world, getattr(world, name), case, step))
        assert (status, rule.startswith("who-records-")) == (403, True), name
    assert [post(world, user, case, step).status_code for user in (world.rival, world.administrator)] == [404, 404]
    assert Event.objects.count() == events


def test_steps_out_of_order_are_refused_and_change_nothing(world, clock):
    case = world.opened()
    clock("2025-12-02 23:59:59")
    before = Event.objects.count(), Notice.objects.count()
    draft = {"outcome": "unsupported", "reasons": "Silence."}
    assert refusal(post(world, world.auditor, case, "draft", draft)) == (409, "determination-waits-for-response")
    assert refusal(post(world, world.trader, case, "adr-request")) == (409, "order-of-adr-requested")
    assert (Event.objects.count(), Notice.objects.count()) == before

    clock("2025-12-03 00:00")
    assert (
        refusal(post(world, world.lead, case, "countersignature", {"draft": 1}))[1] == "countersignature-needs-a-draft"
    )
    assert post(world, world.auditor, case, "draft", draft).status_code == 201

    undisputed, outcome = world.failed(world.unit2), {"outcome": "upheld"}
    clock("2025-12-16 09:00")
    assert refusal(post(world, world.adr, undisputed, "adr-outcome", outcome)) == (409, "order-of-adr-resolved")


def test_a_late_response_is_accepted_and_a_supplement_does_not_restart_the_clock(world, clock):
    case = world.responded(at="2025-12-04 09:00")
    world.upload(case, at="2025-12-10 09:00")
    clock("2025-12-10 10:00")
    assert shown(world, case)["deadlines"] == {
        "response": {"due": "2025-12-02", "state": "late"},
        "determination": {"due": "2025-12-18", "state": "open"},
    }
    assert refusal(post(world, world.trader, case, "response")) == (409, "order-of-responded")


def test_the_review_follows_the_facts_and_departing_needs_a_reason(world, clock):
    case = world.responded()
    world.upload(case, "calculation", at="2025-12-03 09:00")
    stated = {
        "dated": date(2025, 11, 17),
        "time_of_day": time(8),
        "gas_day": date(2025, 11, 18),
        "price": Decimal("3.50"),
    }
    quote = world.upload(case, at="2025-12-03 09:00", **stated)
    clock("2025-12-05 09:00")

    def recommendation(**facts):
        if facts:
            assert post(world, world.auditor, case, "facts", facts).status_code == 201
        return world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/findings/").json()["recommendation"]

    request = {"id": case.requests.get().pk}
    assert recommendation() == "needs_review"
    known = {**request, "caiso_price": "2.50", "recomputed_cost": "380", "includes_imbalance_penalty": False}
    assert recommendation(requests=[known], documents=[{"id": quote.pk, "backed_denied_request": False}]) == "supported"
    assert recommendation(documents=[{"id": quote.pk, "price": "3.49"}]) == "unsupported"
    assert recommendation(documents=[{"id": quote.pk, "price": None}]) == "supported"
    assert post(world, world.auditor, case, "facts", {"documents": [{"id": quote.pk + 9}]}).status_code == 400

    draft = {"outcome": "unsupported", "reasons": "The quote is not genuine."}
    assert refusal(post(world, world.auditor, case, "draft", draft)) == (409, "departure-needs-a-reason")
    assert (
        post(world, world.auditor, case, "draft", {**draft, "departure_reason": "The supplier says so."}).status_code
        == 201
    )


def test_a_countersignature_needs_a_second_person_and_the_current_draft(world, clock):
    case = world.responded()
    first = world.draft(case)
    edited = world.draft(case, "supported", at="2025-12-12 11:00", by=world.lead)
    clock("2025-12-15 14:00")

    def sign(user, draft):
        return post(world, user, case, "countersignature", {"draft": draft.pk})

    assert refusal(sign(world.other_lead, first)) == (409, "edit-voids-countersignature")
    assert refusal(sign(world.lead, edited)) == (409, "drafter-cannot-countersign")
    assert sign(world.other_lead, edited).json()["data"] == {"outcome": "supported", "reasons": "The draft's reasons."}
    assert (shown(world, case)["status"], shown(world, case)["suspension"]) == ("closed", None)


def test_a_response_that_arrives_after_a_draft_sends_it_back(world, clock):
    case = world.opened()
    draft = world.draft(case)
    clock("2025-12-15 14:00")
    post(world, world.trader, case, "response")
    assert (
        refusal(post(world, world.lead, case, "countersignature", {"draft": draft.pk}))[1]
        == "draft-overtaken-by-the-record"
    )


def test_a_letter_counts_from_its_receipt_and_a_late_request_is_refused(world, clock):
    case = world.failed()
    clock("2025-12-23 00:00")
    in_time = {"received_at": pt("2025-12-22 23:59")}
    assert refusal(post(world, world.trader, case, "adr-request")) == (409, "late-adr-request")
    assert refusal(post(world, world.trader, case, "adr-request", in_time)) == (409, "coordinator-cannot-backdate")
    assert post(world, world.auditor, case, "adr-request", {"received_at": pt("2025-12-24 09:00")}).status_code == 400
    assert post(world, world.auditor, case, "adr-request", {"recieved_at": pt("2025-12-22 09:00")}).status_code == 400
    event = post(world, world.auditor, case, "adr-request", in_time).json()
    assert (event["at"], event["recorded_at"]) == ("2025-12-22T23:59:00-08:00", "2025-12-23T00:00:00-08:00")
    assert shown(world, case)["status"] == "adr_pending"
    assert post(world, world.auditor, case, "adr-request", {"received_at": pt("2025-12-20 09:00")}).status_code == 409
    assert (
        post(world, world.adr, case, "adr-outcome", {"outcome": "upheld", "at": pt("2025-12-21 09:00")}).status_code
        == 409
    )


def test_a_case_covers_fresh_requests_of_one_resource(world, clock):
    failed, open_case = world.failed(), world.opened()
    clock("2026-01-05 09:00")

    def open_on(*requests, user=world.auditor):
        return world.api(user).post("/api/v1/audits/", {"requests": [request.pk for request in requests]})

    assert refusal(open_on(world.request(), world.request(world.unit2))) == (409, "one-coordinator-and-resource")
    assert refusal(open_on(open_case.requests.get())) == (409, "request-already-under-audit")
    assert refusal(open_on(failed.requests.get())) == (409, "request-already-failed")
    assert refusal(open_on(world.request(), user=world.trader)) == (403, "who-records-opened")
    assert Case.objects.count() == 2
    assert len(open_on(world.request(), world.request()).json()["subject"]["requests"]) == 2


def test_several_documents_are_stored_together_or_not_at_all_and_only_once(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")

    def upload(dated):
        files = [SimpleUploadedFile("sum.csv", b"1,2"), SimpleUploadedFile("quote.pdf", b"%PDF-1.4")]
        data = {"file": files, "kind": ["calculation", "quote"], "dated": ["", dated], "price": ["", "3.5"]}
        return world.api(world.trader).post(f"/api/v1/cases/{case.pk}/documents/", data, format="multipart")

    assert "in the future" in upload("2025-11-25").text
    assert Document.objects.count() == 0
    assert upload("2025-11-17").json() == upload("2025-11-17").json()
    assert [(d.kind, d.price) for d in Document.objects.all()] == [("calculation", None), ("quote", Decimal("3.5"))]
    assert shown(world, case)["status"] == "awaiting_response"


def test_a_coordinator_never_sees_drafts_notes_or_a_rival(world, clock):
    case = world.responded()
    document = world.upload(case, at="2025-12-03 09:00")
    world.draft(case)
    clock("2025-12-12 12:00")
    post(world, world.auditor, case, "notes", {"text": "A private note."})
    paths = [f"/api/v1/cases/{case.pk}/", f"/api/v1/cases/{case.pk}/events/", f"/cases/{case.pk}/"]
    for path in paths:
        text = world.browser(world.trader).get(path).text
        assert not [word for word in ("private", "draft", "Draft", "recommend") if word in text], path
    assert "A private note." in world.browser(world.auditor).get(f"/cases/{case.pk}/").text
    assert world.api(world.trader).get(f"/api/v1/cases/{case.pk}/findings/").status_code == 403

    request = case.requests.get().pk
    paths += [f"/cases/{case.pk}/documents/{document.pk}/", f"/api/v1/cases/{case.pk}/documents/{document.pk}/"]
    paths += [f"/requests/{request}/", f"/api/v1/requests/{request}/"]
    for user in (world.rival, world.administrator, world.adr):
        assert {world.browser(user).get(path).status_code for path in paths} == {404}
        assert world.api(user).get("/api/v1/cases/").json()["results"] == []

    auditing.countersign(case, by=world.lead, draft=auditing.latest_draft(case).pk)
    for user in (world.trader, world.adr):
        assert "private" not in world.browser(user).get(f"/cases/{case.pk}/").text
        assert "The draft's reasons." in world.api(user).get(f"/api/v1/cases/{case.pk}/events/").text
