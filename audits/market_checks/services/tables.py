"""Feeds a check from a file, through the importer's reader. Nothing here uses the database."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from itertools import islice
from typing import IO

from compliance.imports.tables import columns
from compliance.imports.tables.options import COLUMN, Options
from compliance.imports.tables.reader import Table, read_table
from compliance.imports.tables.report import Report, TableError
from compliance.imports.tables.sheet import Progress, no_progress
from rules.errors import InputError
from rules.screening.check import Check
from rules.screening.fields import Column, ColumnTerms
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
        max_length=LONGEST_TEXT,
        **{term.name: getattr(column, term.name) for term in fields(ColumnTerms)},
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
    """Give the file's results and the reader's report.

    As with `read_table`, no result is final until the block has ended: a bad cell refuses the whole file.
    """
    check = screening.check
    declared = [table_column(column) for column in check.all_columns()]
    with read_table(file, name, declared, options, progress, check.oasis_reports) as table:
        yield screening.results(_rows(check, table, name, most_rows)), table.report


def check_headings(check: type[Check], file: IO[bytes], name: str, options: Options) -> None:
    """Raise a TableError if someone must say which heading holds a column. Other faults are left for the run."""
    declared = [table_column(column) for column in check.all_columns()]
    try:
        with read_table(file, name, declared, options, no_progress, check.oasis_reports) as table:
            next(table.rows, None)
    except TableError as error:
        if any(each.question and each.question.option == COLUMN for each in error.errors.listed):
            raise


def _rows(check: Check, table: Table, name: str, most: int | None) -> Iterator[Row]:
    reasons: set[str] = set()
    for line in islice(table.rows, most):
        row = Row(line.values, line.number)
        if (reason := check.reason_to_skip(row)) is None:
            yield row
        elif reason in reasons:  # a download has thousands, and they would crowd out every other remark
            table.report.skipped.count += 1
        else:
            reasons.add(reason)
            line.skip(f"{reason} Later rows like it are counted, and not listed.")
    if next(table.rows, None):
        raise TooLong(f"{name} has more than {most:,} rows, too many to answer at once. Start a run with it instead.")
