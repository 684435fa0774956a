"""Excel's format until 2003."""

import io
from typing import IO, Any

import xlrd

from compliance.imports.tables import error_values, number_formats
from compliance.imports.tables.report import Unreadable
from compliance.imports.tables.surveys.survey import DAMAGED, ERRORS, LOCKED, Survey

_LOCKED_XLSX = "EncryptedPackage".encode("utf-16-le")  # a password wraps a newer workbook in this format's container


def survey(file: IO[bytes]) -> dict[str, Survey]:
    """Survey each sheet of an xls workbook, by title."""
    file.seek(0)
    content = file.read()
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except Exception as error:  # xlrd has no one error for a damaged file
        raise Unreadable(LOCKED if "encrypted" in str(error) or _LOCKED_XLSX in content else DAMAGED) from error
    codes = number_formats.BUILT_IN | {key: each.format_str for key, each in book.format_map.items() if each.format_str}
    formats = {each.xf_index: number_formats.scaling(codes.get(each.format_key, "")) for each in book.xf_list}
    return {sheet.name: _cells(sheet, formats) for sheet in book.sheets()}


def _cells(sheet: Any, formats: dict[int, number_formats.NumberFormat | None]) -> Survey:
    surveyed = Survey()
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind == xlrd.XL_CELL_ERROR:
                surveyed.add(row, column, ERRORS.get(value, error_values.UNKNOWN))
            elif kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                length = len(value) if kind == xlrd.XL_CELL_TEXT else 0
                surveyed.add(row, column, formats.get(sheet.cell_xf_index(row, column)), length)
    return surveyed
