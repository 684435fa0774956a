"""Turns the workbook on standard input into lines of JSON. It runs in the sandbox, since a file may crash its reader.

Each sheet is an object with its title, and then a list for each row. An object with `refused` ends the reading.
The one argument is the title of the sheet that is wanted, as JSON, or null for every visible sheet. Then an
object with `hidden` names each of the others.
"""

import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import IO

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from compliance.imports.tables import archives, limits
from compliance.imports.tables.report import LONG_ROW, Question, Unreadable, quoted
from compliance.imports.tables.sheet import Cell
from compliance.imports.tables.surveys import ods, xlsb, xlsx
from compliance.imports.tables.surveys.package import Package
from compliance.imports.tables.surveys.survey import DAMAGED, LOCKED, XLS_SIGNATURE, Survey

_as_json = json.JSONEncoder(ensure_ascii=False).encode


def _lines(file: IO[bytes], wanted: str | None) -> Iterator[str]:
    found = _survey(file)
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as book:
            if wanted is None:
                hidden = (each for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible)
                yield from (_as_json({"hidden": each.name}) for each in hidden)
            for title in _titles(book, wanted):
                sheet = book.get_sheet_by_name(title)
                yield _as_json({"title": title, "height": sheet.total_height + 1})
                for cells in _cells(sheet, found):
                    yield _row(cells)
    except PasswordError as error:
        raise Unreadable(LOCKED) from error
    except CalamineError as error:
        raise Unreadable(DAMAGED) from error


def _survey(file: IO[bytes]) -> dict[str, Survey]:
    """Refuse a workbook that is too large to read. Return what was found on each sheet, by its title."""
    file.seek(0)
    if file.read(4) == XLS_SIGNATURE:
        from compliance.imports.tables.surveys import xls  # slow to import, and seldom needed

        return xls.survey(file)
    package = Package(archives.open_zip(file))
    if (main := package.main_part()) not in package:
        return ods.survey(package)
    return xlsb.survey(package, main) if main.lower().endswith(".bin") else xlsx.survey(package, main)


def _titles(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    if wanted is None:
        return [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    if titles := [title for title in book.sheet_names if title.strip().casefold() == wanted.strip().casefold()]:
        return titles
    reason = f"there is no sheet {quoted(wanted)}. The sheets are {', '.join(map(quoted, book.sheet_names))}."
    raise Unreadable(reason, question=Question("sheet", book.sheet_names))


def _cells(sheet: CalamineSheet, found: Mapping[str, Survey]) -> Iterator[list[Cell]]:
    """calamine's values, with the errors and formats that it leaves out. Its rows start at the first filled column."""
    surveyed = found.get(sheet.name, Survey())
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    rows = sheet.iter_rows() if sheet.start else iter([])  # calamine panics on iterating an empty sheet
    for number, row in enumerate(_at_least(surveyed.height, rows)):
        cells: list[Cell] = [*margin, *[value if isinstance(value, str) else _cell(value) for value in row]]
        cells += [""] * (surveyed.width - len(cells))
        for column, mark in surveyed.marks.get(number, {}).items():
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


def _row(cells: list[Cell]) -> str:
    written, size = [], 0
    for text in map(_written, cells):
        if (size := size + len(text)) > limits.ROW_BYTES:  # before the rest is copied
            raise Unreadable(LONG_ROW)
        written.append(text)
    return f"[{','.join(written)}]"


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return _as_json(cell) if cell else '""'
    if isinstance(cell, Decimal):
        return str(cell)
    return _as_json(vars(cell) | {"stored": str(cell.stored), "shown": str(cell.shown)})


def _write(file: IO[bytes], wanted: str | None, output: IO[bytes]) -> None:
    try:
        for line in _lines(file, wanted):
            if len(encoded := line.encode(errors="replace")) >= limits.ROW_BYTES:
                raise Unreadable(LONG_ROW)
            output.write(encoded + b"\n")
    except Unreadable as error:
        titles = error.question.choices if error.question else None
        output.write(json.dumps({"refused": str(error), "titles": titles}).encode() + b"\n")


if __name__ == "__main__":
    _write(sys.stdin.buffer, json.loads(sys.argv[1]), sys.stdout.buffer)
