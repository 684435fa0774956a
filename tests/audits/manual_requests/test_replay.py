"""Requests of both kinds, and same-day updates, replay under the packs and the calendar that they recorded."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from audits.automated_requests.services.filing import Filing, file_batch
from audits.thresholds.services import rule_sets
from audits.thresholds.services.same_day import update_region, withdraw_update
from compliance.ledger.models import Revision
from compliance.rulebook.models import PackVersion
from rules.engine.pack import Pack
from rules.errors import Refusal
from rules.files.source import Source
from rules.library import shipped
from tests.compliance.ledger.tampering import change, complaints, forge, verifies
from tests.priced import REGION
from tests.world import TERMS, pt

DAY = date(2025, 11, 18)


@pytest.fixture
def automated(world, ask):
    terms = [TERMS, replace(TERMS, requested_amount=Decimal(500)), replace(TERMS, includes_imbalance_penalty=True)]
    filings = [*(Filing(world.unit1, each) for each in terms), Filing(world.unit2, TERMS)]
    requests = file_batch(world.sc1, filings, by=world.trader, now=pt("2025-11-17 09:00"))
    assert [request.status for request in requests] == ["approved", "capped", "refused", "received"]
    return requests


def test_automated_requests_record_their_packs_and_replay(automated):
    names = PackVersion.objects.filter(pk__in=automated[0].rule_set.packs).values_list("name", flat=True)
    assert set(names) == {"change_requests", "commitment_costs", "default_energy_bids", "reasonableness_thresholds"}
    assert verifies()


def test_forged_answers(automated):
    approved, capped, refused, _ = automated
    approved.inputs["prices"]["gas_commodity"] = "3.00"
    forge(approved, inputs=approved.inputs)
    forge(capped, status="approved", approved_amount=500)
    refused.trace[0]["facts"]["includes_imbalance_penalty"] = False
    forge(refused, trace=refused.trace)
    said = complaints()
    # $1 more on 80 MMBtu, at the 110% scalar and the 125% multiplier, is $110 more.
    assert f"Automated request {approved.pk}: its threshold replays as 505.00, not 395.00." in said
    assert f"Automated request {capped.pk}: its status replays as capped, not approved." in said
    assert f"Automated request {capped.pk}: its approved_amount is 500.00, but its trace has 395.00." in said
    assert f"Automated request {refused.pk}: it cannot be replayed: the rule {refused.trace[0]['rule']} does" in said


def test_replay_takes_the_stored_packs_and_not_todays(automated):
    request, pack = automated[0], shipped().in_force("commitment_costs", DAY)
    text = pack.source.text.replace("\nversion: 1", "\nversion: 2").replace("value: 1.25", "value: 1.5")
    library = shipped().plus([Pack.load(Source("amended.yaml", text))])
    calendar = rule_sets.stored_calendar(request.rule_set.calendar_id)
    forge(request, rule_set=rule_sets.keep_rules(library, calendar, DAY, shipped().in_force("change_requests", DAY)))
    assert f"Automated request {request.pk}: its threshold replays as 474.00, not 395.00." in complaints()
    change(automated[1].rule_set, packs=[])
    assert f"The stored set of packs {automated[1].rule_set_id} has been changed." in complaints()


def test_manual_requests_and_same_day_updates(world, ask, decide):
    with pytest.raises(Refusal):
        ask("2.10")
    accepted, denied, pending = decide(ask(volume=Decimal(100))), decide(ask("3.70"), "denied"), ask("3.90")
    common = {"reason": "Traded.", "by": world.auditor, "now": pt("2025-11-18 09:00")}
    update = update_region(REGION, DAY, exchange_price=Decimal("2.50"), **common)
    withdraw_update(REGION, DAY, **common)
    assert verifies()

    accepted.revised_levels[0]["default"] = "999.00"
    type(accepted).objects.filter(pk=accepted.pk).update(revised_levels=accepted.revised_levels)
    type(denied).objects.filter(pk=denied.pk).update(status="pending")
    pending.documents.clear()
    pending.trace[0]["facts"]["least_increase_percent"] = "1"
    type(pending).objects.filter(pk=pending.pk).update(trace=pending.trace)
    forge(update, price=Decimal(4))
    said = complaints()
    assert all(f"request {each.pk} has been changed since it was last sealed." in said for each in (accepted, denied))
    assert f"request {accepted.pk}: the default of its minimum load level replays as 380.00, not 999.00." in said
    assert f"Manual request {denied.pk}: its status replays as denied, not pending." in said
    assert "was given least_increase_percent as 1, which its pack does not say" in said
    assert f"Same-day update {update.pk}: its price replays as 3, not 4.00000000." in said


def test_a_manual_request_keeps_its_documents(ask):
    request = ask()
    assert Revision.objects.get().record["documents"] == [request.documents.get().pk]
    request.documents.clear()
    assert f"Manual request {request.pk} has been changed since it was last sealed." in complaints()
