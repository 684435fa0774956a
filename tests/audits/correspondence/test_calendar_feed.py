import re
from datetime import date

from django.test import Client
from icalendar import Calendar

from audits.correspondence.models import CalendarFeed
from audits.correspondence.services import issue_feed
from audits.request_audits.services.auditing import request_adr
from tests.world import pt


def entries(user):
    response = Client().get(issue_feed(user, pt("2025-01-01 09:00")))
    return {str(event["summary"]): event for event in Calendar.from_ical(response.content).walk("VEVENT")}


def test_a_feed_holds_what_is_outstanding_in_the_cases_that_its_user_may_see(world, clock):
    case, rivals = world.failed(), world.opened(world.rival_unit)
    clock("2025-12-16 09:00")
    own = {
        f"ADR request due: {case} UNIT 1": date(2025, 12, 22),
        f"Suspension ends: {case} UNIT 1": pt("2026-02-13 14:00"),
    }
    missed = {f"Response due: {rivals} RIVAL 1": date(2025, 12, 2)}
    for user, expected in (
        (world.trader, own),
        (world.rival, missed),
        (world.adr, own),
        (world.lead, own | missed),
        (world.auditor, own | missed),
        (world.user("colleague", "auditor"), {}),
        (world.administrator, {}),
    ):
        assert {summary: event.start for summary, event in entries(user).items()} == expected
    request_adr(case, by=world.trader)
    assert entries(world.trader) == {}


def test_a_feed_with_no_entries_still_has_the_component_that_rfc_5545_requires(world):
    lines = Client().get(issue_feed(world.trader, pt("2025-01-01 09:00"))).text.split("\r\n")
    assert lines[lines.index("BEGIN:VTIMEZONE") :] == [
        "BEGIN:VTIMEZONE",
        "TZID:UTC",
        "BEGIN:STANDARD",
        "DTSTART:19700101T000000",
        "TZOFFSETFROM:+0000",
        "TZOFFSETTO:+0000",
        "END:STANDARD",
        "END:VTIMEZONE",
        "END:VCALENDAR",
        "",
    ]
    assert "BEGIN:VEVENT" not in lines


def test_a_name_stays_text(world, clock):
    world.sc1.name = "Żółć; A, B\r\nEND:VEVENT\r\nBEGIN:VEVENT"
    world.sc1.save()
    world.opened()
    clock("2025-11-24 09:00")
    (event,) = entries(world.trader).values()
    assert "Żółć; A, B  END:VEVENT" in event["description"]


def test_an_address_works_until_it_is_replaced_or_revoked_or_its_user_leaves(world):
    browser, api = world.browser(world.trader), world.api(world.trader)

    def status(address):
        return Client().get(address).status_code

    first = re.search(r"<code>(.+\.ics)</code>", browser.post("/calendar-feed/").text)[1]
    assert status(first) == 200
    assert ".ics" not in browser.get("/calendar-feed/").text
    assert CalendarFeed.objects.get().digest not in first
    second = api.post("/api/v1/calendar-feed/").json()["url"]
    assert (status(first), status(second)) == (404, 200)
    browser.post("/calendar-feed/", {"revoke": ""})
    assert (status(second), api.get("/api/v1/calendar-feed/").json()) == (404, {"created_at": None})
    third = api.post("/api/v1/calendar-feed/").json()["url"]
    world.trader.is_active = False
    world.trader.save()
    assert status(third) == 404
