"""Takes a backup while the service runs."""

from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from compliance.backups import archive, keys, tables
from compliance.backups.archive import CHECKPOINTS, EVIDENCE, TABLES, Manifest, Writer
from compliance.disk import chunks_of
from compliance.evidence.storage import inventory, store
from compliance.ledger import checkpoints
from compliance.ledger.services import Topic, log
from compliance.progress import track
from rules import words
from rules.errors import InputError


@dataclass(frozen=True)
class Outcome:
    id: str
    manifest: Manifest
    remarks: list[str]

    @property
    def contents(self) -> str:
        rows = sum(table.rows for table in self.manifest.tables.values())
        files = {name.removeprefix(EVIDENCE) for name in self.manifest.files if name.startswith(EVIDENCE)}
        sound = len(files.difference(self.manifest.lost_evidence))
        return f"the record as of {words.instant(self.manifest.taken_at)} (rows: {rows:,}; evidence files: {sound:,})"


def back_up(path: Path, *, private_keys: bool = False) -> Outcome:
    """Write a backup to `path`.

    Evidence is stored before its row and never changes, so one snapshot of the database fixes all of it.
    """
    with archive.writing(path) as writer:
        # Before the snapshot, so that none is newer than it.
        for name, text in track("Copying checkpoints", checkpoints.copies()):
            writer.add(CHECKPOINTS + name, [text])
        with transaction.atomic(durable=True):
            manifest = _add_tables(writer)
            referenced = sorted(set(inventory.referenced()))
            foreign = sorted(tables.present() - tables.of_models() - tables.TRANSIENT)
        manifest.lost_evidence = [
            sha256
            for sha256 in track("Copying files", referenced, len(referenced))
            if not _add_evidence(writer, sha256)
        ]
        remarks = keys.add(writer, private=private_keys)  # after the snapshot, so that all who signed are there
        outcome = Outcome(writer.finish(manifest), manifest, remarks)
    if foreign:
        remarks.append(f"These tables are not the service's, and were left out: {', '.join(foreign)}.")
    details = {"backup": outcome.id, "private_keys": private_keys, "lost_evidence": len(manifest.lost_evidence)}
    log(Topic.OPERATION, f"Backed up {outcome.contents}", by=None, details=details)
    return outcome


def _add_tables(writer: Writer) -> Manifest:
    names = sorted(tables.of_models() - tables.TRANSIENT)
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
    tables.settle()
    tables.lock(names, exclusive=False)  # holds off a migration, and no other writer
    loader = MigrationLoader(connection)
    if set(loader.applied_migrations) - set(loader.disk_migrations):
        raise InputError("The database is from a newer release. Back it up with that release.")
    manifest = Manifest(
        release=version("caiso-compliance"),
        taken_at=timezone.now().replace(microsecond=0),
        migrations=sorted(loader.applied_migrations),
    )
    for name in names:
        manifest.tables[name] = tables.describe(name)
        chunks = tables.dump(name, manifest.tables[name])
        writer.add(TABLES + name, track(f"Copying the rows of {name}", chunks, weight=tables.rows_in))
    return manifest


def _add_evidence(writer: Writer, sha256: str) -> bool:
    """False if it is missing or changed. One lost file must not leave all the rest without a backup."""
    try:
        file = store.open_file(sha256)
    except FileNotFoundError:
        return False
    with file:
        return writer.add(EVIDENCE + sha256, chunks_of(file)) == sha256
