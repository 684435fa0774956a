"""An audit lead moves an open case to the current rules."""

import pytest

from audits.cases.models import Case, Suspension
from audits.cases.selectors.histories import assessment_of
from audits.cases.selectors.letter_text import letter_text
from audits.cases.services.rebuilding import rebuild
from compliance.ledger.verification import verify
from tests.amending import AUDIT, drafted, published, text_of, with_values, without_examples
from tests.world import pt, refusal, unguarded


@pytest.fixture
def amend(world, clock):
    def publish(effective, docket="DEMO-1", **values):
        clock("2025-12-17 09:00")
        text = without_examples(with_values(text_of(AUDIT), **values))
        published(world, drafted(world, text), effective, docket, confirmed=True)

    return publish


@pytest.fixture
def verifies(command, tmp_path):
    def check(case, copy):
        command("dossier", case.reference, path := tmp_path / f"{copy}.zip", "--copy", copy)
        said = command("verify_dossier", path)  # it raises on a difference
        return "events replayed" in said.lower() and "was not replayed" not in said

    return check


def route(case):
    return f"/api/v1/cases/{case.pk}/pack-change/"


def listed(world):
    return [row["id"] for row in world.api(world.lead).get("/api/v1/cases-on-earlier-rules/").json()["results"]]


def test_the_lead_sees_what_changes_and_then_moves_the_case(world, amend, clock, verifies):
    case, lead = world.failed(), world.api(world.lead)
    amend("2025-11-01", first_suspension_days=90)
    assert listed(world) == [case.pk]
    preview = lead.get(route(case)).json()
    assert preview["shifts"][0] == {"what": "Length of the suspension", "before": "60 days", "after": "90 days"}
    assert Suspension.objects.get().days == 60

    clock("2025-12-18 09:00")
    assert lead.post(route(case), {"reason": "FERC's order.", "pack": preview["pack"]}).status_code == 201
    assert Suspension.objects.get().ends == pt("2026-03-15 14:00")
    assert listed(world) == []
    assert assessment_of(case, pt("2025-12-17 12:00")).suspension.days == 60
    assert verify().problems == []
    assert verifies(case, "full")
    assert verifies(case, "coordinator")


def test_a_sibling_that_was_moved_still_replays_in_a_dossier(world, amend, verifies):
    first = world.failed()
    amend("2025-11-01", first_suspension_days=90)
    world.api(world.lead).post(route(first), {"reason": "FERC's order."})
    second = world.failed(world.unit2, at="2025-12-17 10:00")
    assert verifies(second, "coordinator")


def test_the_page_offers_the_move_and_keeps_the_reason_if_the_rules_change_meanwhile(world, amend):
    case, page = world.responded(), world.browser(world.lead)
    address = f"/cases/{case.pk}/pack-change/"
    assert address not in page.get(case.get_absolute_url()).content.decode()
    amend("2025-11-01", determination_days=12)
    page = world.browser(world.lead)
    assert address in page.get(case.get_absolute_url()).content.decode()
    assert "Dec 18, 2025" in page.get(address).content.decode()
    stale = page.post(address, {"reason": "The order of December.", "pack": "0" * 64}).content.decode()
    assert "since you previewed" in stale
    assert "The order of December." in stale
    assert Case.objects.get().moved_to == {}


def test_an_amendment_that_takes_effect_later_does_not_reach_the_case(world, amend):
    case = world.responded()
    amend("2025-12-01", determination_days=12)
    refused = world.api(world.lead).post(route(case), {"reason": "Newer."})
    assert listed(world) == []
    assert refused.status_code == 400
    assert "already follows the current rules" in refused.content.decode()


def test_a_closed_case_stays_as_it_was(world, amend, clock):
    case = world.failed()
    amend("2025-11-01", first_suspension_days=90)
    clock("2026-01-05 09:00")
    assert listed(world) == []
    assert refusal(world.api(world.lead).post(route(case), {"reason": "Newer."})) == (409, "order-of-pack-changed")


def test_verify_finds_a_forged_move_and_rebuild_mends_it(world, amend):
    case = world.responded()
    amend("2025-11-01", determination_days=12)
    world.api(world.lead).post(route(case), {"reason": "Newer."})
    with unguarded():
        Case.objects.update(moved_to={})
    assert "moved_to is stored as {}" in verify().problems[0]
    assert list(rebuild()) == [(case, "")]
    assert verify().problems == []


def test_a_letter_under_amended_rules_cites_the_amendment_and_its_docket(world, amend):
    amend("2025-11-01", "DEMO-1", first_suspension_days=90)
    case = world.failed(at="2025-12-17 10:00")
    event = case.events.get(type="determined")
    assessment = assessment_of(case, event.at)
    said = letter_text(case, event, assessment, assessment.history.pack.procedure.events[event.type].notice).small_print
    assert "(Section 30.11, as amended by “An invented change”, docket DEMO-1, effective Nov 1, 2025)" in said
