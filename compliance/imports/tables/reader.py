"""The way in: a file and the columns expected of it give a stream of typed rows."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import IO

from compliance.imports.tables import limits
from compliance.imports.tables.allowance import Spent
from compliance.imports.tables.columns import Column
from compliance.imports.tables.formats import Opener
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.layout import Layout
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Remark, Report, TableError, Unreadable, quoted
from compliance.imports.tables.rows import Row, RowReader
from compliance.imports.tables.settling import Settled
from compliance.imports.tables.sheet import Progress, Sheet, no_progress
from rules import words
from rules.errors import InputError


@dataclass(frozen=True)
class Table:
    rows: Iterator[Row]
    report: Report


@contextmanager
def read_table(
    file: IO[bytes],
    name: str,
    columns: Sequence[Column],
    options: Options | None = None,
    progress: Progress = no_progress,
    oasis_reports: Sequence[str] = (),
) -> Iterator[Table]:
    """Yield a file's typed rows and its report.

    Rows with errors are left out of the stream, and leaving the block raises `TableError` with them all. So nothing
    done with the rows may be final until the block has ended.
    """
    report, options = Report(), options or Options()
    opener = Opener(_finder(columns, options, oasis_reports), options, report)
    with closing(_rows(opener, file, name, columns, progress)) as rows:
        yield Table(rows, report)
    if report.errors.count:
        raise TableError(report.errors)


def layout_of(
    file: IO[bytes], name: str, columns: Sequence[Column], options: Options, oasis_reports: Sequence[str] = ()
) -> Layout | None:
    """Return the layout of the file's first table, even if it lacks a column, or None if there is no table to show."""
    report, finder = Report(), _finder(columns, options, oasis_reports)
    with reported(name, report):
        for sheet, _ in Opener(finder, options, report).sheets(file, name):
            header = Settled(sheet, columns, finder, options, report).sheet.header
            taken = {name: header.headings[position] for name, position in header.positions.items()}
            return replace(finder.layout(sheet.header), taken=taken)
    return next((each.question.layout for each in report.errors.listed if each.question), None)


def _finder(columns: Sequence[Column], options: Options, oasis_reports: Sequence[str]) -> HeaderFinder:
    names = [each.name for each in columns]
    if unknown := options.headings.keys() - set(names):
        raise InputError(f"There is no column named {quoted(min(unknown))} to choose. Use {words.either(names)}.")
    given = [each.name for each in columns if each.option and each.name in options.given]
    return HeaderFinder(columns, given, oasis_reports, options.headings)


def _rows(
    opener: Opener, file: IO[bytes], name: str, columns: Sequence[Column], progress: Progress
) -> Generator[Row, None, None]:
    report = opener.report
    done = 0.0
    found = False
    with reported(name, report):
        for sheet, share in opener.sheets(file, name):
            with reported(sheet.name, report):
                rows = rows_of(sheet, columns, opener, partial(_scaled, progress, done, share))
                if first := next(rows, None):
                    found = True
                    yield first
                    yield from rows
            if report.errors.count >= limits.COUNTED_ERRORS:
                break
            done += share
        if not found and not report.errors.count:
            raise Unreadable("there are no rows below the header.")
    progress(1)


def rows_of(sheet: Sheet, columns: Sequence[Column], opener: Opener, progress: Progress = no_progress) -> Iterator[Row]:
    """Return the typed rows of one open sheet."""
    settled = Settled(sheet, columns, opener.finder, opener.options, opener.report)
    _note_unused_columns(settled.sheet, opener.report)
    return RowReader(settled.sheet, settled.columns, settled.finder, opener.options, opener.report).rows(progress)


@contextmanager
def reported(name: str, report: Report) -> Iterator[None]:
    """Add a fault that ends the reading of a file to the report."""
    try:
        yield
    except Unreadable as error:
        report.errors.add(error.remark(name), always_listed=isinstance(error, Spent))


def _scaled(progress: Progress, done: float, share: float, of_sheet: float) -> None:
    progress(done + share * of_sheet)


def _note_unused_columns(sheet: Sheet, report: Report) -> None:
    """A misspelt optional column would otherwise vanish without a word."""
    used = sheet.header.positions.values()
    if unused := [
        heading for position, heading in enumerate(sheet.header.headings) if heading and position not in used
    ]:
        report.notes.add(Remark(sheet.name, f"columns not used: {', '.join(unused)}."))
