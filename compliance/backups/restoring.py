"""Restores a backup. The database changes in one transaction, and storing a file twice does no harm."""

from pathlib import Path

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from compliance import locks
from compliance.backups import archive, keys, tables
from compliance.backups.creating import Outcome
from compliance.disk import chunks_of
from compliance.evidence.storage import store
from compliance.ledger import checkpoints
from compliance.ledger.services import Topic, log
from compliance.ledger.timestamps import copies as timestamp_copies
from compliance.progress import track
from rules.errors import InputError

# `migrate` fills these in a database that has never been used.
_FILLED_BY_MIGRATE = {"auth_permission", "django_content_type"}


def restore(path: Path) -> Outcome:
    """Fill an unused database and the stores from a backup, and migrate it to this release."""
    with archive.reading(path) as reader, transaction.atomic(durable=True):
        graph = MigrationLoader(None).graph
        recorded, known = set(reader.manifest.migrations), set(graph.nodes)
        if newer := sorted(recorded - known):
            raise InputError(
                f"The backup is from a newer release ({reader.manifest.release}, with the migration "
                f"{'.'.join(newer[0])}). Restore it with that release or a later one."
            )
        if lacking := sorted({parent.key for key in recorded for parent in graph.node_map[key].parents} - recorded):
            raise InputError(f"The backup leaves out the migration {'.'.join(lacking[0])}. Was it altered by hand?")
        tables.settle()
        _clear_unused_database()
        absent = _absent_evidence(reader)
        _migrate(recorded)
        _load(reader)
        _migrate(known - recorded)
        call_command("migrate", interactive=False, verbosity=0)  # for what follows it, such as the ledger's triggers
        _store_evidence(reader, absent)
        outcome = Outcome(reader.id, reader.manifest, [*_store_checkpoints(reader), *keys.restore(reader)])
        log(Topic.OPERATION, f"Restored {outcome.contents}", by=None, details={"backup": outcome.id})
    return outcome


def _clear_unused_database() -> None:
    locks.take_turn("restore")
    loader = MigrationLoader(connection)
    if set(loader.applied_migrations) - set(loader.graph.nodes):
        raise InputError("The database belongs to a newer release or to another program. Restore into an empty one.")
    ours = tables.of_models() | tables.of_models(loader.project_state(list(loader.applied_migrations)).apps)
    ours &= tables.present()
    kept = sorted(ours - tables.TRANSIENT - _FILLED_BY_MIGRATE)
    _refuse_data(kept)  # before the lock too, which would stall a service that is using them
    tables.lock(ours, exclusive=True)
    _refuse_data(kept)
    tables.drop({*ours, "django_migrations"})


def _refuse_data(names: list[str]) -> None:
    if any(map(tables.has_rows, names)):
        raise InputError(
            "The database already holds data, and `restore` never overwrites any. "
            "Name a new folder with --data-dir, or an empty database with DATABASE_URL."
        )


def _migrate(wanted: set[tuple[str, str]]) -> None:
    # A table cannot be altered while checks of its foreign keys are waiting for the commit.
    executor = MigrationExecutor(connection, lambda *progress: connection.check_constraints())
    everything = executor.migration_plan(leaves := executor.loader.graph.leaf_nodes(), clean_start=True)
    if plan := [each for each in everything if (each[0].app_label, each[0].name) in wanted]:
        executor.migrate(leaves, plan)


def _load(reader: archive.Reader) -> None:
    """Foreign keys are deferred, so the order does not matter and no superuser is needed."""
    described, present = reader.manifest.tables, tables.present()
    for name, table in described.items():
        if name not in present or set(tables.describe(name).columns) != set(table.columns):
            raise InputError(f"The backup's table {name} is not what its migrations make. Was it altered by hand?")
    # Of rows that a migration added. A table can be emptied only with those that refer to it, which may be left out.
    tables.empty({*described, *(present & tables.TRANSIENT - {"django_migrations"})})
    for name, table in described.items():
        with reader.zip.open(archive.TABLES + name) as member:
            chunks = track(f"Loading the rows of {name}", chunks_of(member), table.rows, tables.rows_in)
            if (rows := tables.load(name, table, chunks)) != table.rows:
                raise InputError(f"The backup's table {name} has {rows:,} rows, and should have {table.rows:,}.")
    connection.check_constraints()


def _absent_evidence(reader: archive.Reader) -> list[str]:
    absent, files = [], reader.under(archive.EVIDENCE)
    for sha256 in track("Looking for files", files, len(files)):
        try:
            if not store.is_intact(sha256) and sha256 not in reader.manifest.lost_evidence:
                raise InputError(f"The evidence store holds a damaged copy of {sha256}. Remove it, and try again.")
        except FileNotFoundError:
            if reader.manifest.files[archive.EVIDENCE + sha256] == sha256:  # or it was damaged before it was backed up
                absent.append(sha256)
    return absent


def _store_evidence(reader: archive.Reader, absent: list[str]) -> None:
    for sha256 in track("Storing files", absent, len(absent)):
        with reader.zip.open(archive.EVIDENCE + sha256) as member:
            file = File(member, sha256)
            file.size = reader.zip.getinfo(archive.EVIDENCE + sha256).file_size
            store.keep(file, sha256)


def _store_checkpoints(reader: archive.Reader) -> list[str]:
    storage, names = storages["checkpoints"], set(reader.under(archive.CHECKPOINTS))
    for name in track("Storing checkpoints", sorted(names), len(names)):
        if not storage.exists(name):
            storage.save(name, ContentFile(reader.read(archive.CHECKPOINTS + name)))
    timestamp_copies.write_missing()
    if later := sum(name not in names for name, _ in checkpoints.copies()):
        return [
            f"Copies of checkpoints that are here and not in the backup: {later:,}. `verify` will name what they "
            "show to be lost since. Keep them as proof of that, in another folder."
        ]
    return []
