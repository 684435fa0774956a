import hashlib
import json
import random
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from unittest import mock
from zipfile import ZipFile

import pytest
from django.core.management import CommandError
from django.db import IntegrityError, connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from rest_framework.test import APIClient

from audits.cases.services.recording import add_note
from compliance.accounts.models import User
from compliance.accounts.services.users import issue_token
from compliance.backups import archive, tables
from compliance.evidence.storage import store
from compliance.ledger import checkpoints
from compliance.ledger.models import Action, Link
from compliance.ledger.verification import verify
from compliance.runtime import data_folder
from rules.errors import InputError
from tests.authority import stamp
from tests.world import World

AWKWARD = "tab\there\nback\\slash \\N\n\\.\nCafé ≥ 𝄞\r\n"


@pytest.fixture
def world(transactional_db):
    return World()


@pytest.fixture
def file(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups" / "backup.zip"


def rewritten(file, change=lambda manifest: None, members=None):
    """A copy with a changed manifest or other members, whose zip is sound."""
    with ZipFile(file) as old, ZipFile(copy := file.with_name("changed.zip"), "w") as new:
        change(manifest := json.loads(old.read("manifest.json")))
        contents = {name: old.read(name) for name in old.namelist()} | {"manifest.json": json.dumps(manifest)}
        for name, content in (contents | (members or {})).items():
            if content is not None:
                new.writestr(name, content)
    return copy


def every_row():
    names = tables.of_models() - tables.TRANSIENT - {"ledger_action", "ledger_link", "ledger_head"}
    return {name: sorted(b"".join(tables.dump(name, tables.describe(name))).splitlines()) for name in names}


def test_all_comes_back_on_a_new_machine_and_verifies(world, command, move, file, appoint):
    appoint()
    case = world.opened()
    document = world.upload(case)
    add_note(case, by=world.auditor, text=AWKWARD, now=document.received_at)
    world.disputed(world.unit2)
    world.trader.set_password("a long password")
    world.trader.save()
    token, last_user = issue_token(world.trader), world.user("left", "auditor")
    User.objects.filter(pk=last_user.pk).delete()
    stamp()
    checkpoints.keys().rotate()
    before = every_row()

    said = command("backup", file)
    assert "no private key" in said
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert list(file.parent.iterdir()) == [file]
    with ZipFile(file) as zip:
        assert not any(b"PRIVATE KEY" in zip.read(name) for name in zip.namelist())
        assert "tables/django_session" not in zip.namelist()
        id = hashlib.sha256(zip.read("manifest.json")).hexdigest()
    assert id in said
    assert Action.objects.first().details["backup"] == id

    move()
    assert "holds no private key" in command("restore", file)
    assert every_row() == before
    assert (Action.objects.first().text[:8], Action.objects.first().details) == ("Restored", {"backup": id})
    checkpoints.sign_heads(timezone.now())  # with a new key
    report = verify()
    assert (report.problems, report.checked["copies of checkpoints"]) == ([], 2)
    assert (report.checked["timestamps"], report.checked["copies of timestamps"]) == (1, 1)
    assert User.objects.get(username="trader").check_password("a long password")
    download = APIClient().get(f"/api/v1/cases/{case.pk}/documents/{document.pk}/", HTTP_AUTHORIZATION=f"Token {token}")
    assert b"".join(download.streaming_content) == b"quote"
    assert world.user("new", "auditor").pk > last_user.pk
    with pytest.raises(IntegrityError, match="only grows"), connection.cursor() as cursor:
        cursor.execute("DELETE FROM cases_event")

    before = every_row()
    with pytest.raises(CommandError, match="already holds data"):
        command("restore", file)
    assert every_row() == before


def test_a_backup_taken_beside_a_writer_is_one_snapshot(world, command, file):
    case, dump = world.opened(), tables.dump
    world.upload(case, content=b"earlier")
    checkpoints.sign_heads(timezone.now())
    links = Link.objects.count()

    def work():
        world.upload(case)
        checkpoints.sign_heads(timezone.now())
        connection.close()

    def dump_beside_a_writer(name, table):
        if name == "cases_event":
            with ThreadPoolExecutor() as pool:
                pool.submit(work).result(20)
        return dump(name, table)

    with mock.patch.object(tables, "dump", dump_beside_a_writer):
        command("backup", file)
    assert case.exhibits.count() == 2
    with archive.reading(file) as reader:
        rows = [reader.manifest.tables[name].rows for name in ("cases_exhibit", "ledger_link", "ledger_checkpoint")]
        assert rows == [1, links, 1]
        assert (len(reader.under("checkpoints/")), len(reader.under("evidence/"))) == (1, 2)  # an upload and a letter


def test_a_failed_restore_can_be_run_again_and_migrates_forward(world, command, move, file, settings, tmp_path):
    """A later release, here one with two more migrations, restores this one's backup and its private keys."""
    document = world.upload(world.opened())
    key, secret = checkpoints.keys().private().public_key(), settings.SECRET_KEY
    assert "can sign as this service" in command("backup", file, "--with-private-keys")

    folder = move()
    command("migrate")  # as `serve` would have
    (later := tmp_path / "later_migrations").mkdir()
    (later / "__init__.py").touch()
    (leaf,) = MigrationLoader(None).graph.leaf_nodes("registry")
    steps = [
        "INSERT INTO accounts_user_coordinators (user_id, coordinator_id) SELECT u.id, c.id "
        "FROM accounts_user u, registry_coordinator c WHERE username = 'trader' AND code = 'SC2'",
        "ALTER TABLE accounts_user_coordinators ADD later integer DEFAULT 7",
    ]
    for number, (after, sql) in enumerate(zip([leaf, ("backups", "0000_later")], steps, strict=True)):
        (later / f"{number:04}_later.py").write_text(
            "from django.db import migrations\nclass Migration(migrations.Migration):\n"
            f"    dependencies = [{after}]\n    operations = [migrations.RunSQL({sql!r})]\n"
        )
    settings.MIGRATION_MODULES = {"backups": later.name}
    (damaged := folder / "evidence" / document.sha256[:2] / document.sha256).parent.mkdir(parents=True)
    damaged.write_bytes(b"not it")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "path", [str(tmp_path), *sys.path])
        with pytest.raises(CommandError, match="damaged copy"):
            command("restore", file)
        assert not User.objects.exists()
        damaged.unlink()
        command("restore", file)
    with connection.cursor() as cursor:
        cursor.execute("SELECT later FROM accounts_user_coordinators")
        assert cursor.fetchall() == [(7,)] * 3
    assert checkpoints.keys().private().public_key() == key
    assert data_folder.secret_key(folder) == secret
    assert stat.S_IMODE((folder / "keys" / "signing-key.pem").stat().st_mode) == 0o600
    assert verify().problems == []


