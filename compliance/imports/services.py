from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath
from typing import IO

from django.db import transaction
from django.utils import timezone

from compliance import locks
from compliance.accounts.access import require_role
from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.models import HeadingChoice, Import, Source
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import Report
from compliance.imports.tables.rows import Row
from compliance.imports.tables.sheet import Progress, no_progress
from compliance.ledger.services import Topic, log, seal

_ROWS_SHOWN = 20


@dataclass
class Sample:
    """Counts the cleaned rows, and keeps the first few to show."""

    first: list[dict[str, object]] = field(default_factory=list)
    count: int = 0

    def add(self, row: Row) -> Row:
        self.count += 1
        if self.count <= _ROWS_SHOWN:
            self.first.append(dict(row.values))
        return row

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for values in self.first for name in values))


@dataclass(frozen=True)
class Imported:
    counts: Counts
    report: Report
    sample: Sample


@transaction.atomic
def import_file(
    kind: Kind,
    file: IO[bytes],
    name: str,
    *,
    by: User | None,
    options: Options | None = None,
    progress: Progress = no_progress,
    source: Source = Source.PERSON,
    origin: str = "",
) -> Imported:
    """Store all of the file, or raise `TableError` and store none.

    `by` is None for the operator's command, and for a file that arrived unattended, from `origin` in `source`.
    """
    if by is not None:
        require_role(by, *kind.roles, to=f"import {kind.name}")
    locks.take_turn(f"import {kind.name}")  # two imports at once would each add the same new rows
    sample = Sample()
    with read_table(file, name, kind.columns, options, progress, kind.oasis_reports) as table:
        counts = kind.store(map(sample.add, kind.clean(table.rows)), by)
    stored_at = kind.stored_at() if counts.added or counts.changed else None
    entry = Import.objects.create(
        kind=kind.name,
        filename=PurePath(name).name.encode(errors="replace").decode()[:255],  # a path need not be valid Unicode
        sha256=table.report.sha256,
        **asdict(counts),
        skipped=table.report.skipped.count,
        gaps=table.report.gaps.count,
        imported_at=stored_at or timezone.now(),
        source=source,
        origin=origin,
        imported_by=by,
    )
    seal(entry)
    log(Topic.REFERENCE, f"Imported {kind.name} from {entry}: {counts.added} added, {counts.changed} changed", by=by)
    return Imported(counts, table.report, sample)


@transaction.atomic
def rehearse_import(kind: Kind, file: IO[bytes], name: str, *, by: User, options: Options | None = None) -> Imported:
    """Import and roll back, so that a preview has the counts and the errors of the real thing."""
    result = import_file(kind, file, name, by=by, options=options)
    transaction.set_rollback(True)
    return result


def remember_headings(kind: Kind, file: IO[bytes], name: str, options: Options, *, by: User) -> None:
    """Keep the chosen headings for the user's next file like this one. Choosing none forgets the last choice."""
    choices = HeadingChoice.objects.filter(user=by, kind=kind.name)
    if not options.headings and not choices.exists():
        return
    # Without the choice, since that is how the next file is first seen.
    if (layout := kind.layout_of(file, name, replace(options, headings={}))) is None:
        return
    if options.headings:
        choices.update_or_create(user=by, kind=kind.name, layout=layout.digest, defaults={"headings": options.headings})
    else:
        choices.filter(layout=layout.digest).delete()


def preview_file(
    kind: Kind,
    file: IO[bytes],
    name: str,
    *,
    on_row: Callable[[Row], object],
    options: Options | None = None,
    progress: Progress = no_progress,
) -> Report:
    """Pass each row that would be stored to `on_row`, without the database. `TableError` comes after the last."""
    with read_table(file, name, kind.columns, options, progress, kind.oasis_reports) as table:
        for row in kind.clean(table.rows):
            on_row(row)
    return table.report
