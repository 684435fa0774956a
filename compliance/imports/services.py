from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from django.db import connection, transaction

from compliance.accounts.access import require_role
from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import Report
from compliance.imports.tables.rows import Row
from compliance.imports.tables.sheet import Progress, no_progress


@dataclass(frozen=True)
class Imported:
    counts: Counts
    report: Report


@transaction.atomic
def import_file(
    kind: Kind,
    file: IO[bytes],
    name: str,
    *,
    by: User | None,
    options: Options | None = None,
    progress: Progress = no_progress,
) -> Imported:
    """Store all of the file, or raise `TableError` and store none. `by` is None for the operator's command."""
    if by is not None:
        require_role(by, *kind.roles, to=f"import {kind.name}")
    with connection.cursor() as cursor:  # two imports at once would each add the same new rows
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"import {kind.name}"])
    with read_table(file, name, kind.columns, options, progress, kind.oasis_reports) as table:
        return Imported(kind.store(kind.clean(table.rows), by), table.report)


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