def test_an_unusable_backup_is_refused_before_anything_is_stored(world, command, move, file):
    document = world.upload(world.opened())
    command("backup", file)
    whole, evidence = file.read_bytes(), f"evidence/{document.sha256}"
    folder = move()

    def refused(path, cause):
        with pytest.raises(CommandError, match=cause):
            command("restore", path)
        assert tables.present() == set()
        assert list(folder.iterdir()) == []

    refused(file.with_name("absent.zip"), "No such file")
    refused(file.parent, "Is a directory")
    refused(rewritten(file, members={evidence: b"other"}), f"{evidence} does not match")
    refused(rewritten(file, members={evidence: None}), evidence)
    refused(rewritten(file, members={"manifest.json": "[]"}), "not a backup")
    refused(rewritten(file, lambda m: m["files"].update({"public-keys/../x": ""})), "no place in a backup")
    refused(rewritten(file, lambda m: m.update(format="caiso-compliance backup 2")), "newer release")
    refused(rewritten(file, lambda m: m["migrations"].append(["cases", "9999_later"])), "newer release.*9999_later")
    refused(rewritten(file, lambda m: m["migrations"].remove(["cases", "0001_initial"])), "leaves out.*cases.0001")
    for length in (0, 100, len(whole) // 2, len(whole) - 1):
        file.write_bytes(whole[:length])
        refused(file, "damaged or cut off")

    def members():
        with archive.reading(file) as reader:
            return reader.id, {name: reader.zip.read(name) for name in reader.manifest.files}

    file.write_bytes(whole)
    sound, chance, caught = members(), random.Random(1), 0
    for _ in range(100):
        changed = bytearray(whole)
        changed[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        file.write_bytes(changed)
        try:
            assert members() == sound  # a bit that means nothing, such as of a member's date
        except InputError:
            caught += 1
    assert caught > 50


def test_a_backup_keeps_the_last_one_until_it_is_whole_and_names_lost_evidence(world, command, file, settings):
    case = world.opened()
    gone, changed, sound = (world.upload(case, content=text).sha256 for text in (b"gone", b"changed", b"sound"))
    file.write_bytes(b"the last backup")
    with pytest.raises(CommandError, match="--replace"):
        command("backup", file)
    with pytest.raises(CommandError, match="There is no folder"):
        command("backup", file.parent / "absent" / "backup.zip")
    gone_path, changed_path = (settings.DATA_DIR / "evidence" / name[:2] / name for name in (gone, changed))
    gone_path.unlink()
    gone_path.mkdir()  # cannot be read
    with pytest.raises(CommandError, match="Could not back up"):
        command("backup", file, "--replace")
    assert (list(file.parent.iterdir()), file.read_bytes()) == ([file], b"the last backup")

    gone_path.rmdir()
    changed_path.write_bytes(b"rotten")
    with pytest.raises(CommandError, match="missing or changed") as error:
        command("backup", file, "--replace")
    assert str(error.value).splitlines()[1:] == sorted([gone, changed])
    with archive.reading(file) as reader, store.open_file(sound) as stored:
        assert reader.zip.read(f"evidence/{sound}") == stored.read()


def test_every_migration_can_run_in_the_one_transaction_of_a_restore():
    migrations = MigrationLoader(None).disk_migrations
    assert [key for key, migration in migrations.items() if not migration.atomic] == []
    # A backup names the migrations that were applied, and a squash would take those names away.
    assert [key for key, migration in migrations.items() if migration.replaces] == []
