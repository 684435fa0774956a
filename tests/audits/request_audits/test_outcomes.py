"""An outcome for each request, the letter, and the steps that mend an audit."""

from datetime import date

import pytest

from audits.cases.models import Event
from audits.cases.services.recording import assign_case
from audits.request_audits.selectors import candidates
from audits.request_audits.services import bulk
from compliance.ledger.verification import verify
from compliance.notices.models import Notice
from compliance.web.limits import MAX_TEXT
from tests.audits.correspondence.test_letters import pages_of
from tests.world import refusal

ONE_FAILS = ["supported", "supported", "supported", "unsupported"]


def outcomes_in(response):
    return [each["outcome"] for each in response.json()["particulars"]["outcomes"]]


def letter_of(response):
    return " ".join(pages_of(Event.objects.get(pk=response.json()["id"]).letter))


def audit_again(audit, request):
    return audit.world.api(audit.world.auditor).post("/api/v1/audits/", {"requests": [request]})


def test_the_letter_lists_each_request_then_the_suspension_then_the_adr_deadline(world, checked):
    issued = checked.sign(checked.draft(outcome="unsupported"))
    assert outcomes_in(issued) == ONE_FAILS
    letter = letter_of(issued)
    parts = [
        "Nov 15, 2025 $380.00 Supported",
        "Nov 18, 2025 $380.00 Unsupported No document gives a usable gas price for Nov 18, 2025.",
        "Until Feb 15, 2026 14:00 PST",
        "ADR request: by the end of Dec 24, 2025",
    ]
    assert (places := [letter.index(part) for part in parts]) == sorted(places)
    assert [each["outcome"] for each in checked.get("determination", world.trader).json()["outcomes"]] == ONE_FAILS
    page = world.browser(world.trader).get(checked.page).text
    assert page.count(">Supported<") == 3
    assert "No document gives a usable gas price for Nov 18" in page


def test_one_outcome_for_the_case_asserts_only_what_was_decided(weekend):
    departing = {"departure_reason": "The supplier told us."}
    assert outcomes_in(weekend.draft(outcome="unsupported")) == [None, None, None, "unsupported"]
    assert outcomes_in(weekend.draft(outcome="supported", **departing)) == ["supported"] * 4
    weekend.confirm(weekend.package, weekend.invoice(date(2025, 11, 18), dated=date(2025, 11, 17)))
    assert weekend.results() == ["pass"] * 4
    assert outcomes_in(weekend.draft(outcome="unsupported", **departing)) == [None] * 4


def test_departing_from_a_requests_result_needs_a_reason(checked):
    forged = {"request": checked.ids[0], "outcome": "unsupported"}
    assert checked.draft(outcomes=[forged]).status_code == 409
    private = checked.draft(outcomes=[forged], departure_reason="A private doubt.").json()
    assert private["particulars"]["outcomes"][0]["reason"] == "See the reasons for the determination."
    draft = checked.draft(outcomes=[{**forged, "reason": "The supplier sold <b>no</b> gas."}])
    assert outcomes_in(draft) == ["unsupported", "supported", "supported", "unsupported"]
    assert "The supplier sold <b>no</b> gas." in letter_of(checked.sign(draft))


def test_the_longest_reason_is_printed_whole(checked):
    reason = ("word " * MAX_TEXT)[: MAX_TEXT - 5] + "End."
    draft = checked.draft(outcomes=[{"request": checked.ids[3], "outcome": "unsupported", "reason": reason}])
    letter = letter_of(checked.sign(draft))
    assert letter.count("word") == reason.count("word")
    assert "End." in letter


def test_outcomes_that_cannot_be_used_are_refused_with_the_cause(weekend):
    every = [{"request": pk, "outcome": "unsupported", "reason": "Forged."} for pk in weekend.ids]
    for body, cause in (
        ({}, "Give an outcome"),
        ({"outcomes": every[1:]}, f"Request {weekend.ids[0]} needs an outcome"),
        ({"outcomes": [*every, every[0]]}, "named twice"),
        ({"outcomes": [*every, {**every[0], "request": 10**6}]}, "not among this case's requests"),
        ({"outcomes": every, "outcome": "supported"}, "make the case unsupported"),
    ):
        response = weekend.draft(**body)
        assert response.status_code == 400, body
        assert cause in response.json()["errors"][0]["detail"]


