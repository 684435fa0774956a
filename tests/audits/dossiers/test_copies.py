import subprocess
import sys
import tracemalloc
from contextlib import closing
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.core.management import CommandError

from audits.cases.services.opening import open_case
from audits.cases.services.recording import add_note, take_step
from audits.dossiers.archive import Archive
from audits.dossiers.services import write_dossier
from audits.request_audits.services import auditing
from compliance.evidence.models import Scan
from compliance.ledger.models import Action
from tests.compliance.ledger.tampering import change, run
from tests.priced import letter_unit
from tests.service import MANAGE
from tests.world import pt

SECRETS = ("A private reason.", "A staff note.", "recommend-", "determination_drafted", "note_added", "gas_commodity")


@pytest.fixture
def escalated(world, clock):
    """180 days, until the earlier failure is overturned. A rival has failed too."""
    letter_unit(world.unit1)
    world.failed(world.rival_unit, at="2025-12-15 09:00")
    earlier, case = world.disputed(world.unit2, at="2025-12-15 16:00"), world.opened()
    world.upload(case, content=b"Gas at $3.50", price=Decimal("3.50"), dated=date(2025, 11, 17))
    auditing.submit_response(case, by=world.trader, statement="Our <b>quote</b>.", now=pt("2025-12-02 16:30"))
    add_note(case, by=world.auditor, text="A staff note.", now=pt("2025-12-03 10:00"))
    auditing.countersign(case, by=world.lead, draft=world.draft(case).pk, now=pt("2025-12-16 10:00"))
    auditing.record_adr_outcome(earlier, by=world.adr, outcome="overturned", now=pt("2025-12-22 10:00"))
    add_note(case, by=world.auditor, text="A staff note. Later.", now=pt("2025-12-22 11:00"))
    clock("2025-12-22 12:00")
    return case


