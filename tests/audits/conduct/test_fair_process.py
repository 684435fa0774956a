"""What 37.8 promises a participant: 30 days, an answer to its excuse, and no heavier sanction than was stated."""

import pypdfium2
import pytest

from audits.cases.services.sweep import sweep
from audits.correspondence.models import Letter
from compliance.ledger.verification import verify
from rules.errors import Refusal
from tests.conduct import answered, decide, determined, heard, lines, opened, status, step
from tests.world import refusal

LATE = "37.6.1_required_information"  # $500 a day


@pytest.fixture(autouse=True)
def _june(clock):
    clock("2025-06-02 10:00")


def determine(world, case, amount, sanction="penalty"):
    said = {"sanction": sanction, "amount": amount, "findings": "So.", "officer": "The CFO"}
    return world.api(world.lead).post(f"/api/v1/cases/{case.pk}/sanction/", said)


def letter(world, case, event):
    """The latest of its kind, as the coordinator reads it."""
    found = Letter.objects.filter(case=case, event__type=event).latest("pk")
    pages = pypdfium2.PdfDocument(world.browser(world.trader).get(found.get_absolute_url()).getvalue())
    return " ".join(" ".join(page.get_textpage().get_text_bounded() for page in pages).split())


def noticed(world, *args, **fields):
    case = opened(world, *args, **fields)
    step(world, case, "notice_given", details="The report.")
    return case


def test_a_holding_reply_leaves_the_30_days_running(world, clock):
    case = noticed(world)
    step(world, case, "results_notified", findings="It was wrong.")
    step(world, case, "responded", world.trader, statement="We will answer in full.")
    assert "Completing the response: by the end of Jul 2, 2025" in letter(world, case, "responded")
    step(world, case, "responded", world.trader, statement="Here is part of it.", complete=False)
    clock("2025-07-02 23:59")
    assert refusal(determine(world, case, "2500")) == (409, "time-to-respond-is-running")
    clock("2025-07-03 00:00")
    sweep()
    assert world.auditor.notices.filter(subject__contains="Time to respond ended").count() == 1
    assert determine(world, case, "2500").status_code == 201


def test_a_claimed_excuse_is_decided_first_and_its_refusal_is_explained(world):
    case = noticed(world)
    step(world, case, "excuse_decided", excuse="no_excuse", reasons="None is claimed.")
    step(world, case, "evidence_presented", world.trader, statement="A flood.", excuse="uncontrollable_force")
    step(world, case, "evidence_presented", statement="Its letter adds the logs.")  # recorded by staff
    heard(world, case)
    assert "Excuse claimed not yet decided" in letter(world, case, "results_notified")
    assert refusal(determine(world, case, "2500")) == (409, "excuse-is-undecided")
    assert world.browser(world.lead).get(case.get_absolute_url()).context["next_step"].event == "excuse_decided"

    step(world, case, "excuse_decided", excuse="no_excuse", reasons="The flood came a week later.")
    assert determine(world, case, "2500").status_code == 201
    said = letter(world, case, "determined")
    assert "Claimed, and not accepted: uncontrollable force. Reasons: The flood came a week later." in said


def test_a_letter_does_not_rule_on_an_excuse_that_no_one_raised(world):
    said = letter(world, determined(world), "determined")
    assert "No excuse has been accepted" in said
    assert "Decision on an excuse" not in said
    assert "ER24-872" in said


