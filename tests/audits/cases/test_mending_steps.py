"""The steps for when an audit goes wrong, through the API and the pages."""

import pytest

from audits.cases.models import Suspension
from audits.cases.services.sweep import sweep
from audits.correspondence.models import Letter, Message
from audits.request_audits.services.auditing import countersign
from compliance.ledger.verification import verify
from compliance.notices.models import Notice
from rules.errors import Refusal
from tests.world import pt, refusal


@pytest.fixture
def step(world, clock):
    def take(case, user, event, at, **fields):
        clock(at)
        return world.api(user).post(f"/api/v1/cases/{case.pk}/steps/{event}/", fields, format="json")

    return take


def shown(world, case):
    return world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/").json()


def due_from(world, user):
    return [case.pk for case in world.browser(user).get("/").context["due"].items]


def test_withdrawal_closes_the_case_tells_the_coordinator_and_stops_the_reminders(world, step):
    case = world.opened()
    assert step(case, world.auditor, "withdrawn", "2025-11-24 09:00").status_code == 400
    assert step(case, world.auditor, "withdrawn", "2025-11-24 09:00", reason="The wrong unit.").status_code == 201
    assert (shown(world, case)["status"], due_from(world, world.trader)) == ("closed", [])
    assert Letter.objects.filter(event__type="withdrawn").count() == 1
    sweep(pt("2026-01-05 09:00"))
    assert case.events.last().type == "withdrawn"
    assert verify().problems == []


def test_a_request_for_information_is_due_from_the_coordinator_even_if_staff_have_a_nearer_deadline(world, step):
    case = world.responded()
    step(case, world.auditor, "information_requested", "2025-12-12 09:00", request="Which hub?")
    assert due_from(world, world.trader) == [case.pk]
    assert "Dec 19, 2025" in world.browser(world.trader).get("/").content.decode()
    assert step(case, world.trader, "information_provided", "2025-12-15 09:00").status_code == 201
    assert due_from(world, world.trader) == []
    assert verify().problems == []


def test_each_request_for_information_is_reminded_of_and_missed_on_its_own_date(world, step):
    case = world.responded()
    step(case, world.auditor, "information_requested", "2025-12-03 09:00", request="Which hub?")
    step(case, world.auditor, "information_requested", "2025-12-08 09:00", request="What volume?")
    for day in (11, 16):
        sweep(pt(f"2025-12-{day} 09:00"))
    told = Notice.objects.filter(user=world.trader, subject__contains="More information").order_by("pk")
    said = [notice.body.split("\n\n")[1].rpartition("Dec ")[2][:2] for notice in told]
    # The first is asked and near; the second is asked; the first is missed; the second is near, then missed.
    assert said == ["10", "10", "15", "10", "15", "15"]


def test_staff_who_promised_to_wait_cannot_draft_for_silence(world, step):
    case = world.opened()
    step(
        case, world.auditor, "response_extended", "2025-12-01 09:00", authority="staff", due="2025-12-12", reason="Ice."
    )
    with pytest.raises(Refusal, match="promised to wait until the end of Dec 12, 2025"):
        world.draft(case, at="2025-12-12 23:00")
    assert world.draft(case, at="2025-12-13 00:00").type == "determination_drafted"


def test_correcting_the_wording_issues_a_letter_and_moves_nothing(world, step, clock):
    case = world.failed()
    clock("2025-12-17 09:00")
    before = shown(world, case)
    fields = {"reasons": "No quote was given.", "reason": "A typing mistake."}
    assert step(case, world.lead, "determination_corrected", "2025-12-17 09:00", **fields).status_code == 201
    assert shown(world, case) == before
    assert Letter.objects.filter(event__type="determination_corrected").count() == 1


def test_striking_out_takes_two_people(world, step):
    case, at = world.failed(), "2025-12-17 09:00"
    strike = {"event": "determination_voided", "at": at, "reason": "The wrong case."}
    assert refusal(step(case, world.lead, **strike)) == (409, "striking-out-needs-a-proposal")
    step(case, world.lead, "void_proposed", at, reason="I signed the wrong draft.")
    assert refusal(step(case, world.lead, **strike)) == (409, "proposer-cannot-strike-out")
    assert step(case, world.other_lead, **strike).status_code == 201


def test_striking_out_lifts_the_suspension_shortens_the_next_and_lets_the_case_be_decided_again(world, step):
    first, second = world.failed(), world.failed(world.unit2, at="2025-12-16 14:00")
    assert Suspension.objects.get(case=second).days == 180
    step(first, world.auditor, "void_proposed", "2025-12-17 08:00", reason="The wrong case.")
    url = f"/api/v1/cases/{first.pk}/steps/determination_voided/preview/"
    effects = world.api(world.lead).post(url, {"reason": "The wrong case."}).json()
    assert [each["after"]["days"] for each in effects] == [60, 60]
    step(first, world.lead, "determination_voided", "2025-12-17 09:00", reason="The wrong case.")

    suspension = Suspension.objects.get(case=first)
    assert (suspension.lifted, suspension.ends, Suspension.objects.get(case=second).days) == (
        True,
        pt("2025-12-17 09:00"),
        60,
    )
    assert (shown(world, first)["status"], shown(world, first)["suspension"]) == ("under_review", None)
    assert Message.objects.filter(case=first).last().data["barred"] is False
    assert verify().problems == []

    draft = world.draft(first, outcome="supported", at="2025-12-18 09:00")
    countersign(first, by=world.lead, draft=draft.pk, now=pt("2025-12-18 10:00"))
    assert verify().problems == []
