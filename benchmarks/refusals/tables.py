"""Tables, as imports, checks, batches and descriptions read them."""

import io
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.refusals.trial import MB, trial
from compliance.imports.tables import limits
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.reader import read_table

_COLUMNS = (Column("day", Type.DATE, required=True), Column("price", Type.DECIMAL, required=True))
_HEADER = b"day,price\n"
_HTML = b"<table><tr><td>day<td>price<tr>"
_LONG_ROW = "a row is over the limit of 2 MB"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(files: Mapping[str, str | bytes], stated_size: int = 0) -> bytes:
    """`stated_size` is that of a last file which is refused unread, and so need not be made."""
    with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
        if stated_size:
            archive.infolist()[-1].file_size = stated_size
    return content.getvalue()


def many_files(count: int) -> bytes:
    return zipped({f"{number}.csv": "" for number in range(count)})


def _xlsx(rows: str = "", *, text: str = "", styles: int = 0, sheets: int = 1, stated_size: int = 0) -> bytes:
    """`text` is the one shared text."""
    relation = '<Relationships><Relationship Id="r" Type="%s/%s" Target="%s"/></Relationships>'
    listed = "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="r"/>' for n in range(1, sheets + 1))
    parts = {
        "_rels/.rels": relation % (_RELATIONS, "officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": relation % (_RELATIONS, "worksheet", "worksheets/sheet1.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{_RELATIONS}"><sheets>{listed}</sheets></workbook>',
        "xl/sharedStrings.xml": f"<sst><si><t>{text}</t></si></sst>",
        "xl/styles.xml": f"<styleSheet><cellXfs>{'<xf/>' * styles}</cellXfs></styleSheet>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    return zipped(parts, stated_size)


def _table(name: str, refusal: str, content: Callable[[], Iterable[bytes]], size: int | None = None) -> None:
    """`size` fills out the file with zeros, which take no room on disk."""

    @trial(name, refusal)
    def prepare(folder: Path) -> Callable[[], object]:
        with (path := folder / "table").open("wb") as file:
            file.writelines(content())
            file.truncate(size)

        def read() -> int:
            with path.open("rb") as file, read_table(file, "table", _COLUMNS) as table:
                return sum(1 for _ in table.rows)

        return read


_SHARED = '<c t="s"><v>0</v></c>'
_LONG = 10 * limits.ROW_BYTES

_table("table's size", "over the limit of 250 MB", lambda: [_HEADER], 10 * limits.FILE_BYTES)
_table("lines", "more than 10,000,000 lines", lambda: [_HEADER, *[b"\n" * MB] * (10 * limits.LINES // MB)])
_table("row of CSV", _LONG_ROW, lambda: [_HEADER, b"," * _LONG])
_table("row of CSV on many lines", _LONG_ROW, lambda: [_HEADER, b'"\n",' * (_LONG // 4)])
_table("row of XML", _LONG_ROW, lambda: [b'<OASISReport><REPORT_DATA a="', b"x" * _LONG])
_table("row of HTML", _LONG_ROW, lambda: [_HTML, b"<td>", b"x" * _LONG])
_table("row of a workbook", _LONG_ROW, lambda: [_xlsx(f"<row>{_SHARED * 700}</row>", text="x" * 30_000)])
_table("nesting of XML", "not laid out as OASIS's is", lambda: [b"<OASISReport>", b"<a>" * 10 * limits.XML_NAMES])
_table(
    "columns of XML",
    "not laid out as OASIS's is",
    lambda: [b"<OASISReport>", *(b"<a%d/>" % number for number in range(10 * limits.XML_COLUMNS))],
)
_table("columns of HTML", "far too long", lambda: [_HTML, b"<td>1" * 10 * limits.HTML_COLUMNS, b"</table>"])
_table(
    "cells of HTML",
    "more than 10,000,000 cells",
    lambda: [_HTML, b"<tr><td colspan=1000>" * (limits.SHEET_CELLS // 100), b"</table>"],
)
_table("errors in a table", "reading stopped here", lambda: [_HEADER, b"soon,1\n" * 10 * limits.COUNTED_ERRORS])
_table("zip, unpacked", "over the limit of 500 MB", lambda: [zipped({"a.csv": _HEADER}, 10 * limits.UNPACKED_BYTES)])
_table("files in a zip", "more than 1,000 files", lambda: [many_files(10 * limits.ZIP_MEMBERS)])
_table(
    "zip's list of files",
    "more than 1,000 files",
    lambda: [zipped({f"{number}{'x' * 20_000}": "" for number in range(10 * limits.ZIP_LISTING_BYTES // 20_000)})],
)
_table("workbook, unpacked", "over the limit of 250 MB", lambda: [_xlsx(stated_size=10 * limits.WORKBOOK_BYTES)])
_table("sheets", "more than 1,000 visible sheets", lambda: [_xlsx(sheets=10 * limits.SHEETS)])
_table("styles", "damaged workbook", lambda: [_xlsx(styles=10 * limits.STYLES)])
_table("cells of a sheet", "10,000,000 cells", lambda: [_xlsx('<row><c r="CV1000000"><v>1</v></c></row>')])
_table(
    "text of a cell",
    "a cell holds",
    lambda: [_xlsx(f"<row>{_SHARED}</row>" * 1_000, text="x" * 10 * limits.CELL_CHARACTERS)],
)
_table(
    "text of a sheet",
    "characters of text",
    lambda: [_xlsx(f"<row>{_SHARED}</row>" * (10 * limits.SHEET_CHARACTERS // 100_000), text="x" * 100_000)],
)
