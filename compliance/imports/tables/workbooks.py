"""Excel and OpenDocument workbooks."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice, zip_longest
from typing import IO
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from compliance.imports.tables import archives, limits
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Question, Remark, Report, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, Header, NumberedRows, Progress, Sheet
from compliance.imports.tables.surveys import ods, xls, xlsb, xlsx
from compliance.imports.tables.surveys.findings import DAMAGED, Findings
from compliance.imports.tables.surveys.package import Package
from rules import words

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = "META-INF/manifest.xml"
_MAIN_PARTS = ("workbook.xml", "workbook.bin")


def is_workbook(archive: ZipFile) -> bool:
    package = Package(archive)
    if _OPEN_DOCUMENT in package:
        return True
    main = package.main_part()
    return main in package and main.lower().endswith(_MAIN_PARTS)


def check_size(archive: ZipFile) -> dict[str, Findings]:
    """Refuse a workbook that is too large to read. Return what the survey found on each sheet, by its title."""
    archives.check_size(archive, limits.WORKBOOK_BYTES)
    package = Package(archive)
    if (main := package.main_part()) not in package:
        return ods.survey(package)
    return xlsb.survey(package, main) if main.lower().endswith(".bin") else xlsx.survey(package, main)


def open_workbook(file: IO[bytes], name: str, finder: HeaderFinder, options: Options, report: Report) -> Sheet:
    file.seek(0)
    found = xls.survey(file) if file.read(4) == XLS_SIGNATURE else check_size(archives.open_zip(file))
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as book:
            headers = {
                title: header
                for title in _titles(book, options.sheet)
                if (header := finder.best(_cells(book.get_sheet_by_name(title), found)))
            }
            title = _choose(headers, finder)
            sheet = book.get_sheet_by_name(title)
    except PasswordError as error:
        raise Unreadable(xls.LOCKED) from error
    except CalamineError as error:
        raise Unreadable(DAMAGED) from error
    header = headers.pop(title)
    for other, its_header in headers.items():
        if its_header.positions and not its_header.missing:
            report.skipped.add(Remark(f"{name}, sheet {other}", f"sheet {title} has more of the columns."))

    def rows(progress: Progress) -> NumberedRows:
        for number, cells in islice(enumerate(_cells(sheet, found), 1), header.row, None):
            if number % 1000 == 0:
                progress(min(number / (sheet.total_height + 1), 1))
            yield number, cells

    return Sheet(f"{name}, sheet {title}", header, rows)


def _titles(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    if wanted is None:
        return [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    if titles := [title for title in book.sheet_names if title.strip().casefold() == wanted.strip().casefold()]:
        return titles
    reason = f"there is no sheet {quoted(wanted)}. The sheets are {', '.join(map(quoted, book.sheet_names))}."
    raise Unreadable(reason, question=Question("sheet", book.sheet_names))


def _choose(headers: dict[str, Header], finder: HeaderFinder) -> str:
    if not headers:
        raise Unreadable("the workbook is empty.")
    best = max(header.fit for header in headers.values())
    titles = [title for title, header in headers.items() if header.fit == best]
    finder.check(headers[titles[0]])
    if len(titles) > 1:
        reason = f"the table could be on sheet {words.either(map(quoted, titles))}. Name the sheet."
        raise Unreadable(reason, question=Question("sheet", titles))
    return titles[0]


def _cells(sheet: CalamineSheet, found: Mapping[str, Findings]) -> Iterator[list[Cell]]:
    """calamine's values, with the errors and formats that it leaves out. Its rows start at the first filled column."""
    findings = found.get(sheet.name, Findings())
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    rows = sheet.iter_rows() if sheet.start else iter([])  # calamine panics on iterating an empty sheet
    for number, row in enumerate(_at_least(findings.height, rows)):
        cells: list[Cell] = [*margin, *[value if isinstance(value, str) else _cell(value) for value in row]]
        cells += [""] * (findings.width - len(cells))
        for column, mark in findings.marks.get(number, {}).items():
            if isinstance(mark, str):
                cells[column] = mark
            elif isinstance(stored := cells[column], Decimal):
                cells[column] = mark.applied_to(stored)
            elif isinstance(stored, str):
                cells[column] = mark.applied_to_text(stored)
        yield cells


def _at_least(height: int, rows: Iterator[Sequence[object]]) -> Iterator[Sequence[object]]:
    """calamine's sheet ends before any last rows of formulas that have no results."""
    return (row for row, _ in zip_longest(rows, range(height), fillvalue=()))


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Decimal(f"{value:.15g}")  # the digits that Excel shows, without binary noise
    return value.isoformat() if isinstance(value, date) else str(value)
