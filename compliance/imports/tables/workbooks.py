"""Excel and OpenDocument workbooks."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import IO
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from compliance.imports.tables import archives, limits
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Question, Remark, Report, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, Header, NumberedRows, Progress, Sheet
from rules import words

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w{1,9}:)?c [^<>]{0,80}?\br="([A-Z]{1,3})(\d{1,9})"[^<>/]{0,80}>')


def is_workbook(archive: ZipFile) -> bool:
    return not {"xl/workbook.xml", "META-INF/manifest.xml"}.isdisjoint(archive.namelist())


def check_size(archive: ZipFile) -> None:
    """One stray cell in a far corner would make calamine ask for all memory, and end the process."""
    archives.check_size(archive, limits.WORKBOOK_BYTES)
    for member in archive.infolist():
        height, width, tail = 0, 0, b""
        for chunk in archives.chunks(archive, member):
            if cells := _FILLED_CELL.findall(tail + chunk):
                letters, numbers = zip(*cells, strict=True)
                width = max(width, *map(_column_number, set(letters)))
                height = max(height, *map(int, set(numbers)))
            if height * width > limits.SHEET_CELLS:
                raise Unreadable(
                    f"a sheet spans at least {height:,} rows and {width:,} columns, over the limit of "
                    f"{limits.SHEET_CELLS:,} cells. Delete stray cells far from the table, or save it as CSV."
                )
            tail = chunk[-256:]


def open_workbook(file: IO[bytes], name: str, finder: HeaderFinder, options: Options, report: Report) -> Sheet:
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as book:
            headers = {
                title: header
                for title in _titles(book, options.sheet)
                if (header := finder.best(_cells(book.get_sheet_by_name(title))))
            }
            title = _choose(headers, finder)
            sheet = book.get_sheet_by_name(title)
    except PasswordError as error:
        raise Unreadable("the workbook is protected by a password. Save a copy without one.") from error
    except CalamineError as error:
        raise Unreadable("this is a damaged workbook, or another kind of document. Save it as xlsx or CSV.") from error
    header = headers.pop(title)
    for other, its_header in headers.items():
        if its_header.positions and not its_header.missing:
            report.skipped.add(Remark(f"{name}, sheet {other}", f"sheet {title} has more of the columns."))

    def rows(progress: Progress) -> NumberedRows:
        for number, cells in islice(enumerate(_cells(sheet), 1), header.row, None):
            if number % 1000 == 0:
                progress(number / (sheet.total_height + 1))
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


def _cells(sheet: CalamineSheet) -> Iterator[list[Cell]]:
    if sheet.start is not None:  # calamine panics on iterating an empty sheet
        for row in sheet.iter_rows():
            yield [value if isinstance(value, str) else _cell(value) for value in row]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Decimal(f"{value:.15g}")  # the digits that Excel shows, without binary noise
    return value.isoformat() if isinstance(value, date) else str(value)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
