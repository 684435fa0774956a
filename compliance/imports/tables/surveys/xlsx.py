"""Excel's usual format, whose parts are XML."""

import posixpath
from array import array
from functools import lru_cache
from string import digits

from compliance.imports.tables import error_values, limits, number_formats
from compliance.imports.tables.number_formats import NumberFormat
from compliance.imports.tables.surveys.package import Attributes, Listener, Package
from compliance.imports.tables.surveys.survey import Mark, Survey


def survey(package: Package, book: str) -> dict[str, Survey]:
    """Survey each sheet of an xlsx workbook, by title. `book` names its main part."""
    folder = posixpath.dirname(book)
    parts = package.relations(book)
    package.parse(posixpath.join(folder, "sharedStrings.xml"), strings := _Strings())
    styles = (path for kind, path in parts.values() if kind == "styles")
    formats = _formats(package, next(styles, posixpath.join(folder, "styles.xml")))
    elements = package.elements(book, "sheet", "calcPr")
    # A program that cannot calculate writes 0 for every result, and asks Excel to work them out on opening.
    zeros_stand_in = any(each.get("fullCalcOnLoad") in ("1", "true") for _, each in elements)
    paths = {each.get("name", ""): parts[each["id"]][1] for _, each in elements if each.get("id") in parts}
    found = {path: Survey() for path in paths.values()}
    for path, surveyed in found.items():
        package.parse(path, _Cells(surveyed, strings.lengths, formats, zeros_stand_in))
    return {title: found[path] for title, path in paths.items()}


def _formats(package: Package, part: str) -> dict[str, NumberFormat | None]:
    """By the number of a cell's style."""
    codes = {str(number): code for number, code in number_formats.BUILT_IN.items()}
    formats: dict[str, NumberFormat | None] = {}
    within = ""
    for name, each in package.elements(part, "numFmts", "numFmt", "cellStyleXfs", "cellXfs", "xf", "dxfs"):
        if name not in ("numFmt", "xf"):
            within = name
        elif within == "numFmts":
            codes[each.get("numFmtId", "")] = each.get("formatCode", "")
        elif within == "cellXfs":
            formats[str(len(formats))] = number_formats.scaling(codes.get(each.get("numFmtId", ""), ""))
    return formats


class _Strings(Listener):
    def __init__(self) -> None:
        super().__init__()
        self.lengths = array("L")

    def start(self, tag: str, attributes: Attributes) -> None:
        if self.names[tag] == "si":
            self.lengths.append(0)

    def text(self, text: str) -> None:
        if self.lengths:
            self.lengths[-1] += len(text)


class _Cells(Listener):
    def __init__(
        self, surveyed: Survey, lengths: "array[int]", formats: dict[str, NumberFormat | None], zeros_stand_in: bool
    ) -> None:
        super().__init__()
        self._surveyed = surveyed
        self._lengths = lengths
        self._formats = formats
        self._zeros_stand_in = zeros_stand_in
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._has_formula = self._in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        match self.names[tag]:
            case "c":
                self._cell, self._value, self._has_formula = attributes, None, False
                if place := attributes.get("r"):
                    letters = place.rstrip(digits)
                    self._row, self._column = int(place[len(letters) :]) - 1, _column_index(letters)
                else:
                    self._column += 1
            case "v" | "is":
                self._value, self._in_value = "", True
            case "f":
                self._has_formula = True
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = f"{self._value}{text}"
            if len(self._value) > limits.CELL_CHARACTERS:
                self._surveyed.count_text(len(self._value))

    def end(self, tag: str) -> None:
        match self.names[tag]:
            case "v" | "is":
                self._in_value = False
            case "c" if self._value is not None or self._has_formula:
                kind, value = self._cell.get("t", "n"), (self._value or "").strip()
                shared = kind == "s" and value and int(value) < len(self._lengths)
                length = self._lengths[int(value)] if shared else 0
                self._surveyed.add(self._row, self._column, self._mark(kind, value), length)

    def _mark(self, kind: str, value: str) -> Mark | None:
        if kind == "e":
            return value if error_values.is_error(value) else error_values.UNKNOWN
        if self._has_formula:
            gives_empty_text = kind in ("str", "inlineStr") and self._value is not None
            if (not value and not gives_empty_text) or (self._zeros_stand_in and kind == "n" and value == "0"):
                return error_values.UNCALCULATED
        return self._formats.get(self._cell.get("s", "0"))


@lru_cache(1024)
def _column_index(letters: str) -> int:
    if not (letters.isalpha() and len(letters) <= 3):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1
