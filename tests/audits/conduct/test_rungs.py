"""What becomes of a sanction when the violations before it change. 37.5.1 climbs $2,500, $5,000, $10,000."""

import pytest

from audits.cases.services.sweep import sweep
from audits.conduct import verification
from audits.conduct.models import Charge
from audits.conduct.services import settlement
from compliance.ledger.report import Report
from compliance.ledger.verification import verify
from tests.conduct import answered, decide, determined, lines, status, step
from tests.world import pt, unguarded


@pytest.fixture(autouse=True)
def _june(clock):
    clock("2025-06-02 10:00")


def test_an_overturned_violation_lowers_the_later_rungs(world):
    first, second = (determined(world, day=day) for day in ("2025-03-03", "2025-04-01"))
    another = determined(world, day="2025-05-01", participant="Imaginary Wind")
    assert [lines(case) for case in (first, second, another)] == [[(1591, 2500)], [(1591, 5000)], [(1591, 2500)]]
    step(world, second, "assessed", amount="5000")
    step(world, second, "paid", amount="5000")
    step(world, first, "appealed", world.trader, grounds="It was true.")
    assert status(second) == "closed"

    step(world, first, "appeal_decided", outcome="overturned")
    assert [status(case) for case in (first, second, another)] == ["closed", "to_revise", "to_assess"]
    assert world.lead.notices.filter(subject__contains="determined again").count() == 1
    decide(world, second)
    assert [lines(first), lines(second)] == [[(1591, 2500), (1591, -2500)], [(1591, 5000), (1591, -2500)]]
    assert status(second) == "closed"
    assert [event.data["amount"] for event in second.events.filter(type="determined")] == ["5000.00", "2500.00"]
    assert verify().problems == []


@pytest.mark.parametrize(
    ("found", "more", "then"),
    [("2026-06-02 23:59", [(1591, 2500)], "to_assess"), ("2026-06-03 00:00", [], "awaiting_payment")],
)
def test_a_violation_found_late_raises_a_later_one_only_within_its_limits(world, clock, found, more, then):
    later = determined(world, day="2025-05-01")
    step(world, later, "assessed", amount="2500")
    clock(found)
    earlier = determined(world, day="2025-03-03")
    assert lines(earlier) == [(1591, 2500)]
    assert status(later) == "to_revise"
    decide(world, later)
    assert lines(later) == [(1591, 2500), *more]
    assert status(later) == then
    assert verify().problems == []


def test_a_penalty_not_assessed_in_time_lapses_unless_its_statement_was_only_recorded_late(world, clock):
    case = determined(world)
    clock("2026-06-03 00:00")
    sweep()
    assert status(case) == "closed"
    assert lines(case) == [(1591, 2500), (1591, -2500)]
    step(world, case, "assessed", amount="2500", at=pt("2026-06-02 16:00"))
    assert status(case) == "awaiting_payment"
    assert lines(case)[-1] == (1591, 2500)


def test_cases_of_one_day_share_its_limit_in_the_order_determined(world):
    cases = [answered(world, rule) for rule in ("37.2.2_load_curtailment", "37.2.1_operating_order")]
    for case in reversed(cases):
        step(world, case, "order_facts_entered", manual_instruction=True, system_emergency=False)
        decide(world, case)
    assert [(status(case), lines(case)) for case in cases] == [("to_assess", [(1591, 5000)])] * 2


def test_a_delay_that_goes_on_is_determined_again(world):
    case = answered(world, "37.6.1_required_information", "2025-05-20")
    step(world, case, "delay_entered", late_until="2025-05-30")
    decide(world, case)
    step(world, case, "delay_entered", late_until="2025-06-02")
    assert status(case) == "to_revise"
    assert lines(decide(world, case)) == [(1591, 5000), (1591, 1500)]


def test_replay_notices_an_amount_that_the_rules_did_not_give(world):
    determined(world)
    case = determined(world, day="2025-04-01")
    event = case.events.get(type="determined")
    event.details["sanction"]["before"] = []
    with unguarded():
        event.save()
        Charge.objects.filter(case=case).update(amount=1)
    verification.check(report := Report())
    assert [
        problem.partition(": ")[2].replace(str(event.pk), "N", "event" in problem) for problem in report.problems
    ] == [
        "event N replays as penalty, 2500.00, under violation-is-penalised, accuracy-first.",
        "event N imposes 5000.00, where its working gives 2500.00.",
        "its lines for settlement add up to 1.00, not 5000.00.",
    ]


