"""OpenDocument spreadsheets, in which one element may stand for many rows or columns."""

from bisect import bisect_right
from dataclasses import dataclass, field

from compliance.imports.tables import error_values, number_formats
from compliance.imports.tables.surveys.package import Attributes, Listener, Package
from compliance.imports.tables.surveys.survey import Mark, Survey

_CELLS = ("table-cell", "covered-table-cell")
_DATA_STYLES = ("number-style", "currency-style", "percentage-style")
_START_OF_TEXT = 100  # enough to tell an error value


def survey(package: Package) -> dict[str, Survey]:
    """Survey each sheet of an OpenDocument workbook, by title."""
    package.parse("styles.xml", styles := _Styles())
    package.parse("content.xml", tables := _Tables(styles))
    return tables.found


@dataclass
class _DataStyle:
    code: str = ""  # as Excel would write it
    others: list[tuple[str, str]] = field(default_factory=list)  # a condition, and the style that then applies


class _Styles(Listener):
    def __init__(self) -> None:
        super().__init__()
        self._data_styles: dict[str, _DataStyle] = {}
        self._cell_styles: dict[str, Attributes] = {}
        self._formats: dict[str, number_formats.NumberFormat | None] = {}
        self._open: _DataStyle | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        name, said = self.names[tag], self.local(attributes)
        if name == "style" and said.get("family") == "table-cell":
            self._cell_styles[said.get("name", "")] = said
        elif name in _DATA_STYLES:
            self._open = self._data_styles[said.get("name", "")] = _DataStyle("%" * (name == "percentage-style"))
        elif self._open and name == "number":
            self._open.code += "0" + "," * (said.get("display-factor", "1").partition(".")[0].count("0") // 3)
        elif self._open and name == "map":
            condition = said.get("condition", "").removeprefix("value()").replace("!=", "<>")
            self._open.others.append((condition, said.get("apply-style-name", "")))

    def text(self, text: str) -> None:
        if self._open:
            self._open.code += '"{}"'.format(text[:_START_OF_TEXT].replace('"', "").strip())

    def end(self, tag: str) -> None:
        if self.names[tag] in _DATA_STYLES:
            self._open = None

    def format_of(self, cell_style: str) -> number_formats.NumberFormat | None:
        if cell_style not in self._formats:
            own = self._data_style_of(cell_style)
            others = [f"[{when}]{self._data_styles.get(name, own).code}" for when, name in own.others]
            self._formats[cell_style] = number_formats.scaling(";".join([*others, own.code]))
        return self._formats[cell_style]

    def _data_style_of(self, cell_style: str) -> _DataStyle:
        seen = set()
        while cell_style not in seen and (style := self._cell_styles.get(cell_style)):
            if "data-style-name" in style:
                return self._data_styles.get(style["data-style-name"], _DataStyle())
            seen.add(cell_style)
            cell_style = style.get("parent-style-name", "")
        return _DataStyle()


class _Tables(Listener):
    def __init__(self, styles: _Styles) -> None:
        super().__init__()
        self.found: dict[str, Survey] = {}
        self._styles = styles
        self._in_body = False
        self._surveyed = Survey()
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._row = self._rows = self._column = self._length = 0
        self._marks: dict[int, Mark] = {}
        self._cell: Attributes | None = None
        self._text: str | None = None  # None until the cell has a paragraph
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        name, said = self.names[tag], self.local(attributes)
        self._in_body = self._in_body or name == "body"
        if not self._in_body:
            self._styles.start(tag, attributes)
        elif name in _CELLS:
            self._cell, self._text, self._length = said, None, len(said.get("string-value", ""))
            if "error" in (value for key, value in attributes.items() if self.names[key] == "value-type"):
                said["value-type"] = "error"  # LibreOffice gives two types, in two namespaces
        elif name == "annotation":
            self._in_comment = True
        elif name == "p" and not self._in_comment:
            self._text = self._text or ""
        elif name == "s":
            self._length += _repeats(said, "c")
        elif name == "table-row":
            self._rows, self._column, self._marks = _repeats(said, "number-rows-repeated"), 0, {}
        elif name == "table-column":
            start = self._column_ends[-1] if self._column_ends else 0
            self._column_ends.append(start + _repeats(said, "number-columns-repeated"))
            self._column_styles.append(said.get("default-cell-style-name", ""))
        elif name == "table" and self._cell is None:
            self._surveyed = self.found[said.get("name", "")] = Survey()
            self._row, self._column_ends, self._column_styles = 0, [], []

    def text(self, text: str) -> None:
        if not self._in_body:
            self._styles.text(text)
        elif self._text is not None and not self._in_comment:
            self._text = (self._text + text)[:_START_OF_TEXT]
            self._length += len(text)

    def end(self, tag: str) -> None:
        name = self.names[tag]
        if not self._in_body:
            self._styles.end(tag)
        elif name in _CELLS and self._cell is not None:
            self._end_cell(self._cell)
            self._cell = self._text = None
        elif name == "annotation":
            self._in_comment = False
        elif name == "table-row":
            if self._marks:
                self._surveyed.marks |= dict.fromkeys(range(self._row, self._row + self._rows), self._marks)
            self._row += self._rows

    def _end_cell(self, cell: Attributes) -> None:
        columns = range(self._column, self._column + _repeats(cell, "number-columns-repeated"))
        self._column = columns.stop
        if self._length or not cell.keys().isdisjoint(("value-type", "value", "formula")):
            self._surveyed.reach(self._row + self._rows - 1, columns[-1])
            self._surveyed.count_text(self._length, self._rows * (columns.stop - columns.start))
            self._marks |= {column: mark for column in columns if (mark := self._mark(cell, column))}

    def _mark(self, cell: Attributes, column: int) -> Mark | None:
        kind, text = cell.get("value-type"), (self._text or "").strip()
        if error_values.is_error(text):  # some programs store 0 beside it
            return text
        if kind == "error":
            return error_values.UNKNOWN
        if "formula" in cell and self._text is None and not any(key.endswith("value") for key in cell):
            return error_values.UNCALCULATED
        if kind == "percentage":
            return number_formats.scaling("0%")
        index = bisect_right(self._column_ends, column)
        of_column = self._column_styles[index] if index < len(self._column_styles) else ""
        return self._styles.format_of(cell.get("style-name", of_column))


def _repeats(attributes: Attributes, name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
