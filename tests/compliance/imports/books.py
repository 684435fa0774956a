"""Writes one sheet in each format of workbook. A cell is text, a number, `Shown` or `Error`."""

import io
import struct
from typing import NamedTuple

import openpyxl
import xlwt

from tests.compliance.imports.files import zipped

_CODES = {"#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#N/A": 42}
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Shown(NamedTuple):
    number: float
    format: str


class Error(NamedTuple):
    text: str


def _cells(rows):
    return [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None]


def _saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def xlsx(rows):
    """Text that starts with = becomes a formula without a result."""
    book = openpyxl.Workbook()
    for r, c, cell in _cells(rows):
        written = book.active.cell(r + 1, c + 1, cell[0] if isinstance(cell, tuple) else cell)
        if isinstance(cell, Shown):
            written.number_format = cell.format
        elif isinstance(cell, Error):
            written.data_type = "e"
    return _saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for r, c, cell in _cells(rows):
        if isinstance(cell, Shown):
            sheet.write(r, c, cell.number, xlwt.easyxf(num_format_str=cell.format))
        elif isinstance(cell, Error):
            sheet.row(r).set_cell_error(c, _CODES[cell.text])
        else:
            sheet.write(r, c, cell)
    return _saved(book)


def relations(**targets):
    listed = "".join(f'<Relationship Id="{k}" Type="{_RELATIONS}/{k}" Target="{v}"/>' for k, v in targets.items())
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def bare_xlsx(rows, strings=(), folder="xl/"):
    """As a program writes one without a library. `rows` is the sheet's XML."""
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": relations(officeDocument=f"{folder}workbook.xml"),
            f"{folder}_rels/workbook.xml.rels": relations(worksheet="worksheets/sheet1.xml"),
            f"{folder}workbook.xml": f'<workbook {main} xmlns:r="{_RELATIONS}"><sheets>'
            '<sheet name="Sheet" sheetId="1" r:id="worksheet"/></sheets></workbook>',
            f"{folder}sharedStrings.xml": f"<sst {main}>{''.join(f'<si><t>{s}</t></si>' for s in strings)}</sst>",
            f"{folder}worksheets/sheet1.xml": f"<worksheet {main}><sheetData>{rows}</sheetData></worksheet>",
        }
    )


def _record(kind, data=b""):
    def seven_bits_a_byte(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bits_a_byte(number >> 7)

    return seven_bits_a_byte(kind) + seven_bits_a_byte(len(data)) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _listed(begin, records):
    return _record(begin, struct.pack("<I", len(records))) + b"".join(records) + _record(begin + 1)


def xlsb(rows):
    """The records are those of [MS-XLSB]."""
    strings, formats, data = {}, {"General": 0}, b""
    for r, row in enumerate(rows):
        data += _record(0, struct.pack("<I13x", r))
        for _, c, cell in _cells([row]):
            style = formats.setdefault(cell.format, len(formats)) if isinstance(cell, Shown) else 0
            place = struct.pack("<II", c, style)
            if isinstance(cell, Error):
                data += _record(3, place + bytes([_CODES[cell.text]]))
            elif isinstance(cell, str):
                data += _record(7, place + struct.pack("<I", strings.setdefault(cell, len(strings))))
            else:
                data += _record(5, place + struct.pack("<d", cell.number if style else cell))
    ids = {code: {"General": 0, "0%": 9}.get(code, 164 + style) for code, style in formats.items()}
    corners = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    sheets = _record(143) + _record(156, struct.pack("<II", 0, 1) + _wide("worksheet") + _wide("Sheet")) + _record(144)
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": relations(officeDocument="xl/workbook.bin"),
            "xl/_rels/workbook.bin.rels": relations(worksheet="worksheets/sheet1.bin"),
            "xl/workbook.bin": _record(131) + sheets + _record(157, bytes(26)) + _record(132),
            "xl/sharedStrings.bin": _record(159, struct.pack("<II", len(strings), len(strings)))
            + b"".join(_record(19, b"\0" + _wide(text)) for text in strings),
            "xl/styles.bin": _listed(
                615, [_record(44, struct.pack("<H", n) + _wide(f)) for f, n in ids.items() if n > 9]
            )
            + _listed(626, [_record(47, bytes(16))])
            + _listed(617, [_record(47, struct.pack("<HH12x", 0, number)) for number in ids.values()]),
            "xl/worksheets/sheet1.bin": _record(129) + _record(148, corners) + _record(145) + data + _record(146),
        }
    )


def bare_ods(rows):
    """`rows` is the table's XML. The cell style `thousands` shows 50000 as 50, and `euros` adds their sign."""
    spaces = ("office", "table", "text", "style", "datastyle", "manifest")
    names = " ".join(f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in spaces)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {names}/>",
            "content.xml": f'<office:document-content {names} xmlns:calcext="urn:calcext"><office:automatic-styles>'
            '<datastyle:currency-style style:name="C1"><datastyle:currency-symbol>\u20ac</datastyle:currency-symbol>'
            "<datastyle:number/></datastyle:currency-style>"
            '<style:style style:name="euros" style:family="table-cell" style:data-style-name="C1"/>'
            '<datastyle:number-style style:name="N1"><datastyle:number datastyle:display-factor="1000"/>'
            '</datastyle:number-style><style:style style:name="thousands" style:family="table-cell" '
            'style:data-style-name="N1"/></office:automatic-styles><office:body><office:spreadsheet>'
            f'<table:table table:name="Sheet">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_row(cells, repeated=1):
    """As LibreOffice writes it, with the blank cells to the sheet's edge."""
    return (
        f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(map(_ods_cell, cells))}'
        '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    )


def _ods_cell(cell):
    if cell is None:
        return "<table:table-cell/>"
    if isinstance(cell, Error):
        said = 'table:formula="of:=A1" office:value-type="string" office:string-value="" calcext:value-type="error"'
        return f"<table:table-cell {said}><text:p>{cell.text}</text:p></table:table-cell>"
    if isinstance(cell, str):
        if cell.startswith("<"):
            return cell
        return f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
    number, code = cell if isinstance(cell, Shown) else (cell, "")
    kind, style = "percentage" if code.endswith("%") else "float", "thousands" if code.endswith(",") else "Default"
    kind, style = ("currency", "euros") if "\u20ac" in code else (kind, style)
    return f'<table:table-cell table:style-name="{style}" office:value-type="{kind}" office:value="{number}"/>'


def ods(rows):
    return bare_ods("".join(map(ods_row, rows)) + ods_row([], repeated=1_000_000))


WRITERS = (xlsx, xls, xlsb, ods)
