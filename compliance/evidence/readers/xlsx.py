"""An xlsx workbook, read only as far as the preview needs."""

import html
import re
from collections.abc import Iterator
from functools import partial, reduce
from itertools import chain, islice
from xml.etree.ElementTree import Element

from compliance.evidence.readers.grids import Cell, Row, Sheet, of_runs, of_sheets, printed
from compliance.evidence.readers.number_formats import BUILT_IN
from compliance.evidence.readers.packages import Package, attributes, is_on, tag
from compliance.evidence.readers.shown import NOTE, Opened

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_PRINTED = re.compile(rb"<(?:\w{1,20}:)?(?:odd|even|first)(Header|Footer)(?: [^<>]*)?>([^<]+)<")
_Runs = list[tuple[str, bool | None]]  # text, and whether it is struck out; None leaves that to the cell's font


def open_xlsx(package: Package) -> Opened:
    """Open an xlsx workbook for preview, with its pictures and embedded files as attachments."""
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
        self.struck: set[int] = set()  # styles
        for styles in map(package.root, package.related(package.main, "styles")):
            own = {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
            numbers = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf"))
            self.formats = [own.get(number, BUILT_IN.get(number, "General")) for number in numbers]
            fonts = {str(n) for n, font in enumerate(styles.iterfind("{*}fonts/{*}font")) if _strikes(font)}
            self.struck = {n for n, xf in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if xf.get("fontId") in fonts}
            if any(map(_strikes, styles.iterfind("{*}dxfs/{*}dxf/{*}font"))):
                self.notes.append("Some cells may be struck out on a condition, and that is not marked here.")
            if styles.find("{*}dxfs/{*}dxf/{*}numFmt") is not None:
                self.notes.append("Number formats that depend on a condition are not applied here.")
        shared = (package.stream(part, "si") for part in package.related(package.main, "sharedStrings"))
        self._unread = map(_runs, chain.from_iterable(shared))
        self._strings: list[_Runs] = []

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
        for found in self.package.search(part, b"headerFooter", _PRINTED):  # they follow the last row
            yield from printed(found[1].decode(), _unescaped(html.unescape(found[2].decode(errors="replace"))))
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
            value, style = self._value(cell), int(cell.get("s", 0))
            struck = style in self.struck
            if isinstance(value, list):
                value, struck = _marked(value, struck=struck), False
            if value != "":
                plain = cell.get("t") in ("e", "b") or style >= len(self.formats)
                yield column, Cell(value, "General" if plain else self.formats[style], self.from_1904, struck)

    def _value(self, cell: Element) -> float | str | _Runs | None:
        kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return [run for each in cell.iterfind("{*}is") for run in _runs(each)]
        if not stored:
            return None if cell.find("{*}f") is not None and (stored is None or kind != "str") else ""
        if kind == "s":
            self._strings += islice(self._unread, max(0, int(stored) + 1 - len(self._strings)))
            return self._strings[int(stored)]
        if kind == "b":
            return "TRUE" if is_on(stored) else "FALSE"
        return float(stored) if kind == "n" else stored[:NOTE]


def _text(element: Element) -> str:
    return _marked(_runs(element), struck=False)


def _marked(runs: _Runs, *, struck: bool) -> str:
    return of_runs((text, struck if own is None else own) for text, own in runs)


def _runs(element: Element) -> _Runs:
    """Without a phonetic guide. No note shows more than the start of them."""
    runs: _Runs = []
    room = NOTE
    for run in (element, *element.iterfind("{*}r")):
        if text := "".join(each.text or "" for each in run.iterfind("{*}t"))[:room]:
            font = run.find("{*}rPr")
            runs.append((_unescaped(text), None if font is None else _strikes(font)))
            room -= len(text)
    return runs


def _strikes(font: Element) -> bool:
    """A cell's font says so in an element, and a text box's in an attribute."""
    in_cell = any(is_on(each.get("val", "1")) for each in font.iterfind("{*}strike"))
    return in_cell or font.get("strike", "noStrike") != "noStrike"


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
