"""A list's columns, and the CSV and xlsx files made from them."""

import csv
import io
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

import xlsxwriter
from django.http import FileResponse, HttpResponse
from django.utils import timezone

from rules import words
from rules.dates import pacific
from rules.errors import InputError

Cell = str | int | Decimal | date | None
_Rows = Iterable[Sequence[Cell]]

SHEET_ROWS = 1_048_576


class Link(str):
    """Text that opens an address, in the formats that can. It is the address itself unless other text is given."""

    address: str

    def __new__(cls, address: str, text: str = "") -> "Link":
        link = super().__new__(cls, text or address)
        link.address = address
        return link


@dataclass(frozen=True)
class Column:
    """`sort` is the column's name in `?sort=`, and `by` the field that it orders by, if that differs."""

    heading: str
    value: Callable[[Any], Cell]
    sort: str = ""
    by: str = ""


def download(name: str, extension: str, columns: Sequence[Column], items: Iterable[Any]) -> FileResponse:
    """Answer with a list as a CSV or xlsx file.

    The file is whole before any of it is sent, so that a fault cannot pass for a short list.
    """
    if extension not in _FORMATS:
        raise InputError(f"A list can be exported as {words.either(_FORMATS)}.")
    write, content_type = _FORMATS[extension]
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    write(file, [column.heading for column in columns], ([c.value(item) for c in columns] for item in items))
    file.seek(0)
    filename = f"{name}-{timezone.localdate()}.{extension}"
    return FileResponse(file, as_attachment=True, filename=filename, content_type=content_type)


def text_download(text: str, filename: str, content_type: str = "text/csv; charset=utf-8") -> HttpResponse:
    """Answer with a text that the browser saves as a file."""
    return HttpResponse(text, content_type, headers={"Content-Disposition": f'attachment; filename="{filename}"'})


def _csv(file: IO[bytes], headings: Sequence[str], rows: _Rows) -> None:
    # Without the byte order mark, Excel misreads accents.
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(headings)
    writer.writerows(map(_csv_cell, row) for row in rows)
    text.detach()


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, datetime):
        return pacific.iso(value)
    if isinstance(value, str) and unicodedata.normalize("NFKC", value.lstrip()[:1]) in {"=", "+", "-", "@"}:
        return f"'{value}"  # a spreadsheet would run it as a formula
    return value


def _xlsx(file: IO[bytes], headings: Sequence[str], rows: _Rows) -> None:
    write_workbook(file, {"Sheet1": (headings, rows)})


def write_workbook(file: IO[bytes], sheets: Mapping[str, tuple[Sequence[str], _Rows]]) -> None:
    """Write an xlsx file from each sheet's title, headings and rows. Text stays text."""
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        for title, (headings, rows) in sheets.items():
            _add_sheet(book, title, headings, rows)


def _add_sheet(book: xlsxwriter.Workbook, title: str, headings: Sequence[str], rows: _Rows) -> None:
    sheet, last = book.add_worksheet(title), 0
    day, instant = (book.add_format({"num_format": shown}) for shown in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"))
    sheet.set_column(0, len(headings) - 1, 22)
    sheet.freeze_panes(1, 1)
    sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
    for last, row in enumerate(rows, 1):
        if last >= SHEET_ROWS:
            raise InputError("These are more rows than a sheet holds. Narrow the filters, or export as CSV.")
        for place, value in enumerate(row):
            if isinstance(value, datetime):
                sheet.write_datetime(last, place, pacific.wall_clock(value), instant)
            elif isinstance(value, date):
                sheet.write_datetime(last, place, value, day)
            elif isinstance(value, int | Decimal):
                sheet.write_number(last, place, value)
            elif isinstance(value, Link):
                sheet.write_url(last, place, value.address, string=str(value))
            elif value and value.startswith("<r>") and value.endswith("</r>"):
                # The library takes such text for its own markup, and would not escape it.
                sheet.write_string(last, place, f"{value} ")
            elif value:
                sheet.write_string(last, place, value)
    sheet.autofilter(0, 0, last, len(headings) - 1)


_FORMATS = {
    "csv": (_csv, "text/csv; charset=utf-8"),
    "xlsx": (_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}
