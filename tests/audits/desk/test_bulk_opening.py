import re

from audits.cases.models import Case
from audits.request_audits.services import bulk


def test_one_case_is_opened_for_each_coordinator_and_resource(world, clock):
    earlier = world.opened(world.unit2)
    audited = earlier.requests.get().pk
    one, two, beside, rivals = (world.request(u).pk for u in (world.unit1, world.unit1, world.unit2, world.rival_unit))
    clock("2025-11-24 09:00")
    body = {"requests": [rivals, one, audited, two, beside, one], "message": "Please explain."}
    outcome = world.api(world.lead).post("/api/v1/audits/bulk/", body).json()
    assert [each["requests"] for each in outcome["opened"]] == [[one, two], [beside], [rivals]]
    assert [(each["requests"], each["rule"]) for each in outcome["refused"]] == [
        ([audited], "request-already-under-audit")
    ]
    case = Case.objects.get(pk=outcome["opened"][2]["case"])
    assert (case.coordinator, case.assignee) == (world.sc2, world.lead)
    assert case.events.get().data == {"message": "Please explain."}

    assert world.api(world.lead).post("/api/v1/audits/bulk/", body).json()["opened"] == []
    assert Case.objects.count() == 4


def test_bad_input_opens_nothing(world, monkeypatch):
    ids, api = [world.request().pk, world.request(world.unit2).pk], world.api(world.auditor)
    assert "There is no request 0" in api.post("/api/v1/audits/bulk/", {"requests": [*ids, 0]}).text
    assert world.api(world.trader).post("/api/v1/audits/bulk/", {"requests": ids}).status_code == 403
    assert world.browser(world.trader).post("/candidates/open/", {"requests": ids}).status_code == 403
    client = world.browser(world.auditor)
    assert "Choose at least one" in client.post("/candidates/open/", {"requests": "x"}).text
    monkeypatch.setattr(bulk, "MAX_CASES", 1)
    refused = client.post("/candidates/open/", {"requests": ids, "confirm": "", "message": "Careful words"})
    assert refused.status_code == 400
    assert "at most 1 at a time" in refused.text
    assert "Careful words" in refused.text
    assert not Case.objects.exists()


def test_candidates_and_a_sample_are_audited_after_a_confirmation(world, clock):
    clock("2025-11-18 09:00")
    failed = world.failed()
    world.request(), world.request(world.unit2), world.request(world.rival_unit)
    clock("2025-12-16 09:00")
    client = world.browser(world.auditor)

    def audit_all(address):
        everything, before = (
            re.search(r'name="all" value="([^"]+)', client.get(address, follow=True).text)[1],
            Case.objects.count(),
        )
        asked = client.post("/candidates/open/", {"all": everything}).text
        assert Case.objects.count() == before
        ticks = re.findall(r'name="requests" value="([^"]+)', asked)
        return client.post("/candidates/open/", {"requests": ticks, "confirm": ""}).text

    assert "<h1>2 audits opened</h1>" in audit_all("/candidates/")
    page = audit_all("/candidates/sample/?seed=a&size=10")
    assert "1 audit opened, 2 refused" in page
    assert "already in a case that is not closed" in page
    assert str(failed) in page