def test_the_full_copy_holds_the_whole_case_and_verifies_with_no_database(world, escalated, take, tmp_path):
    dossier = take(escalated, world.auditor)
    assert Action.objects.first().text == f"Took the dossier of {escalated} (full copy)"
    assert (Action.objects.first().actor, Action.objects.first().topic) == (world.auditor, "evidence")
    assert dossier.files[dossier.name("evidence/")] == b"Gas at $3.50"
    assert sum(name.startswith("letters/") for name in dossier.files) == escalated.letters.count()
    assert all(secret in dossier.all_text for secret in SECRETS)
    for said in ("60 days, from Dec 16, 2025 10:00 PST until Feb 14, 2026", "Our <b>quote</b>.", "A staff note."):
        assert said in dossier.pdf_text
    verdict = dossier.verdict()
    assert (verdict["authentic"], verdict["not_checked"]) == (True, [])
    assert verdict["checked"]["events replayed"] == escalated.events.count()
    nowhere = {"DATABASE_URL": f"postgres:///none?host={tmp_path}/none", "CAISO_DATA_DIR": str(tmp_path / "none")}
    command = [sys.executable, MANAGE, "verify_dossier", dossier.path, "--key", dossier.key]
    done = subprocess.run(command, env=nowhere, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert "The dossier verifies." in done.stdout
    assert not (tmp_path / "none").exists()


def test_the_coordinators_copy_leaves_out_what_is_internal_and_still_replays(world, escalated, take):
    for user, query in ((world.trader, ""), (world.adr, ""), (world.lead, "?copy=coordinator")):
        dossier = take(escalated, user, query)
        assert [secret for secret in (*SECRETS, "SC2", "RIVAL") if secret in dossier.all_text] == []
    assert sum(name.startswith("events/") for name in dossier.files) == 2
    entries = dossier.json(f"events/case-{escalated.pk}.")["entries"]
    days = [entry["fields"]["assessment.suspension"][1] for entry in entries if "type" in entry.get("fields", {})]
    assert list(dict.fromkeys(suspension["days"] for suspension in days if suspension)) == [180, 60]
    assert "fields" in entries[-1]  # the later note has left no trace
    verdict = dossier.verdict()
    assert (verdict["authentic"], verdict["copy_for"]) == (True, "coordinator")
    assert verdict["checked"]["events replayed"] == escalated.events.filter(internal=False).count()


def test_a_case_that_rests_on_an_internal_step_gives_only_the_facts_that_it_needs(world, take):
    matter = {"rule": "37.4.1_outage_report", "violation_date": "2025-11-03", "discovered_on": "2025-11-04"}
    data = {**matter, "summary": "A tip from a rival."}
    case = open_case(
        "rules_of_conduct", world.sc1, world.unit1, by=world.auditor, data=data, now=pt("2025-11-05 10:00")
    )
    assert world.browser(world.trader).get(f"/cases/{case.pk}/dossier/").status_code == 404
    assert world.api(world.lead).get(f"/api/v1/cases/{case.pk}/dossier/?copy=coordinator").status_code == 400
    take_step(case, "notice_given", {"details": "A late report."}, by=world.auditor, now=pt("2025-11-06 10:00"))
    assert "A tip from a rival." in take(case, world.lead).pdf_text
    dossier = take(case, world.trader)
    assert "A tip" not in dossier.all_text
    assert "actor_id" not in dossier.json("events/")["entries"][1]["fields"]
    assert dossier.verdict()["checked"]["events replayed"] == 1


def test_who_may_have_which_copy(world):
    case = world.opened()
    assert f'href="/cases/{case.pk}/dossier/"' in world.browser(world.trader).get(case.get_absolute_url()).text
    expected = [
        *((user, "", 404) for user in (world.rival, world.administrator, world.adr)),
        (world.trader, "?copy=full", 403),
        (world.trader, "", 200),
    ]
    for user, query, status in expected:
        assert world.browser(user).get(f"/cases/{case.pk}/dossier/{query}").status_code == status
        assert world.api(user).get(f"/api/v1/cases/{case.pk}/dossier/{query}").status_code == status
    assert Action.objects.filter(topic="evidence").count() == 2


def test_a_file_in_quarantine_is_left_out_and_a_missing_one_is_a_fault(world, take, settings):
    case = world.opened()
    infected, lost = world.upload(case, content=b"infected"), world.upload(case, "invoice", content=b"lost")
    Scan.objects.filter(sha256=infected.sha256).update(state="infected")
    dossier = take(case, world.auditor)
    assert b"infected" not in dossier.files.values()
    assert "the virus scanner has it in quarantine" in dossier.pdf_text
    assert "The file quote.txt was in quarantine, and is left out." in dossier.verify()
    next((settings.DATA_DIR / "evidence").rglob(lost.sha256)).unlink()
    assert "The dossier lacks invoice.txt as it was recorded." in take(case, world.auditor).complaints()


def test_the_command(world, tmp_path, monkeypatch):
    case = world.opened()
    monkeypatch.chdir(tmp_path)
    assert run("dossier", case.reference.lower()) == f"Wrote {case}-dossier-full-copy.zip\n"
    assert "NOT proved: who made it" in run("verify_dossier", f"{case}-dossier-full-copy.zip")
    change(case.events.get(), data={"message": "Changed."})
    for arguments, problem in (
        ([case.pk], "already exists"),
        ([f"XYZ-{case.pk}"], "There is no case"),
        ([case.pk, "no/such.zip"], "cannot be written"),
        ([case.pk, "new.zip", "--copy", "coordinator"], "does not match the ledger"),
    ):
        with pytest.raises(CommandError, match=problem):
            run("dossier", *arguments)
    assert len(list(tmp_path.glob("*.zip"))) == 1


def test_a_large_file_never_sits_in_memory(world, tmp_path):
    case, path, size = world.opened(), tmp_path / "large.zip", 24_000_000
    document = world.upload(case, content=b"quote\n" * (size // 6))
    write_dossier(world.opened(world.unit2), "full", BytesIO(), by=None)  # loads the fonts
    tracemalloc.start()
    with path.open("wb") as target:
        write_dossier(case, "full", target, by=None)
    with closing(Archive(path)) as archive:
        assert document.sha256 in map(archive.sha256, archive.members)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 2 < size < path.stat().st_size
