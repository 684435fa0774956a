import csv
import io
from datetime import datetime

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.cases.models import Case


def exported(client, address):
    return list(csv.DictReader(io.StringIO(client.get(address).getvalue().decode("utf-8-sig"))))


def test_filters_and_order_live_in_the_address(world, docket, table):
    client, names = world.browser(world.auditor), {str(case): name for name, case in docket.items()}

    def found(address):
        return [names[reference] for reference in table(client.get(address), "Cases")]

    assert found("/queue/") == ["silent", "drafted", "window", "fresh", "disputed"]
    assert found("/queue/?sort=-due") == ["fresh", "window", "drafted", "silent", "disputed"]
    assert found("/cases/?only=overdue&sort=resource") == ["silent", "drafted"]
    assert found("/cases/?since=2025-12-19") == found(f"/cases/?q={docket['fresh']}") == ["fresh"]
    assert found("/cases/?q=example+sc2&page=9&sort=coordinator__email") == ["silent"]
    assert found("/queue/?assignee=null") == found(f"/cases/?q=UNIT-{docket['fresh'].pk}") == []
    page = client.get("/cases/?only=open&sort=due&page=1").text
    assert 'aria-sort="ascending"><a href="?only=open&amp;sort=-due"' in page
    assert 'href="?only=open&amp;sort=due&amp;export=csv"' in page
    assert 'type="hidden" name="sort" value="due"' in page
    assert list(table(client.get("/suspensions/?state=ended"), "Suspensions")) == ["UNIT 5"]


def test_search_finds_only_what_the_user_may_see(world, docket):
    silent, staff, trader = docket["silent"], world.browser(world.auditor), world.browser(world.trader)
    assert staff.get("/search/", {"q": str(silent).lower()}).url == silent.get_absolute_url()
    assert str(silent) in staff.get("/search/?q=rival").text
    assert "Example SC2 (SC2)" in staff.get("/search/?q=sc2").text
    for text in (str(silent), "rival", "sc2", "9" * 40):
        assert "Nothing matches" in trader.get("/search/", {"q": text}).text
    assert "RLA-" not in world.browser(world.administrator).get("/search/?q=unit").text
    assert staff.get("/search/?q=%00").status_code == 200


def test_exports_obey_filters_order_and_permissions(world, docket):
    staff = world.browser(world.auditor)
    rows = exported(staff, "/queue/?only=overdue&export=csv")
    assert [(row["Due"], row["Business Days left"]) for row in rows] == [("2025-12-02", "-14"), ("2025-12-16", "-4")]
    assert [row["Resource ID"] for row in exported(world.browser(world.rival), "/cases/?export=csv")] == ["RIVAL 1"]
    assert exported(world.browser(world.rival), "/suspensions/?export=csv") == []
    assert exported(world.browser(world.administrator), "/cases/?export=csv") == []
    assert world.browser(world.trader).get("/queue/?export=csv").status_code == 403
    assert staff.get("/cases/?since=yesterday&export=csv").status_code == 400
    assert "csv or xlsx" in staff.get("/cases/?export=pdf").text

    response = staff.get("/suspensions/?resource=unit+3&export=xlsx")
    assert "suspensions-2025-12-22.xlsx" in response["Content-Disposition"]
    (row,) = list(openpyxl.load_workbook(io.BytesIO(response.getvalue())).active.values)[1:]
    assert row[3:7] == ("In force", 60, *map(datetime.fromisoformat, ("2025-12-15 14:00", "2026-02-13 14:00")))


def test_requests_are_exported(world):
    world.request(), world.request(world.rival_unit)
    (row,) = exported(world.browser(world.trader), "/requests/?export=csv&sort=-requested")
    assert (row["Resource ID"], row["Requested ($)"], row["Trading Day"]) == ("UNIT 1", "380.00", "2025-11-18")


