"""What goes by the name xls: an Excel 97-2003 workbook, or the XML of Excel 2003."""

import io
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

import xlrd
from defusedxml import ElementTree

from compliance.evidence.readers.grids import Cell, Row, Sheet, letters, of_runs, of_sheets, printed
from compliance.evidence.readers.number_formats import BUILT_IN
from compliance.evidence.readers.packages import attributes, is_on, tag
from compliance.evidence.readers.shown import Locked, Opened

# Excel encrypts a workbook that is only protected against changes under this published key, and opens it unasked.
_BUILT_IN_KEY = "VelvetSweatshop"
_UNDRAWN = "Pictures, charts, text boxes, print headers and conditional formats in an xls workbook are not drawn here."
_VALUES_ONLY = (
    "The workbook is irregular, so only its stored values are shown: number formats, errors, comments and print "
    "headers are left out, and strike-outs and hidden rows and columns are not marked. Download it to see it as it "
    "was sent."
)
_NAMED_FORMATS = {
    **{"General Number": 0, "Fixed": 2, "Standard": 4, "Currency": 7, "Percent": 10, "Scientific": 11},
    **{"Short Date": 14, "Medium Date": 15, "Long Date": 14, "General Date": 22},
    **{"Medium Time": 18, "Long Time": 19, "Short Time": 20},
}


def open_xls(content: bytes) -> Opened:
    """Open an Excel 97-2003 workbook for preview, or raise Locked."""
    read = partial(xlrd.open_workbook, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO())
    try:
        book = read(file_contents=content, ignore_workbook_corruption=True)
    except xlrd.XLRDError as error:
        if "encrypted" not in str(error):
            raise
        book = read(file_contents=_decrypted(content))
    # The public way to a sheet's visibility would load every sheet.
    named = enumerate(zip(book.sheet_names(), book._sheet_visibility, strict=False))
    sheets = [Sheet(name, partial(_rows, book, index), bool(hidden)) for index, (name, hidden) in named]
    return of_sheets(sheets, notes=[_UNDRAWN])


def _decrypted(content: bytes) -> bytes:
    import msoffcrypto

    try:
        file = msoffcrypto.OfficeFile(io.BytesIO(content))
        file.load_key(password=_BUILT_IN_KEY)
        file.decrypt(plain := io.BytesIO())
    except Exception as error:  # it has many ways to say no
        raise Locked from error
    return plain.getvalue()


def _rows(book: Any, index: int, sheet: Sheet) -> Iterator[Row]:
    read = book.sheet_by_index(index)
    sheet.hidden_columns += [range(n + 1, n + 2) for n, c in read.colinfo_map.items() if c.hidden or not c.width]
    for (row, column), note in read.cell_note_map.items():
        sheet.notes.append(f"{letters(column + 1)}{row + 1} has a comment: {note.text}")
    for row in range(read.nrows):
        filled = ((column, cell) for column, cell in enumerate(read.row(row)) if cell.value != "")
        cells = {n + 1: _in_its_fonts(book, cell, read.rich_text_runlist_map.get((row, n))) for n, cell in filled}
        yield Row(row + 1, cells, bool(row in read.rowinfo_map and read.rowinfo_map[row].hidden))


def _in_its_fonts(book: Any, cell: Any, runs: list[tuple[int, int]] | None) -> Cell:
    """`runs` holds each place in its text where the font changes, and the new font."""
    plain, own = _cell(book, cell), book.xf_list[cell.xf_index].font_index

    def strikes(font: int) -> bool:
        return font < len(book.font_list) and bool(book.font_list[font].struck_out)

    if not runs:
        return replace(plain, struck=strikes(own))
    changes = pairwise([(0, own), *runs, (len(cell.value), own)])
    return replace(plain, value=of_runs((cell.value[start:end], strikes(font)) for (start, font), (end, _) in changes))


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell("TRUE" if cell.value else "FALSE")
    key = book.xf_list[cell.xf_index].format_key
    own = book.format_map[key].format_str if key in book.format_map else None
    return Cell(cell.value, BUILT_IN.get(key) or own or "General", bool(book.datemode))


