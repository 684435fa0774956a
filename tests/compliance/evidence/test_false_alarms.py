import pytest

from compliance.evidence.models import Scan
from compliance.evidence.services import scanning
from compliance.ledger.models import Action
from compliance.ledger.verification import verify


@pytest.fixture
def infected(desk):
    (sent,) = desk.by_api().json()
    Scan.objects.update(state="infected", detail="Test.Mark", due_at=None)
    return sent


def approve(world, user, sent, reason="The vendor withdrew the signature."):
    return world.api(user).post("/api/v1/quarantine/approvals/", {"sha256": sent["sha256"], "reason": reason})


def test_two_people_release_a_file_and_the_ledger_has_both_reasons(desk, world, infected):
    download, page = f"{desk.route}{infected['id']}/", world.browser(world.administrator)
    assert approve(world, world.lead, infected, "A second scanner passes it.").json()["released"] is False
    again = approve(world, world.lead, infected)
    assert again.status_code == 400
    assert "already approved" in again.text
    assert desk.api.get(download).status_code == 409
    (listed,) = world.api(world.administrator).get("/api/v1/quarantine/").json()["results"]
    assert listed["virus"] == "Test.Mark"
    assert [each["approved_by"] for each in listed["approvals"]] == ["lead"]
    shown = page.get("/quarantine/").text
    assert "A second scanner passes it." in shown
    assert infected["filename"] not in shown

    done = page.post("/quarantine/", {"sha256": infected["sha256"], "reason": "Opened off line."}, follow=True)
    assert "The file is released" in done.text
    assert "No file is quarantined" in done.text
    assert Action.objects.filter(topic="evidence").first().details["reasons"] == {
        "lead": "A second scanner passes it.",
        "administrator": "Opened off line.",
    }
    assert desk.api.get(download).status_code == 200
    assert scanning.is_quarantined(infected["sha256"]) is False
    assert "Released as a false alarm" in desk.browser.get(desk.page).text
    assert verify().problems == []


def test_an_approval_lapses_and_ends_with_its_giver_s_role(world, infected, clock):
    approve(world, world.lead, infected)
    clock("2025-12-01 09:01")
    assert approve(world, world.other_lead, infected).json()["released"] is False
    world.other_lead.role = "auditor"
    world.other_lead.save()
    assert approve(world, world.administrator, infected).json()["released"] is False
    assert approve(world, world.lead, infected).json()["released"] is True


def test_only_an_infected_file_is_released_and_only_with_a_reason(world, infected):
    assert approve(world, world.lead, infected, " ").status_code == 400
    assert [approve(world, user, infected).status_code for user in (world.auditor, world.trader)] == [403, 403]
    for state in ("waiting", "too_large", "clean"):
        Scan.objects.update(state=state)
        assert "No file with this SHA-256" in approve(world, world.lead, infected).text