def test_cases_are_assigned_by_page_and_api(world, clock):
    first, second = world.opened(), world.opened(world.rival_unit)
    clock("2025-11-24 09:00")
    client, api = world.browser(world.lead), world.api(world.lead)
    done = client.post("/queue/?only=open", {"cases": [first.pk, second.pk], "to": "lead"}, follow=True)
    assert done.redirect_chain == [("/queue/?only=open", 302)]
    assert "2 cases assigned to lead" in done.text
    assert "Tick the cases" in client.post("/queue/", {"to": "lead"}, follow=True).text
    assert "active member" in client.post("/queue/", {"cases": [first.pk], "to": "trader"}, follow=True).text
    assert "Nothing was changed" in client.post("/queue/", {"cases": ["9" * 30], "to": "lead"}, follow=True).text
    assert world.browser(world.trader).post("/queue/", {"cases": [first.pk], "to": "auditor"}).status_code == 403

    body = {"cases": [first.pk], "assignee": "auditor"}
    assert world.api(world.trader).post("/api/v1/queue/assign/", body).status_code == 403
    assert api.post("/api/v1/queue/assign/", {**body, "cases": [first.pk, 0]}).status_code == 400
    assert [case["assignee"] for case in api.post("/api/v1/queue/assign/", body).json()] == ["auditor"]
    assert api.post("/api/v1/queue/assign/", body).json() == []
    assert first.events.filter(type="assigned").count() == 2
    assert Case.objects.get(pk=second.pk).assignee == world.lead


def test_the_queue_pages_through_the_api_most_urgent_first(world, docket):
    api, address, rows = world.api(world.auditor), "/api/v1/queue/?assignee=auditor&page_size=2", []
    while address:
        page = api.get(address).json()
        address, rows = page["next"], rows + page["results"]
    assert [row["business_days_left"] for row in rows] == [-14, -4, 0, 4, None]
    assert [row["overdue"] for row in rows] == [True, True, False, False, False]
    assert world.api(world.trader).get("/api/v1/queue/").status_code == 403


def test_the_dashboard_counts(world, docket, table):
    def counted(query):
        figures = world.api(world.lead).get(f"/api/v1/dashboard/?months=2{query}").json()
        return {tally["title"]: tally["counts"] for tallies in figures.values() for tally in tallies}

    overall, counts = counted(""), counted("&kind=reference_level_audit")
    audits = "Audit of automated Reference Level Change Requests"
    assert overall["Open cases by kind"] == {audits: [2, 1, 2]}
    assert overall["Deadlines of audit staff"] == {audits: [3, 0, 1]}
    assert overall["Determination issued"] == counts["Determination issued"]
    assert counted("&kind=meea_audit")["Open cases by person"] == {}
    assert counts["Open cases by person"] == {"auditor": [2, 1, 2]}
    assert counts["Open cases by status"]["Awaiting response"] == [1, 0, 1]
    assert counts["Deadlines of audit staff"] == {"Determination": [3, 0, 1]}
    assert counts["Deadlines of coordinators"] == {"Response": [4, 0, 1]}
    assert counts["Determination issued"] == {"Nov 2025": [0, 0], "Dec 2025": [0, 3]}
    assert counts["ADR outcome recorded"]["Dec 2025"] == [0, 0, 1]
    assert counts["Suspensions started"]["Dec 2025"] == [1, 2]
    assert counts["Suspensions in force"] == {"Nov 2025": [0, 0], "Dec 2025": [1, 1]}
    page = world.browser(world.auditor).get("/dashboard/")
    assert table(page, "Suspensions started")["Dec 2025"] == "Dec 2025 1 2"
    assert world.browser(world.trader).get("/dashboard/").status_code == 403
    assert world.api(world.adr).get("/api/v1/dashboard/").status_code == 403


@pytest.mark.usefixtures("docket")
def test_more_cases_take_no_more_queries(world):
    staff = ["/", "/queue/", "/queue/?export=csv", "/cases/?export=xlsx", "/dashboard/", "/api/v1/queue/"]
    staff += ["/cases/", "/suspensions/", "/suspensions/?export=csv", "/search/?q=unit", "/requests/"]
    visits = [(world.other_lead, address) for address in staff]
    visits += [(user, "/") for user in (world.auditor, world.trader, world.adr, world.administrator)]

    def queries():
        counts = {}
        for user, address in visits:
            client = world.browser(user)
            with CaptureQueriesContext(connection) as seen:
                assert client.get(address).status_code == 200
            counts[user.username, address] = len(seen)
        return counts

    few = queries()
    # The rival's, since a failure dated in the past would wind back the cases that it escalates.
    world.disputed(world.resource("UNIT 6", world.sc2)), world.failed(world.resource("UNIT 7", world.sc2))
    world.draft(world.responded(world.resource("UNIT 8", world.sc1)))
    assert queries() == few
    assert max(few.values()) <= 20