def open_values(content: bytes) -> Opened:
    """Open only the values of a workbook, old or new, that is too irregular for its own reader."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(sheet: Sheet) -> Iterator[Row]:
        for number, row in enumerate(book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False), 1):
            filled = ((column, value) for column, value in enumerate(row, 1) if value != "")
            yield Row(number, {n: Cell(value if isinstance(value, float) else str(value)) for n, value in filled})

    sheets = [Sheet(each.name, rows, each.visible != SheetVisibleEnum.Visible) for each in book.sheets_metadata]
    return of_sheets(sheets, notes=[_VALUES_ONLY])


def open_xml(content: bytes) -> Opened:
    """Open a workbook in Excel 2003's XML for preview."""
    root, formats = ElementTree.fromstring(content.lstrip()), {}
    struck: set[str] = set()
    for style in root.iterfind("{*}Styles/{*}Style"):
        said, font = attributes(style), style.find("{*}Font")
        if said.get("Parent") in struck if font is None else is_on(attributes(font).get("StrikeThrough")):
            struck.add(said.get("ID", ""))
        for each in style.iterfind("{*}NumberFormat"):
            code = attributes(each).get("Format", "General")
            formats[attributes(style).get("ID", "")] = (
                BUILT_IN[_NAMED_FORMATS[code]] if code in _NAMED_FORMATS else code
            )
    sheets = []
    for each in root.iterfind("{*}Worksheet"):
        hidden = "Hidden" in each.findtext("{*}WorksheetOptions/{*}Visible", "")
        sheets.append(Sheet(attributes(each).get("Name", ""), partial(_xml_rows, each, formats, struck), hidden))
    return of_sheets(sheets)


def _placed(parent: Element, path: str) -> Iterator[tuple[range, dict[str, str], Element]]:
    """Each element with the places that it covers. It follows the one before, unless it has an index."""
    following = 1
    for element in parent.iterfind(path):
        said = attributes(element)
        first = int(said.get("Index", following))
        following = first + int(said.get("Span", said.get("MergeAcross", 0))) + 1
        yield range(first, following), said, element


def _xml_rows(worksheet: Element, formats: dict[str, str], struck: set[str], sheet: Sheet) -> Iterator[Row]:
    for setting in worksheet.iterfind("{*}WorksheetOptions/{*}PageSetup/*"):
        sheet.notes += printed(tag(setting), attributes(setting).get("Data", ""))
    columns = list(_placed(worksheet, "{*}Table/{*}Column"))
    sheet.hidden_columns += [covered for covered, said, _ in columns if is_on(said.get("Hidden"))]
    for numbers, of_row, row in _placed(worksheet, "{*}Table/{*}Row"):
        cells = {}
        for covered, said, cell in _placed(row, "{*}Cell"):
            for comment in cell.iterfind("{*}Comment"):
                where = f"{letters(covered.start)}{numbers.start}"
                sheet.notes.append(f"{where} has a comment: {''.join(comment.itertext()).strip()}")
            inherited = (said, of_row, *(of_column for span, of_column, _ in columns if covered.start in span))
            style = next((each["StyleID"] for each in inherited if "StyleID" in each), "Default")
            for data in cell.iterfind("{*}Data"):
                if text := of_runs(_xml_runs(data)):
                    plain = _xml_cell(attributes(data).get("Type"), text, formats.get(style))
                    cells[covered.start] = replace(plain, struck=style in struck and data.find(".//{*}S") is None)
        yield Row(numbers.start, cells, is_on(of_row.get("Hidden")))


def _xml_runs(element: Element) -> Iterator[tuple[str, bool]]:
    if tag(element) == "S":
        yield "".join(element.itertext()), True
        return
    if element.text:
        yield element.text, False
    for child in element:
        yield from _xml_runs(child)
        if child.tail:
            yield child.tail, False


def _xml_cell(kind: str | None, text: str, code: str | None) -> Cell:
    try:
        if kind == "Number":
            return Cell(float(text), code or "General")
        if kind == "DateTime" and code:
            moment = datetime.fromisoformat(text)
            return Cell((moment - datetime(1899, 12, 30, tzinfo=moment.tzinfo)) / timedelta(1), code)
    except ValueError:
        return Cell(text)
    return Cell(("TRUE" if is_on(text) else "FALSE") if kind == "Boolean" else text)
