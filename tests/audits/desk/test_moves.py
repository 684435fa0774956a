"""Whose move it is, and what lists and the case page say of a case."""

import re

from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.lookups import cases_for
from audits.cases.selectors.next_actions import next_actions_of, waits_on, with_due
from audits.cases.selectors.replaying import pasts
from audits.cases.services.recording import take_step
from audits.request_audits.services import auditing
from compliance.accounts.models import AUDIT_STAFF
from rules.library import shipped
from tests.world import pt


def test_queries_rows_and_the_case_page_agree_on_whose_move_it_is(world, docket, clock, table):
    def move(user, name):
        return re.search(r'class="move[^>]*>([^<]+)', world.browser(user).get(docket[name].get_absolute_url()).text)[1]

    assert move(world.auditor, "silent") == move(world.rival, "silent") == "Your move"
    assert move(world.other_lead, "drafted") == move(world.adr, "disputed") == "Your move"
    assert move(world.lead, "drafted") == "Waiting on: Audit lead"  # who wrote the draft
    assert move(world.trader, "drafted") == "Waiting on: Audit staff"
    assert move(world.auditor, "fresh") == "Waiting on: Coordinator"

    client = world.browser(world.auditor)
    (row,) = table(client.get("/queue/?move=staff"), "Cases").values()
    assert "RIVAL 1" in row
    assert "Your move" in row
    assert len(table(client.get("/queue/?move=others"), "Cases")) == 4

    for moment in ("2025-12-22 09:00", "2025-12-23 00:00", "2025-12-30 00:00", "2026-02-01 00:00"):
        now = pt(moment)
        cases = with_due(cases_for(world.auditor, now), now)
        actions = next_actions_of(cases, now)
        for roles in (AUDIT_STAFF, ["coordinator"], ["adr_administrator"]):
            expected = {action.case for action in actions if action.roles & set(roles)}
            assert set(cases.filter(waits_on(roles, now))) == expected, (moment, roles)


def test_a_case_is_reassigned_from_its_page(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")
    client, address = world.browser(world.lead), f"/cases/{case.pk}/assign/"
    assert "Take it myself" in client.get(case.get_absolute_url()).text
    assert address not in world.browser(world.trader).get(case.get_absolute_url()).text
    assert "Choose an active member" in client.post(address, {"assignee": "trader"}).text
    for _ in range(2):
        page = client.post(address, {"assignee": "lead"}, follow=True).text
    assert f"{case} is assigned to lead." in page
    assert "Take it myself" not in page
    assert case.events.filter(type="assigned").count() == 1


def test_an_overturned_determination_says_so(world, clock):
    case = world.disputed()
    auditing.record_adr_outcome(case, by=world.adr, outcome="overturned", now=pt("2025-12-20 10:00"))
    clock("2025-12-22 09:00")
    for user in (world.auditor, world.trader):
        page = world.browser(user).get(case.get_absolute_url()).text
        assert "ADR overturned this determination on Dec 20, 2025" in page
        assert '<span class="badge bad">Unsupported' not in page
    before = world.browser(world.trader).get(case.get_absolute_url(), {"as_of": "2025-12-19"}).text
    assert "Overturned in ADR" not in before
    assert '<span class="badge bad">Unsupported' in before


def test_a_second_run_of_a_clock_is_listed(world, clock, table):
    case = world.responded()

    def take(step, moment, by, **data):
        clock(moment)
        take_step(case, step, data, by=by)
        ((_, past),) = pasts(Case.objects.all())
        assert past.projection_differences(past.assessed(past.events[-1]), timezone.now()) == []
        return table(world.browser(world.trader).get("/"), "Due from you").get(str(case), "")

    # Each request for information is due in 5 Business Days.
    take("information_requested", "2025-12-03 10:00", world.auditor, request="The invoice")
    assert "Dec 10, 2025 and 1 more" in take("information_requested", "2025-12-05 10:00", world.auditor, request="More")
    (row,) = world.api(world.trader).get("/api/v1/cases/").json()["results"]
    assert row["deadlines"]["information"]["due"] == "2025-12-10"
    assert "Dec 12, 2025 More information" in take(
        "information_provided", "2025-12-11 10:00", world.trader, statement="Here"
    )
    runs = case.deadlines.filter(name="information").order_by("due")
    assert [(str(run.due), bool(run.done)) for run in runs] == [("2025-12-10", True), ("2025-12-12", False)]


def test_lists_name_a_kind_by_its_short_title_or_else_its_title(world, clock, monkeypatch):
    world.opened()
    clock("2025-11-24 09:00")
    client = world.browser(world.auditor)
    assert "<small>Request audit</small>" in client.get("/cases/").text
    for pack in shipped().versions("reference_level_audit"):
        monkeypatch.setitem(vars(pack.file), "short_title", None)
    assert "<small>Audit of automated Reference Level Change Requests</small>" in client.get("/cases/").text


def test_a_reading_names_its_parameter_in_words(world, clock):
    world.failed()
    case = world.failed(world.unit2, at="2025-12-16 14:00")
    clock("2025-12-17 09:00")
    page = world.browser(world.trader).get(case.get_absolute_url()).text
    assert "“Escalation scope”" in page
    assert "escalation_scope" not in page


def test_a_refusal_names_its_rule_only_to_those_who_write_rules(world, clock):
    address = f"/cases/{world.opened().pk}/steps/determination_corrected/"
    clock("2025-11-24 09:00")
    assert re.search(r"Tariff section \S+, rule [a-z-]+\.", world.browser(world.lead).get(address).text)
    assert re.search(r"Tariff section \S+\.</p>", world.browser(world.trader).get(address).text)
