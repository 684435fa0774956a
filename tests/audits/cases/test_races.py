import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.db import connection

from audits.cases.models import Case, Suspension
from audits.cases.services.recording import add_note
from audits.cases.services.sweep import sweep
from audits.request_audits.services import auditing
from rules.errors import Refusal
from tests.world import pt

pytestmark = pytest.mark.django_db(transaction=True)


def race(*calls):
    """Start the calls together, each on a connection of its own. Returns the rules that refused any."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            start.wait()
            call()
        except Refusal as refusal:
            return refusal.rule
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return [rule for rule in pool.map(run, calls) if rule]


def test_racing_responses_make_one_event(world):
    case = world.opened()
    assert race(*[partial(auditing.submit_response, case, by=world.trader)] * 4) == ["order-of-responded"] * 3
    assert case.events.filter(type="responded").count() == 1


def test_racing_auditors_open_one_case(world):
    request = world.request()
    assert len(race(*(partial(auditing.open_audit, [request], by=user) for user in (world.auditor, world.lead)))) == 1
    assert Case.objects.count() == 1


def test_a_note_clicked_twice_is_one_note(world):
    case = world.opened()
    assert race(*[partial(add_note, case, by=world.auditor, text="Once")] * 3) == []
    assert case.events.filter(type="note_added").count() == 1


def test_racing_determinations_give_one_sixty_and_one_hundred_and_eighty(world):
    cases = {world.responded(world.unit1): world.lead, world.responded(world.unit2): world.other_lead}
    assert (
        race(*(partial(auditing.countersign, c, by=lead, draft=world.draft(c).pk) for c, lead in cases.items())) == []
    )
    assert sorted(Suspension.objects.values_list("days", flat=True)) == [60, 180]
    assert not any(case.events.filter(type="suspension_changed").exists() for case in cases)


def test_racing_sweeps_flag_each_case_once(world, caplog):
    cases = [world.opened(resource) for resource in (world.unit1, world.unit2, world.rival_unit)]
    race(*[partial(sweep, pt("2025-12-03 00:00"))] * 4)
    sweep(pt("2025-12-03 00:00"))
    assert [case.events.filter(type="response_missed").count() for case in cases] == [1, 1, 1]
    assert caplog.text == ""
