import re

from audits.cases.services.recording import take_step
from audits.desk import navigation
from audits.request_audits.services import auditing
from compliance.notices.models import Notice
from tests.audits.manual_requests.conftest import ask  # noqa: F401
from tests.world import pt


def named(docket, *names):
    return [str(docket[name]) for name in names]


def test_staff_see_their_queue_by_business_days_left_and_whose_move_it_is(world, docket, table):
    page = world.browser(world.auditor).get("/")
    mine, others = table(page, "Your cases"), table(page, "Cases waiting on others")
    assert list(mine) == named(docket, "silent")
    assert list(others) == named(docket, "drafted", "window", "fresh", "disputed")
    silent, drafted, window, fresh, disputed = (mine | others).values()
    assert "Dec 2, 2025 Response Overdue by 14 Business Days" in silent
    assert "Dec 16, 2025 Determination Overdue by 4 Business Days Under review Next: Audit lead" in drafted
    assert "Due today ADR window Next: Coordinator" in window
    assert "Dec 29, 2025 Response 4 Business Days Awaiting response Next: Coordinator" in fresh
    assert "ADR pending Next: ADR administrator" in disputed
    assert "<strong>2</strong> Your cases overdue" in page.text
    assert "countersign" not in page.text

    assert table(world.browser(world.other_lead).get("/"), "Drafts to countersign").keys() == {str(docket["drafted"])}
    drafters = world.browser(world.lead).get("/").text
    assert "No draft is waiting for you" in drafters
    assert "None of your own cases needs you" in drafters


def test_a_deadline_is_overdue_from_midnight_pacific_with_no_sweep(world, clock, table):
    case = world.opened(at="2025-12-12 10:00")  # due on Friday, December 19
    clock("2025-12-19 23:59")
    assert "Due today" in table(world.browser(world.auditor).get("/"), "Cases waiting on others")[str(case)]
    clock("2025-12-20 00:00")
    assert "Overdue" in table(world.browser(world.auditor).get("/"), "Your cases")[str(case)]


def test_a_missed_response_stops_counting_once_the_case_has_moved_on(world, clock, table):
    case = world.opened()
    auditing.countersign(case, by=world.lead, draft=world.draft(case).pk, now=pt("2025-12-15 14:00"))
    clock("2025-12-18 09:00")
    assert (
        "ADR request, optional 2 Business Days"
        in table(world.browser(world.trader).get("/"), "Due from you")[str(case)]
    )
    auditing.request_adr(case, by=world.trader)
    assert "Nothing is due from you" in world.browser(world.trader).get("/").text


def test_waiting_manual_requests_are_shown_to_staff_and_their_own_coordinator(world, clock, table, ask):  # noqa: F811
    filed = ask()
    clock("2025-11-18 07:30")
    for user, expected in ((world.auditor, [str(filed)]), (world.trader, [str(filed)]), (world.rival, [])):
        assert list(table(world.browser(user).get("/"), "Manual requests awaiting a decision")) == expected


def test_a_coordinator_sees_what_is_due_and_barred_for_each_that_they_act_for(world, docket, table):
    page = world.browser(world.trader).get("/")
    assert list(table(page, "Due from you")) == named(docket, "window", "fresh")
    assert list(table(page, "Cases waiting on others")) == named(docket, "drafted", "disputed")
    suspensions = table(page, "Suspensions")
    assert list(suspensions) == ["UNIT 3", "UNIT 4"]
    assert "Feb 13, 2026 14:00 PST" in suspensions["UNIT 3"]
    assert "No end date while ADR is pending" in suspensions["UNIT 4"]
    assert "RIVAL" not in page.text
    assert "Audit lead" not in page.text  # which would tell of the draft

    agent = world.user("agent", "coordinator", world.sc1, world.sc2)
    due = table(world.browser(agent).get("/"), "Due from you")
    assert list(due) == named(docket, "silent", "window", "fresh")
    assert "Example SC2" in due[str(docket["silent"])]


def test_the_docket_follows_corrections_and_the_clock(world, docket, clock, table):
    adr, closed = world.browser(world.adr), docket["closed"]
    page = adr.get("/")
    assert "3 days Dec 19, 2025 14:00 PST" in table(page, "Pending disputes")[str(docket["disputed"])]
    assert list(table(page, "ADR may still be requested")) == named(docket, "window")
    assert "Overturned Dec 20, 2025 10:00 PST" in table(page, "Recent outcomes")[str(closed)]

    right = {"outcome": "upheld", "took_effect_at": pt("2025-12-21 11:00"), "reason": "Misread."}
    take_step(closed, "adr_corrected", right, by=world.adr)
    assert "Upheld Dec 21, 2025 11:00 PST" in table(adr.get("/"), "Recent outcomes")[str(closed)]

    clock("2025-12-23 00:00")
    take_step(closed, "adr_outcome_voided", {"reason": "Wrong case."}, by=world.adr)
    page = world.browser(world.adr).get("/")
    assert list(table(page, "Pending disputes")) == named(docket, "disputed", "closed")
    assert table(page, "Recent outcomes") == table(page, "ADR may still be requested") == {}


def test_an_administrator_is_told_what_is_unfinished(world):
    world.resource("ORPHAN", None)
    world.rival.coordinators.clear()
    page = world.browser(world.administrator).get("/").text
    assert "1 with no coordinator" in page
    assert "1 with nobody to sign in" in page
    assert "could not be delivered" not in page


def test_failing_deliveries_are_shown_to_staff_and_administrators(world):
    moment = pt("2025-12-01 09:00")
    for address in ("a@example.com", "b@example.com"):
        Notice.objects.create(address=address, created_at=moment, next_attempt_at=moment, attempts=1, last_error="Down")
    for user, shown in ((world.auditor, True), (world.administrator, True), (world.trader, False), (world.adr, False)):
        assert ("2 mails or webhooks could not" in world.browser(user).get("/").text) == shown


def test_every_page_in_a_role_s_navigation_opens_for_it(world):
    for user in (world.auditor, world.trader, world.adr, world.administrator):
        client = world.browser(user)
        first, tabs = navigation.menus(user, "/")
        for link in [*first, *(page for tab in tabs for page in tab.pages)]:
            assert client.get(link.address).status_code == 200, (user, link)


def test_the_navigation_marks_the_section_of_a_page_below_it(world):
    page = world.browser(world.auditor).get("/candidates/sample/").text
    assert re.findall(r'aria-current="true">([^<]+)', page) == ["Audit candidates"]
    assert re.findall(r"<details open>\s*<summary>.*?</svg>([^<]+)", page, re.S) == ["Cases"]