def test_a_draft_is_overtaken_when_one_result_changes_though_the_recommendation_does_not(world, checked):
    draft = checked.draft(outcome="unsupported")
    checked.post("facts", {"requests": [{"id": checked.ids[0], "includes_imbalance_penalty": True}]})
    assert refusal(checked.sign(draft)) == (409, "draft-overtaken-by-the-record")
    assert checked.buttons(world.lead) == ["Draft the determination"]


def test_a_letter_never_quotes_a_reason_that_has_ceased_to_be_true(checked):
    draft = checked.draft(outcome="unsupported")
    checked.invoice(date(2025, 11, 18), dated=date(2025, 11, 17), price="3.49")
    assert checked.results()[3] == "fail"
    assert refusal(checked.sign(draft)) == (409, "draft-overtaken-by-the-record")


def test_the_lead_reads_the_letter_and_its_consequence_before_signing(world, checked):
    world.failed(world.unit2)
    draft, events = checked.draft(outcome="unsupported"), Event.objects.count()
    consequence = "suspends this resource for 180 days, until Jun 15, 2026 14:00 PDT"
    page = world.browser(world.lead).get(f"{checked.page}countersign/").text
    assert consequence in page
    assert "No document gives a usable gas price for Nov 18, 2025." in page
    preview = checked.get("draft-letter", world.lead).json()
    assert consequence in preview["consequence"]
    assert preview["suspension"]["days"] == 180
    assert Event.objects.count() == events
    letter = letter_of(checked.sign(draft))
    unprinted = [word for word in preview["text"].replace("|", " ").split() if word.rstrip(":") not in letter]
    assert unprinted == []


def test_a_returned_draft_reaches_its_drafter_and_cannot_be_signed(world, checked):
    assign_case(checked.case, world.other_lead, by=world.lead)
    auditor, lead = world.browser(world.auditor), world.browser(world.lead)
    typed = {f"outcome-{pk}": outcome for pk, outcome in zip(checked.ids, ONE_FAILS, strict=True)}
    typed |= {"reasons": "One day lacks evidence.", f"reason-{checked.ids[3]}": "No invoice for Tuesday."}
    assert auditor.post(f"{checked.page}draft/", typed).status_code == 302
    draft = checked.get("draft-letter").json()["draft"]
    stale = lead.post(f"{checked.page}return/", {"draft": draft - 1, "comment": "Cite the section."})
    assert stale.status_code == 400
    assert "Cite the section." in stale.text
    assert lead.post(f"{checked.page}return/", {"draft": draft, "comment": "Cite the section."}).status_code == 302

    assert Notice.objects.filter(user=world.auditor, subject__icontains="returned").count() == 1
    assert "Cite the section." not in world.browser(world.trader).get(checked.page).text
    assert lead.get("/").context["drafts"].total == 0
    assert checked.post("countersignature", {"draft": draft}, world.lead).status_code == 409
    assert checked.post("draft-return", {"draft": draft, "comment": "Again."}, world.lead).status_code == 409
    assert checked.buttons(world.auditor) == ["Draft the determination"]
    again = auditor.get(f"{checked.page}draft/").text
    assert "Cite the section." in again
    assert 'value="No invoice for Tuesday."' in again
    assert checked.sign(checked.draft(outcome="unsupported")).status_code == 201


def test_a_request_found_supported_in_a_failed_case_may_be_audited_again(checked, clock):
    checked.sign(checked.draft(outcome="unsupported"))
    clock("2026-01-05 09:00")
    assert refusal(audit_again(checked, checked.ids[3])) == (409, "request-already-failed")
    assert audit_again(checked, checked.ids[0]).status_code == 201


def test_a_corrected_determination_keeps_its_table_and_the_first_letter(world, checked):
    issued = checked.sign(checked.draft(outcome="unsupported", reasons="Tuseday."))
    assert "Tuseday.</textarea>" in world.browser(world.lead).get(f"{checked.page}steps/determination_corrected/").text
    corrected = checked.post("steps/determination_corrected", {"reasons": "Tuesday.", "reason": "A typo."}, world.lead)
    assert "Nov 18, 2025 $380.00 Unsupported" in letter_of(corrected)
    assert "Tuseday." in letter_of(issued)
    found = checked.get("determination", world.trader).json()
    assert (found["reasons"], len(found["outcomes"])) == ("Tuesday.", 4)


