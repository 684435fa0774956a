"""An xlsx workbook, read only as far as the preview needs."""

import re
from collections.abc import Iterator
from functools import partial, reduce
from itertools import chain, islice
from xml.etree.ElementTree import Element

from compliance.evidence.readers.grids import Cell, Row, Sheet, of_sheets
from compliance.evidence.readers.number_formats import BUILT_IN
from compliance.evidence.readers.packages import Package, attributes, is_on, tag
from compliance.evidence.readers.shown import NOTE, Opened

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


def open_xlsx(package: Package) -> Opened:
    book, parts = _Book(package), package.relations(package.main)
    sheets = []
    for each in map(attributes, book.root.iterfind("{*}sheets/{*}sheet")):
        rows = partial(book.rows, parts.get(each.get("id", ""), ("", ""))[1])
        sheets.append(Sheet(each.get("name", ""), rows, each.get("state", "visible") != "visible"))
    return of_sheets(sheets, package.attached(), book.notes)


class _Book:
    def __init__(self, package: Package) -> None:
        self.package, self.root = package, package.root(package.main)
        self.from_1904 = any(is_on(each.get("date1904")) for each in self.root.iterfind("{*}workbookPr"))
        self.notes: list[str] = []
        self.formats: list[str] = []
        for styles in map(package.root, package.related(package.main, "styles")):
            own = {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
            numbers = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf"))
            self.formats = [own.get(number, BUILT_IN.get(number, "General")) for number in numbers]
            if styles.find("{*}dxfs/{*}dxf/{*}numFmt") is not None:
                self.notes.append("Number formats that depend on a condition are not applied here.")
        shared = (package.stream(part, "si") for part in package.related(package.main, "sharedStrings"))
        self._unread = map(_text, chain.from_iterable(shared))
        self._strings: list[str] = []

    def rows(self, part: str, sheet: Sheet) -> Iterator[Row]:
        if not part:
            sheet.notes.append("This sheet is missing from the file.")
            return
        sheet.notes += self._beside_the_cells(part)
        number = 0
        for element in self.package.stream(part, "col", "row"):
            size = element.get("width") or element.get("ht")
            hidden = is_on(element.get("hidden")) or (size is not None and not float(size))
            if tag(element) == "row":
                number = int(element.get("r", number + 1))
                yield Row(number, dict(self._cells(element)), hidden)
            elif hidden:
                sheet.hidden_columns.append(range(int(element.get("min", 0)), int(element.get("max", 0)) + 1))

    def _beside_the_cells(self, part: str) -> Iterator[str]:
        for comments in self.package.related(part, "comments"):
            for comment in self.package.stream(comments, "comment"):
                yield f"{comment.get('ref')} has a comment: {''.join(map(_text, comment))}"
        for drawing in self.package.related(part, "drawing"):
            yield "The sheet has pictures, charts or text boxes, which are not drawn here."
            for box in self.package.stream(drawing, "txBody"):
                if said := " ".join(map(_text, box.iterfind("{*}p"))).strip():
                    yield f"A text box reads: {said}"

    def _cells(self, row: Element) -> Iterator[tuple[int, Cell]]:
        column = 0
        for cell in row.iterfind("{*}c"):
            name = cell.get("r", "").rstrip("0123456789")[:3].upper()
            column = reduce(lambda total, letter: 26 * total + ord(letter) - 64, name, 0) or column + 1
            if (value := self._value(cell)) != "":
                style = int(cell.get("s", 0))
                plain = cell.get("t") in ("e", "b") or style >= len(self.formats)
                yield column, Cell(value, "General" if plain else self.formats[style], self.from_1904)

    def _value(self, cell: Element) -> float | str | None:
        kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind("{*}is")))
        if not stored:
            return None if cell.find("{*}f") is not None and (stored is None or kind != "str") else ""
        if kind == "s":
            self._strings += islice(self._unread, max(0, int(stored) + 1 - len(self._strings)))
            return self._strings[int(stored)]
        if kind == "b":
            return "TRUE" if is_on(stored) else "FALSE"
        return float(stored) if kind == "n" else stored[:NOTE]


def _text(element: Element) -> str:
    """Its runs, without a phonetic guide. No note shows more than its start."""
    text = "".join(each.text or "" for each in (*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t")))
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text[:NOTE])
