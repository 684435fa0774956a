"""What replay catches that hashes cannot: a forged decision that was sealed afresh, and a changed projection."""

from datetime import date, timedelta

import pytest

from audits.cases.models import Case, Deadline, Suspension
from audits.cases.services.recording import assign_case
from audits.cases.services.sweep import sweep
from audits.request_audits.services.auditing import record_adr_outcome
from compliance.ledger.models import Action
from compliance.rulebook.models import CalendarVersion
from tests.compliance.ledger.tampering import change, complaints, forge, run, sql, verifies
from tests.world import pt


@pytest.fixture
def cases(world):
    """The second is escalated by the first, until that is overturned."""
    first, second = world.disputed(at="2025-12-15 16:00"), world.failed(world.unit2, at="2025-12-16 10:00")
    record_adr_outcome(first, by=world.adr, outcome="overturned", now=pt("2025-12-22 10:00"))
    assign_case(second, world.lead, by=world.lead, now=pt("2025-12-22 11:00"))
    return first, second


def test_each_event_replays_with_the_siblings_known_then(cases):
    days = [event.assessment["suspension"]["days"] for event in cases[1].events.all() if event.assessment["suspension"]]
    assert (days[0], days[-1]) == (180, 60)
    assert verifies()
    sweep()
    assert verifies()


def test_a_forged_assessment_and_a_forged_review(world):
    event = world.failed().events.get(type="determined")
    event.assessment["suspension"]["days"] = 6
    event.details["review"]["trace"][0]["rule"] = "recommend-supported"
    event.details["review"]["trace"][0]["section"] = "30.11.3.5(a)"
    forge(event, assessment=event.assessment, details=event.details)
    said = complaints()
    assert f"Case {event.case}, event {event.pk} (determined): its suspension replays as {{'days': 60," in said
    assert "the rule recommend-supported does not hold on the facts recorded" in said


def test_changed_projections_are_named_and_rebuilt(world, cases):
    first, second = cases
    suspension, request = Suspension.objects.get(case=second), second.requests.get()
    Case.objects.filter(pk=second.pk).update(recorded_status="closed", next_alarm_at=None, assignee=world.auditor)
    Deadline.objects.filter(case=second, name="adr_request").update(due=date(2026, 1, 5))
    Deadline.objects.filter(case=first, name="response").delete()
    Suspension.objects.filter(case=second).update(ends=suspension.ends - timedelta(days=1))
    Suspension.objects.filter(case=first).delete()
    second.requests.clear()
    said = complaints()
    for expected in (
        f"Case {second}: its recorded_status is stored as closed, but its events give adr_window.",
        f"Case {second}: its next_alarm_at is stored as None",
        f"Case {second}: its assignee is stored as {world.auditor.pk}, but its events give {world.lead.pk}.",
        f"Case {second}: its adr_request deadline has due stored as 2026-01-05, but its events give 2025-12-23.",
        f"Case {second}: its suspension has ends stored as",
        f"Case {second} is linked to the requests [], but was opened on [{request.pk}].",
        f"Case {first}: its response deadline is missing.",
        f"Case {first}: its suspension is missing.",
    ):
        assert expected in said
    assert "event " not in said  # the first case escalates the second by its events, whatever is projected
    assert run("rebuild") == f"Rebuilt {first}.\nRebuilt {second}.\nCases rebuilt: 2\n"
    assert Action.objects.first().details == {"cases": [first.reference, second.reference]}
    assert verifies()
    assert Suspension.objects.get(case=second).ends == pt("2026-02-14 10:00")
    assert run("rebuild") == "Cases rebuilt: 0\n"


def test_a_changed_pack_and_a_changed_calendar(world):
    case = world.opened()
    change(case.pack, source=case.pack.source.replace("value: 60,", "value: 6,"))
    change(calendar := CalendarVersion.objects.get(), holidays={})
    said = complaints()
    assert "The stored pack reference_level_audit version 1 has been changed" in said
    assert f"The stored calendar {calendar.pk} has been changed." in said


def test_an_exhibit_that_is_swapped_or_dropped(world):
    case = world.opened()
    mine, other = world.upload(case), world.upload(world.opened(world.unit2), content=b"another")
    exhibit = mine.exhibits.get()
    assert verifies()
    forge(exhibit, document=other)
    assert f"Case {case}: exhibit {exhibit.pk} is not the document that its event names." in complaints()
    sql("DELETE FROM cases_exhibit WHERE id = %s", exhibit.pk)
    assert f"Case {case}: the document of event {exhibit.event_id} is not among its exhibits." in complaints()
