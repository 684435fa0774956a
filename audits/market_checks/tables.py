"""Feeds a check from a file, through the importer's reader. Nothing here uses the database."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO

from compliance.imports.tables import columns
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import Table, read_table
from compliance.imports.tables.report import Report
from compliance.imports.tables.sheet import Progress, no_progress
from rules.errors import InputError
from rules.screening.fields import Column
from rules.screening.results import Result, Row
from rules.screening.run import Screening

LONGEST_TEXT = 200


class TooLong(InputError):
    pass


def table_column(column: Column) -> columns.Column:
    return columns.Column(
        column.name,
        columns.Type.DECIMAL if column.type in ("number", "money") else columns.Type(column.type),
        column.help,
        aliases=column.aliases,
        required=not column.optional,
        gaps=True,  # a blank is the check's to report
        upper=column.upper,
        max_length=LONGEST_TEXT,
        choices=column.choices,
        synonyms=column.synonyms,
        unit=column.unit,
        minimum=column.minimum,
        maximum=column.maximum,
    )


@contextmanager
def screened(
    screening: Screening,
    file: IO[bytes],
    name: str,
    options: Options | None = None,
    progress: Progress = no_progress,
    most_rows: int | None = None,
) -> Iterator[tuple[Iterator[Result], Report]]:
    """As with `read_table`, no result is final until the block has ended: a bad cell refuses the whole file."""
    check = screening.check
    declared = [table_column(column) for column in check.all_columns()]
    with read_table(file, name, declared, options, progress, check.oasis_reports) as table:
        yield screening.results(_rows(table, name, most_rows)), table.report


def _rows(table: Table, name: str, most: int | None) -> Iterator[Row]:
    for row in islice(table.rows, most):
        yield Row(row.values, row.number)
    if next(table.rows, None):
        raise TooLong(f"{name} has more than {most:,} rows, too many to answer at once. Start a run with it instead.")
