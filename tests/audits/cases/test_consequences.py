from audits.cases.models import Event
from audits.cases.services import consequences
from compliance.notices.models import Notice
from tests.conduct import determined, step


def test_a_step_shows_its_status_and_deadlines_and_records_nothing(world, clock):
    case = world.opened()
    clock("2025-11-24 10:00")
    stored, data = (Event.objects.count(), Notice.objects.count()), {"reason": "The wrong resource."}
    found = world.api(world.auditor).post(f"/api/v1/cases/{case.pk}/steps/withdrawn/consequence/", data).json()
    status, response = found["changes"]
    assert (status["what"], status["after"], found["coordinator_told"]) == ("Status", "Closed", True)
    assert response["before"] == "Open, due Dec 2, 2025"
    browser, address = world.browser(world.auditor), f"/cases/{case.pk}/steps/withdrawn/"
    assert "Open, due Dec 2, 2025" in browser.post(address, {**data, "preview": ""}).text
    assert (Event.objects.count(), Notice.objects.count()) == stored
    assert browser.post(address, data).status_code == 302
    assert browser.post(address, {**data, "preview": ""}).status_code == 409


def test_a_coordinator_gets_no_preview(world):
    address = f"/api/v1/cases/{world.opened().pk}/steps/coordinator_wrote/consequence/"
    assert world.api(world.trader).post(address, {"text": "Hello."}).status_code == 403


def test_the_outcome_of_an_appeal_shows_the_penalty(world, clock):
    clock("2025-06-02 10:00")
    case = determined(world)
    step(world, case, "appealed", world.trader, grounds="Inadvertent.")
    shown = consequences.of_step(case, "appeal_decided", {"outcome": "modified", "amount": "1000"}, by=world.auditor)
    assert {each.what: each.after for each in shown.changes}["Penalty charged"] == "$1,000.00"
    assert sum(line.amount for line in case.charges.all()) != 1000
