"""What a survey finds on one sheet. Rows and columns count from 0."""

from dataclasses import dataclass, field

from compliance.imports.tables import limits
from compliance.imports.tables.number_formats import NumberFormat
from compliance.imports.tables.report import Unreadable

Mark = str | NumberFormat  # an error value, or the format that scales a number

DAMAGED = "this is a damaged workbook, or another kind of document. Save it as xlsx or CSV."
LOCKED = "the workbook is protected by a password. Save a copy without one."
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
# By their codes in both of Excel's binary formats.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass(slots=True)
class Survey:
    marks: dict[int, dict[int, Mark]] = field(default_factory=dict)  # by row, then column
    height: int = 0
    width: int = 0
    characters: int = 0

    def add(self, row: int, column: int, mark: Mark | None = None, characters: int = 0) -> None:
        """Count a filled cell, and refuse the workbook as soon as the sheet is too large."""
        if row >= self.height or column >= self.width:
            self.reach(row, column)
        if characters:
            self.count_text(characters)
        if mark:
            self.marks.setdefault(row, {})[column] = mark

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height * self.width > limits.SHEET_CELLS:
            raise Unreadable(
                f"a sheet spans at least {self.height:,} rows and {self.width:,} columns, over the limit of "
                f"{limits.SHEET_CELLS:,} cells. Delete stray cells far from the table, or save it as CSV."
            )

    def count_text(self, characters: int, cells: int = 1) -> None:
        if characters > limits.CELL_CHARACTERS:
            raise Unreadable(
                f"a cell holds {characters:,} characters, over the limit of {limits.CELL_CHARACTERS:,}. Shorten it."
            )
        self.characters += characters * cells
        if self.characters > limits.SHEET_CHARACTERS:
            raise Unreadable(f"a sheet holds over {limits.SHEET_CHARACTERS:,} characters of text. Split it.")