def test_a_determination_that_is_struck_out_is_ignored_and_can_be_made_again(world, checked):
    first = checked.draft(outcome="unsupported")
    checked.sign(first)
    assert checked.post("steps/void_proposed", {"reason": "In error."}, world.lead).status_code == 201
    assert (checked.buttons(world.lead), len(checked.buttons(world.other_lead))) == ([], 1)
    assert "In error." in world.browser(world.other_lead).get(f"{checked.page}steps/determination_voided/").text
    assert checked.post("steps/determination_voided", {"reason": "Agreed."}, world.other_lead).status_code == 201
    assert checked.get("determination").status_code == 404
    assert ">Supported<" not in world.browser(world.trader).get(checked.page).text
    assert checked.sign(first).status_code == 409
    assert checked.buttons(world.auditor) == ["Draft the determination"]

    second = checked.draft(outcome="supported", departure_reason="The invoice came by post.")
    assert checked.get("draft-letter").json()["suspension"] is None
    assert outcomes_in(checked.sign(second)) == ["supported"] * 4
    assert verify().problems == []


def test_a_dropped_request_leaves_the_case_and_the_record_still_verifies(world, checked, command, tmp_path):
    draft, tuesday = checked.draft(outcome="unsupported"), checked.ids[3]
    dropped = checked.post("dropped-requests", {"request": tuesday, "reason": "Chosen by mistake."})
    assert f"{tuesday}, for Nov 18, 2025" in letter_of(dropped)
    assert (checked.results(), refusal(checked.sign(draft))[1]) == (["pass"] * 3, "draft-overtaken-by-the-record")
    assert checked.post("dropped-requests", {"request": tuesday, "reason": "Again."}).status_code == 400
    trader = world.browser(world.trader)
    assert f"Dropped on Dec 17, 2025: request {tuesday}" in trader.get(checked.page).text
    assert len(trader.get(checked.page, {"as_of": "2025-12-16"}).context["requests"]) == 4
    assert audit_again(checked, tuesday).status_code == 201

    checked.sign(checked.draft(outcome="supported"))
    assert verify().problems == []
    for user in (world.auditor, world.trader):
        (file := tmp_path / "dossier.zip").write_bytes(b"".join(checked.get("dossier", user).streaming_content))
        (key := tmp_path / "key.pem").write_text(command("signing_key"))
        assert "verifies" in command("verify_dossier", file, "--key", key)


def test_the_last_request_cannot_be_dropped(world, audit_of):
    audit = audit_of(2)
    first, last = ({"request": pk, "reason": "A mistake."} for pk in audit.ids)
    assert world.browser(world.auditor).post(f"{audit.page}drop/", first).status_code == 302
    assert (audit.post("dropped-requests", last).status_code, audit.case.requests.count()) == (409, 1)


@pytest.mark.parametrize("step", ["steps/withdrawn", "dropped-requests"])
def test_requests_that_left_an_audit_count_as_not_audited(world, audit_of, step):
    audit = audit_of(11)
    period = candidates.Period(date(2025, 11, 1), date(2025, 11, 30))
    assert candidates.ranked(world.auditor, period) == []
    freed = audit.ids if step == "steps/withdrawn" else audit.ids[1:]
    for body in [{}] if step == "steps/withdrawn" else [{"request": pk} for pk in freed]:
        assert audit.post(step, {**body, "reason": "Opened by mistake."}).status_code == 201
    assert [sorted(each.requests) for each in candidates.ranked(world.auditor, period)] == [freed]
    offered = world.browser(world.auditor).get(f"/requests/{freed[0]}/audit/").context["form"].fields["requests"]
    assert [request.pk for request in offered.queryset] == freed
    assert bulk.grouped(freed)[0].earlier_cases == []
    assert [group.ids for group in bulk.open_audits(freed, by=world.auditor).opened] == [freed]