def test_days_added_after_the_response_need_new_results_and_a_new_period(world, clock):
    case = noticed(world, LATE, "2025-03-03")
    step(world, case, "delay_entered", late_until="2025-03-13")
    heard(world, case)
    said = letter(world, case, "results_notified")
    assert all(each in said for each in ("Late until Mar 13, 2025", "A penalty of $5,000.00", "10 days at $500.00"))
    assert "private lead" not in said

    step(world, case, "delay_entered", late_until="2025-04-12")
    assert refusal(determine(world, case, "20000")) == (409, "delay-is-longer-than-stated")
    page = world.browser(world.lead).get(case.get_absolute_url())
    assert page.context["next_step"].event == "results_notified"
    assert "Notify the results again" in page.text

    clock("2025-06-10 10:00")
    step(world, case, "results_notified", findings="It came later still.")
    assert "A penalty of $20,000.00" in letter(world, case, "results_notified")
    clock("2025-07-10 23:59")
    assert refusal(determine(world, case, "20000")) == (409, "time-to-respond-is-running")
    clock("2025-07-11 00:00")
    assert determine(world, case, "20000").status_code == 201
    assert verify().problems == []


def test_fewer_days_need_no_new_results(world):
    case = noticed(world, LATE, "2025-03-03")
    step(world, case, "delay_entered", late_until="2025-03-13")
    heard(world, case)
    step(world, case, "delay_entered", late_until="2025-03-05")
    assert determine(world, case, "1000").status_code == 201


def test_whatever_makes_the_sanction_heavier_needs_new_results(world):
    unstated = answered(world, LATE, "2025-03-03")
    assert "Not yet worked out" in letter(world, unstated, "results_notified")
    step(world, unstated, "delay_entered", late_until="2025-03-04")

    emergency = noticed(world, "37.4.2_outage_approval")
    step(world, emergency, "outage_facts_entered", system_emergency=False, deviation_penalty=False)
    heard(world, emergency)
    step(world, emergency, "outage_facts_entered", system_emergency=True, deviation_penalty=False)

    second = answered(world, day="2025-04-01")
    determined(world, day="2025-03-03")
    for case, amount in ((unstated, "500"), (emergency, "15000"), (second, "5000")):
        assert refusal(determine(world, case, amount)) == (409, "sanction-is-heavier-than-stated")


def test_a_paid_penalty_can_be_referred_and_fercs_change_has_no_limit(world, clock):
    case = determined(world)
    step(world, case, "assessed", amount="2500")
    step(world, case, "paid", amount="2500")
    clock("2026-07-01 10:00")  # past the year from discovery
    step(world, case, "referred", ground="modified_sanction", reasons="It did not deter.")
    step(world, case, "ferc_decided", outcome="sanction_set", amount="9000")
    assert determine(world, case, "9000").status_code == 201
    step(world, case, "assessed", amount="9000")
    assert status(case) == "awaiting_payment"
    assert lines(case) == [(1591, 2500), (1591, 6500)]


def test_an_appeal_before_the_statement_adds_only_its_own_days(world, clock):
    case = determined(world)
    step(world, case, "appealed", world.trader, grounds="Inadvertent.")
    clock("2025-06-12 10:00")
    step(world, case, "appeal_decided", outcome="modified", amount="1000")
    clock("2026-06-12 23:59")
    assert status(case) == "to_assess"
    clock("2026-06-13 00:00")
    with pytest.raises(Refusal, match="by Jun 12, 2026"):
        step(world, case, "assessed", amount="1000")


def test_a_penalty_waived_on_appeal_is_not_pressed_for(world, clock):
    case = determined(world)
    step(world, case, "appealed", world.trader, grounds="Inadvertent.")
    step(world, case, "appeal_decided", outcome="modified", amount="0")
    clock("2026-05-29 10:00")
    assert sweep() == 0


def test_settlement_and_an_appeal_go_on_while_new_results_are_open(world):
    case = determined(world, day="2025-04-01")
    decide(world, answered(world, day="2025-03-03"))
    step(world, case, "results_notified", findings="It is the second violation.")
    step(world, case, "assessed", amount="2500")
    step(world, case, "paid", amount="2500")
    assert status(case) == "awaiting_response"
    with pytest.raises(Refusal, match="already determined"):
        step(world, case, "dismissed", reasons="Never mind.")
    step(world, case, "appealed", world.trader, grounds="It was true.")
    assert status(case) == "under_appeal"
