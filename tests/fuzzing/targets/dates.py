"""One cell, read as each type of column: dates, months, instants, ranges of days and numbers."""

from collections.abc import Iterator
from contextlib import suppress

from compliance.imports.tables import days
from compliance.imports.tables.cells import CellReader, tidy
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import BadCell
from compliance.imports.tables.sheet import Header, Sheet
from rules.errors import InputError
from tests.fuzzing.inputs import joined

SOURCES = [f"compliance/imports/tables/{each}.py" for each in ("dates", "numbers", "cells", "conventions", "days")]
_CELLS = [
    *("2024-01-13", "20240113", "1/13/24", "13.01.2024", "Sat, 13th Jan 2024", "January 13, 2024 at 8:05 p.m. PST"),
    *("2024-01-13T24:00:00.000-08:00", "2024-11-03 01:30 PDT", "45304.5", "2024-01", "Jan 2024", "01/2024"),
    *("7/12/2025 - 7/14/2025", "Jul 12-14, 2025", "12 to 14 Jul 2025", "$1,234.50", "(1.234,5)", "1.5E+03", '="7"'),
]
_TYPES = (Type.DATE, Type.MONTH, Type.INSTANT, Type.DECIMAL, Type.INTEGER)


def seeds() -> Iterator[bytes]:
    return (joined("cell", each) for each in _CELLS)


def read(how: str, content: bytes) -> None:
    cell = content.decode(errors="replace")
    header = Header(0, ["cell"], {"cell": 0}, [])
    sheet = Sheet("table", header, lambda progress: iter([(1, [cell])]), comma_separated=True)
    values = list(days._ends_of(tidy(cell)) or ())
    for column in (Column("cell", each) for each in _TYPES):
        with suppress(BadCell):
            values.append(CellReader(sheet, [column], Options()).for_column(column)(cell))
    if not values:
        raise InputError("No type of column takes the cell.")
