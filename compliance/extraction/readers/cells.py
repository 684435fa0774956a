"""Rows of the formats that have lines and cells, but no fixed page."""

import re
from collections.abc import Iterator
from contextlib import suppress

from compliance.evidence.readers import grids, number_formats
from compliance.evidence.readers.shown import Prose, runs_of
from compliance.extraction.text import Row, Span

_GAP = re.compile(r"\t|\s{2,}")
_FIRST_HEADERS = ("From:", "Date:", "Subject:")


def of_prose(prose: Prose) -> Iterator[Row]:
    """Yield a mail's headers, and then each line."""
    headers = prose.headers or ()
    first = [header for start in _FIRST_HEADERS for header in headers if header.startswith(start)]
    for header in (*first, *(header for header in headers if not header.startswith(_FIRST_HEADERS))):
        yield Row((Span(header),))
    for number, line in enumerate(prose.lines, 1):
        spans = []
        for column, cell in enumerate(line):
            for text, struck in runs_of(cell):
                if len(line) > 1:
                    spans.append(Span(text, column=column, struck_out=struck))
                else:
                    spans += (Span(part, struck_out=struck) for part in _GAP.split(text))
        yield Row(tuple(spans), number)


def of_sheet(sheet: grids.Sheet) -> Iterator[Row]:
    """Yield the rows of a sheet, without its hidden rows and columns."""
    for row in sheet.rows(sheet):
        if not row.hidden:
            spans = (
                Span(text, column=column - 1, struck_out=struck or cell.struck)
                for column, cell in sorted(row.cells.items())
                if not any(column in hidden for hidden in sheet.hidden_columns)
                for text, struck in runs_of(_text(cell))
            )
            yield Row(tuple(spans), row.number)


def _text(cell: grids.Cell) -> str:
    """As it is displayed, unless that would mislead. A date is in ISO 8601."""
    value, code = cell.value, cell.format
    if value is None or isinstance(value, str):
        return value or ""
    with suppress(ValueError, ArithmeticError):
        if not (number_formats.hides_sign(value, code) or number_formats.disguises(value, code)):
            code = number_formats.iso_format(value, code) or code
            return number_formats.displayed(value, code, from_1904=cell.from_1904)
    return number_formats.general(value)
