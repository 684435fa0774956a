"""Sealing, `verify`, the dossier, and who never sees a bid."""

import hashlib
import json
from unittest.mock import patch

import pytest
from django.core.files.base import ContentFile

from audits.cases.services.recording import add_note
from audits.request_audits.services import auditing
from audits.search.services import catch_up
from audits.shadow_markets import verification
from audits.shadow_markets.models import Outcome, Run
from audits.shadow_markets.selectors import stored
from compliance.evidence.storage import inventory, store
from compliance.ledger.services import records
from compliance.ledger.verification import verify
from compliance.rulebook.selectors import stored_pack
from rules.markets import runs as solving
from tests import shadow
from tests.audits.dossiers.zips import Dossier
from tests.world import pt, unguarded


@pytest.fixture
def take(world, audit, tmp_path):
    return lambda user: Dossier(world.browser(user).get(f"/cases/{audit.pk}/dossier/").getvalue(), tmp_path)


def test_verify_checks_the_schedule_without_solving_and_a_backup_takes_the_files(impact):
    with patch.object(solving, "clear", side_effect=AssertionError):
        report = verify()
    assert (report.problems, report.checked["shadow runs"]) == ([], 1)
    assert {impact.day.sha256, impact.day.originals.get().sha256, impact.outcome.sha256} <= set(inventory.referenced())


def test_a_result_that_is_infeasible_or_misstated_is_named_whatever_its_hash(impact):
    rows = records(Run, [impact.pk])[impact.pk], records(Outcome, [impact.outcome.pk])[impact.outcome.pk]

    def complaints(change):
        answer = stored.answer(impact.outcome)
        change(answer["impact"])
        return " ".join(verification.differences(*rows, stored.content(impact.day), json.dumps(answer), stored_pack))

    assert complaints(lambda found: None) == ""
    assert "LINE carries" in complaints(lambda found: found["as_bid"]["result"]["schedule"][0].update(mw="100"))
    assert "With the supported bids" in complaints(lambda found: found["supported"]["result"].update(objective="9"))
    assert "load payments stated" in complaints(lambda found: found["load_payments"].update(change="9000"))


def test_verify_names_a_result_that_was_swapped(impact):
    store.keep(ContentFile(b"{}"), sha256 := hashlib.sha256(b"{}").hexdigest())
    with unguarded():
        Outcome.objects.update(sha256=sha256)
    said = " ".join(verify().problems)
    assert "has been changed" in said
    assert f"{impact}: Its result is not of the kind" in said


def test_the_full_dossier_holds_the_result_and_checks_it(world, impact, take):
    dossier = take(world.auditor)
    assert dossier.verdict()["checked"]["shadow runs checked"] == 1
    assert "It is $3.00 higher as bid" in dossier.pdf_text
    assert "not CAISO's market run" in dossier.pdf_text
    dossier.files[dossier.name("markets/run-")] += b" "
    dossier.sign_again()
    assert f"the dossier lacks markets/run-{impact.pk}.json as it was recorded" in dossier.complaints()


def test_no_bid_reaches_a_coordinator_or_an_adr_administrator(world, audit, impact, take):
    auditing.request_adr(audit, by=world.trader, now=pt("2025-12-19 14:00"))  # an open entry now follows the run
    add_note(audit, by=world.auditor, text="A note.")
    catch_up()
    for user in (world.trader, world.adr):
        dossier = take(user)
        assert dossier.verdict()["ok"]
        assert not [name for name in dossier.files if name.startswith("markets/")]
        seen = dossier.all_text + world.browser(user).get(audit.get_absolute_url()).text
        secrets = (shadow.RIVAL, "Market impact", "2178.00", impact.outcome.sha256, impact.day.sha256)
        assert [secret for secret in secrets if secret in seen] == []
    for user in (world.trader, world.adr, world.auditor):
        assert world.api(user).get("/api/v1/search/?q=SECRET").json()["results"] == []
