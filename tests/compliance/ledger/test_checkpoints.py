import json
import shutil
import stat

import pytest
from django.core.management import CommandError

from audits.cases.services.recording import add_note
from compliance.ledger import checkpoints
from compliance.ledger.models import Action, Checkpoint, Head, Link
from compliance.ledger.services import Topic, log
from tests.compliance.ledger.tampering import change, complaints, forge, reseal, run, sql, verifies
from tests.world import pt


@pytest.fixture
def note(world):
    return add_note(world.opened(), by=world.auditor, text="As written", now=pt("2025-11-21 11:00"))


@pytest.fixture
def kept(note, tmp_path):
    (path := tmp_path / "kept.json").write_text(run("checkpoint"))
    return path


def erase_checkpoints(settings):
    sql("DELETE FROM ledger_checkpoint")
    Head.objects.update(signed=False)
    shutil.rmtree(settings.DATA_DIR / "checkpoints")


def test_a_rewritten_chain_is_caught_by_a_checkpoint_kept_elsewhere(note, kept, settings):
    assert verifies("--checkpoint", kept)
    forge(note, data={"text": "As rewritten"})
    assert f"Checkpoint 1 shows that the chain {note.chain} was rewritten" in complaints()
    erase_checkpoints(settings)
    run("checkpoint")  # even with the key
    assert verifies()
    said = complaints("--checkpoint", kept)
    assert f"The database has lost checkpoint 1, which {kept} holds." in said
    assert f"The checkpoint in {kept} shows that the chain {note.chain} was rewritten" in said


def test_a_tail_that_is_cut_off_cleanly(note, kept):
    link = Link.objects.get(table="cases_event", row=note.pk)
    sql("DELETE FROM cases_event WHERE id = %s", note.pk)
    sql("DELETE FROM ledger_link WHERE id = %s", link.pk)
    reseal(note.chain)
    sql("DELETE FROM ledger_checkpoint")
    assert f"the chain {note.chain} was cut off before link {link.number}." in complaints()  # by the service's copy


def test_the_latest_checkpoint_vouches_for_the_earlier_ones(note, kept):
    log(Topic.OPERATION, "Later", by=None)
    assert list(json.loads(run("checkpoint"))["content"]["heads"]) == ["log/operation"]
    assert json.loads(run("checkpoint"))["content"]["number"] == 2  # nothing new to sign
    sql("DELETE FROM ledger_checkpoint WHERE number = 1")
    assert "Checkpoint 2 does not follow from the one before." in complaints()


def test_a_checkpoint_that_is_forged_or_is_none(kept, tmp_path):
    document = json.loads(kept.read_text())
    document["content"]["heads"] = {}
    change(Checkpoint.objects.get(), document=document)
    (junk := tmp_path / "junk.json").write_text("[]")
    said = complaints("--checkpoint", junk)
    assert "Checkpoint 1 cannot be trusted: its signature does not match its content." in said
    assert f"The checkpoint in {junk} cannot be trusted: it is not a signed document." in said
    with pytest.raises(CommandError, match="No such file"):
        run("verify", "--checkpoint", tmp_path / "absent")


def test_a_copy_that_a_crash_left_unwritten_is_made_next_time(kept, settings):
    log(Topic.OPERATION, "Later", by=None)
    run("checkpoint")
    shutil.rmtree(settings.DATA_DIR / "checkpoints")
    run("checkpoint")
    assert [name[:9] for name, _ in checkpoints.copies()] == ["000000001", "000000002"]


def test_what_an_old_key_signed_still_verifies(kept, tmp_path, settings):
    old, new = tmp_path / "old.pem", tmp_path / "new.pem"
    old.write_text(run("signing_key"))
    new.write_text(run("signing_key", "--rotate"))
    assert old.read_text() != new.read_text()
    assert Action.objects.first().text.startswith("Changed the signing key")
    run("checkpoint")
    assert verifies("--checkpoint", kept)
    assert verifies("--key", old, "--key", new)
    assert "Checkpoint 1 cannot be trusted: it is signed with the key" in complaints("--key", new)
    assert "Checkpoint 2 cannot be trusted" in complaints("--key", old)
    assert stat.S_IMODE((settings.KEY_DIR / "signing-key.pem").stat().st_mode) == 0o600


def test_only_leads_and_administrators_get_the_log_and_the_checkpoint(world, kept):
    for user in (world.lead, world.administrator):
        assert "Assigned UNIT 1" in world.browser(user).get("/log/").text
        assert world.browser(user).get("/log/checkpoint/").text == kept.read_text()
        assert world.api(user).get("/api/v1/checkpoint/").json() == json.loads(kept.read_text())
    assert world.api(world.lead).get("/api/v1/log/?topic=evidence").json()["results"] == []
    for user in (world.auditor, world.trader, world.adr):
        assert {world.api(user).get(f"/api/v1/{path}/").status_code for path in ("log", "checkpoint")} == {403}
    assert world.browser(world.trader).get("/public-key/").text == run("signing_key")
