import pytest

from audits.cases.models import Suspension
from audits.request_audits.services import auditing
from tests.world import pt, refusal

RIGHT = {"outcome": "upheld", "took_effect_at": "2026-01-28T14:00:00-08:00", "reason": "Wrong button."}


@pytest.fixture
def cases(world, clock):
    """The first was entered as overturned, which cut the second from 180 days to 60."""
    first, second = world.disputed(), world.failed(world.unit2, at="2026-01-05 09:00")
    auditing.record_adr_outcome(first, by=world.adr, outcome="overturned", now=pt("2026-01-29 09:00"))
    clock("2026-01-30 09:00")
    return first, second


def step(world, case, event, body, user=None):
    return world.api(user or world.adr).post(f"/api/v1/cases/{case.pk}/steps/{event}/", body)


def suspensions():
    return [(suspension.days, suspension.ends, suspension.lifted) for suspension in Suspension.objects.order_by("pk")]


def test_a_correction_is_a_new_event_and_reaches_every_suspension(world, cases):
    first, _ = cases
    before = suspensions()
    effects = step(world, first, "adr_corrected/preview", RIGHT).json()
    assert ([effect["after"]["days"] for effect in effects], suspensions()) == ([60, 180], before)
    assert step(world, first, "adr_corrected", RIGHT).status_code == 201
    assert suspensions() == [(60, pt("2026-03-25 14:00"), False), (180, pt("2026-07-04 09:00"), False)]
    assert first.events.get(type="adr_resolved").data["outcome"] == "overturned"
    then = world.api(world.adr).get(f"/api/v1/cases/{first.pk}/", {"as_of": pt("2026-01-29 10:00").isoformat()}).json()
    assert then["suspension"]["active"] is False


def test_a_struck_outcome_reopens_the_dispute_and_can_be_recorded_again_with_an_earlier_date(world, cases):
    first, _ = cases
    assert step(world, first, "adr_outcome_voided", {"reason": "Another case."}).status_code == 201
    assert suspensions()[0] == (60, None, False)
    assert refusal(step(world, first, "adr_corrected", RIGHT)) == (409, "nothing-for-adr-corrected")
    auditing.record_adr_outcome(first, by=world.adr, outcome="upheld", at=pt("2026-01-28 14:00"))
    assert suspensions()[0] == (60, pt("2026-03-25 14:00"), False)


@pytest.mark.parametrize(
    ("took_effect_at", "status"), [("2025-12-19T13:59:59-08:00", 409), ("2026-01-30T09:00:01-08:00", 400)]
)
def test_a_corrected_time_lies_between_the_adr_request_and_now(world, cases, took_effect_at, status):
    before = suspensions()
    assert step(world, cases[0], "adr_corrected", {**RIGHT, "took_effect_at": took_effect_at}).status_code == status
    assert suspensions() == before


def test_only_described_steps_are_open_and_only_to_their_roles(world, cases):
    first, _ = cases
    assert step(world, first, "adr_corrected", RIGHT, world.lead).status_code == 403
    assert step(world, first, "determined", {"outcome": "supported"}, world.lead).status_code == 404
    assert step(world, first, "nonsense", {}).status_code == 404
    offered = world.api(world.adr).get(f"/api/v1/cases/{first.pk}/steps/").json()
    assert [each["event"] for each in offered] == ["adr_corrected", "adr_outcome_voided"]


def test_the_page_shows_the_effect_before_it_is_confirmed(world, cases):
    browser, path = world.browser(world.adr), f"/cases/{cases[0].pk}/steps/adr_corrected/"
    typed = {**RIGHT, "took_effect_at": "2026-01-28T14:00"}
    assert "Jul 4, 2026 09:00 PDT" in browser.post(path, typed).text
    assert suspensions()[0][2] is True
    assert "tolled Dec 19, 2025 to Jan 28, 2026" in browser.post(path, {**typed, "confirm": ""}, follow=True).text
