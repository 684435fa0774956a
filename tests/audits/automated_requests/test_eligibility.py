from datetime import date

import pytest

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors import eligibility as selectors
from audits.cases.models import Suspension
from audits.cases.selectors.lookups import in_force
from audits.request_audits.services import auditing
from compliance.registry.services import assign
from rules.procedure.suspensions import is_in_force
from tests.world import pt, refusal


def file(world, user, resource, trading_day):
    terms = {"market": "DAM", "trading_day": trading_day, "bid_type": "minimum_load", "requested_amount": "380"}
    return world.api(user).post("/api/v1/requests/", {"resource": resource, **terms})


def ask(world, at, resource="UNIT 1", coordinator="SC1", user=None):
    query = {"coordinator": coordinator, "resource": resource, "at": pt(at).isoformat()}
    return world.api(user or world.administrator).get("/api/v1/eligibility/", query)


@pytest.mark.parametrize(
    ("at", "eligible"),
    [
        ("2025-12-15 13:59:59", True),
        ("2025-12-15 14:00:00", False),
        ("2026-02-13 13:59:59", False),
        ("2026-02-13 14:00:00", True),
    ],
)
def test_the_bar_runs_from_the_notice_to_the_same_time_sixty_days_later(world, at, eligible):
    world.failed()
    assert ask(world, at).json()["eligible"] is eligible
    assert ask(world, at, "unit 2").json()["eligible"] is True


def test_a_barred_request_is_refused_with_case_section_and_end_and_is_kept(world, clock):
    case = world.failed()
    clock("2026-01-05 09:00")
    response = file(world, world.trader, "UNIT 1", "2026-01-06")
    (error,) = response.json()["errors"]
    assert response.status_code == 409
    assert (error["case"], error["section"], error["ends"]) == (case.pk, "30.11.3.5(c)(1)", "2026-02-13T14:00:00-08:00")
    assert AutomatedRequest.objects.get(pk=error["request"]).status == "refused"
    assert file(world, world.trader, "UNIT 2", "2026-01-06").status_code == 201


def test_overlapping_bars_name_the_one_that_ends_last(world):
    world.failed()
    world.failed(at="2026-01-05 09:00")
    answer = ask(world, "2026-01-06 09:00").json()
    assert answer["barred_until"] == "2026-07-04T09:00:00-07:00"
    assert len(answer["suspensions"]) == 2
    assert answer["trace"][0]["section"] == "30.11.3.5(c)(2)"


def test_overturning_does_not_rewrite_the_past(world):
    case = world.disputed()
    assert ask(world, "2030-01-01 00:00").json()["trace"][0]["section"] == "30.11.3.5(b)"
    auditing.record_adr_outcome(case, by=world.adr, outcome="overturned", now=pt("2026-01-28 14:00"))
    assert [ask(world, at).json()["eligible"] for at in ("2026-01-28 13:59", "2026-01-28 14:00")] == [False, True]


def test_history_and_the_bar_stay_with_the_coordinator_that_acted(world, clock):
    case = world.failed()
    assign(world.unit1, world.sc2, starts=date(2026, 1, 1), by=world.administrator)
    clock("2026-01-05 09:00")
    assert file(world, world.rival, "UNIT 1", "2026-01-06").status_code == 201
    assert world.api(world.rival).get(f"/api/v1/cases/{case.pk}/").status_code == 404
    assert str(case) not in world.browser(world.rival).get(world.unit1.get_absolute_url()).text
    assert world.api(world.trader).get(f"/api/v1/cases/{case.pk}/").status_code == 200
    clock("2026-03-02 09:00")
    assert refusal(file(world, world.trader, "UNIT 1", "2026-03-03")) == (409, "not-the-resources-coordinator")


def test_a_question_that_cannot_be_answered_is_never_a_yes(world):
    assert ask(world, "2026-01-05 09:00", user=world.rival).status_code == 404
    assert "no resource" in ask(world, "2026-01-05 09:00", "NONE").text
    naive = {"coordinator": "SC1", "resource": "UNIT 1", "at": "2026-01-05T09:00"}
    assert "UTC offset" in world.api(world.trader).get("/api/v1/eligibility/", naive).text
    assert world.api(None).get("/api/v1/eligibility/", naive).status_code == 401


@pytest.mark.parametrize(
    ("moment", "suspended"),
    [
        ("2025-12-15 13:59:59", False),
        ("2025-12-15 14:00", True),
        ("2026-02-13 13:59:59", True),
        ("2026-02-13 14:00", False),
    ],
)
def test_the_rules_the_lists_and_the_check_agree_on_when_a_suspension_is_in_force(world, moment, suspended):
    row, at = world.failed().suspension, pt(moment)
    assert is_in_force(row.starts, row.ends, at) == suspended
    assert Suspension.objects.filter(in_force(at)).exists() == suspended
    assert bool(selectors.eligibility("SC1", "UNIT 1", at).suspensions) == suspended