def raised(world):
    """Assessed at $2,500 and then raised to $5,000. Its year from discovery ends on 2026-06-02."""
    later = determined(world, day="2025-05-01")
    step(world, later, "assessed", amount="2500")
    earlier = determined(world, day="2025-03-03")
    step(world, earlier, "assessed", amount="2500")
    return earlier, decide(world, later)


def test_an_increase_has_a_reminder_and_lapses_by_itself(world, clock):
    _, case = raised(world)
    clock("2026-06-02 23:59")
    sweep()
    assert world.auditor.notices.filter(subject__contains="increase (limit from discovery): due soon").count() == 1
    assert status(case) == "to_assess"
    clock("2026-06-03 00:00")
    assert status(case) == "awaiting_payment"
    sweep()
    assert lines(case) == [(1591, 2500), (1591, 2500), (1591, -2500)]
    assert verify().problems == []

    step(world, case, "assessed", amount="5000", at=pt("2026-06-02 16:00"))  # it was only recorded late
    assert lines(case)[3:] == [(1591, 2500)]


def test_an_increase_gains_the_days_with_ferc_that_came_before_it(world, clock):
    case = determined(world, day="2025-05-01")
    step(world, case, "assessed", amount="2500")
    step(world, case, "referred", ground="modified_sanction", reasons="Perhaps inadvertent.")
    clock("2025-06-12 10:00")
    step(world, case, "ferc_decided", outcome="returned_to_staff")
    clock("2026-06-12 10:00")
    determined(world, day="2025-03-03")
    assert lines(decide(world, case)) == [(1591, 2500), (1591, 2500)]
    assert status(case) == "to_assess"
    clock("2026-06-13 00:00")
    assert status(case) == "awaiting_payment"


def test_an_increase_that_is_taken_off_again_is_not_pressed_for(world, clock):
    earlier, case = raised(world)
    step(world, earlier, "appealed", world.trader, grounds="It was true.")
    step(world, earlier, "appeal_decided", outcome="overturned")
    decide(world, case)
    clock("2026-05-29 10:00")
    assert sweep() == 0
    assert status(case) == "awaiting_payment"


def test_a_ladder_follows_its_participant_to_another_coordinator(world):
    first = determined(world, day="2025-03-03", participant="Imaginary Wind, LLC")
    second = determined(world, day="2025-04-01", participant="imaginary wind LLC", coordinator=world.sc2)
    own = determined(world, day="2025-04-01", coordinator=world.sc2)
    assert [lines(case) for case in (first, second, own)] == [[(1591, 2500)], [(1591, 5000)], [(1591, 2500)]]

    step(world, first, "appealed", world.trader, grounds="It was true.")
    step(world, first, "appeal_decided", outcome="overturned")
    assert [status(second), status(own)] == ["to_revise", "to_assess"]
    rival = world.api(world.rival)
    seen = [world.browser(world.rival).get(second.get_absolute_url())]
    seen += [rival.get(f"/api/v1/cases/{second.pk}/{part}/") for part in ("sanction", "events")]
    assert "a violation of Mar 3, 2025 through another coordinator" in seen[0].text
    assert not any(first.reference in each.text for each in seen)
    assert lines(decide(world, second)) == [(1591, 5000), (1591, -2500)]
    assert verify().problems == []


def test_an_operator_can_keep_a_ladder_with_each_coordinator(world, settings):
    settings.RULE_PARAMETERS = {"ladder_scope": "coordinator"}
    determined(world, day="2025-03-03", participant="Imaginary Wind")
    second = determined(world, day="2025-04-01", participant="Imaginary Wind", coordinator=world.sc2)
    determined(world, day="2025-02-03", participant="Imaginary Wind")
    assert lines(second) == [(1591, 2500)]
    assert status(second) == "to_assess"


def test_a_coordinator_keeps_its_ladder_when_another_represents_it(world):
    determined(world, day="2025-03-03")
    assert lines(determined(world, day="2025-04-01", participant=world.sc1.name, coordinator=world.sc2)) == [
        (1591, 5000)
    ]


def test_a_coordinator_that_was_busy_is_seen_to_after_the_commit(
    world, monkeypatch, django_capture_on_commit_callbacks
):
    later = determined(world, day="2025-04-01", participant="Imaginary Wind", coordinator=world.sc2)
    with django_capture_on_commit_callbacks() as afterwards, monkeypatch.context() as patch:
        patch.setattr(settlement, "_outdate_moved", lambda *args: None)  # as when its lock is held
        determined(world, day="2025-03-03", participant="Imaginary Wind")
    assert status(later) == "to_assess"
    for callback in afterwards:
        if getattr(callback, "func", None) is settlement._climb_elsewhere:
            callback()
    assert status(later) == "to_revise"
