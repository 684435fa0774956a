"""Tidied text that remembers where each piece of it came from."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from compliance.extraction.suggesting.results import Place
from compliance.extraction.text import Page

GAP = "  "  # stands between cells, and never inside one
_PLAIN = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\u2192", "-") | {"\u2019": "'", "_": " "})
_RUN_TOGETHER = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[\d$])|(?<=\d,\d{3})(?=\d{1,2}\.\d)")
_LONGEST_CELL = 5000


def pattern(source: str) -> re.Pattern[str]:
    """A pattern that ignores case."""
    return re.compile(source, re.IGNORECASE)


def words(alternatives: str) -> re.Pattern[str]:
    """A pattern for any of these whole words or phrases. The spaces in a phrase may be missing, as OCR leaves them."""
    return pattern(rf"(?<![a-z])(?:{alternatives.replace(' ', '[ -]?')})(?![a-z])")


def blank(text: str, stretches: Iterable[tuple[int, int]]) -> str:
    """The text with these stretches struck through, so that nothing is read twice and no offset moves."""
    letters = list(text)
    for start, end in stretches:
        letters[start:end] = "~" * (end - start)
    return "".join(letters)


@dataclass(frozen=True)
class Cell:
    """One span, tidied."""

    text: str
    place: Place
    column: int | None = None
    by_ocr: bool = False
    wrapped: bool = False  # it carries on from the row above


Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Passage:
    """Cells that are read as one piece of text."""

    cells: Cells

    @cached_property
    def text(self) -> str:
        return "".join(_gap_before(cell) + cell.text for cell in self.cells).lstrip()

    @cached_property
    def _starts(self) -> list[int]:
        starts = [0]
        for cell, following in pairwise(self.cells):
            starts.append(starts[-1] + len(cell.text) + len(_gap_before(following)))
        return starts

    def place(self, offset: int = 0) -> Place:
        """Where the character at this offset was read."""
        return self.cells[bisect_right(self._starts, offset) - 1].place


def _gap_before(cell: Cell) -> str:
    return " " if cell.wrapped else GAP


def rows_of(page: Page, number: int) -> Iterator[Cells]:
    """A page's rows, without what is empty or struck out. A table drawn with bars is split at them."""
    for index, row in enumerate(page.rows):
        cells = []
        for span in row.spans:
            if span.struck_out:
                continue
            text = unicodedata.normalize("NFKC", span.text[:_LONGEST_CELL]).translate(_PLAIN)
            if page.by_ocr:
                text = _RUN_TOGETHER.sub(" ", text)
            pieces = (" ".join(piece.split()) for piece in text.split("|"))
            cells += [
                Cell(piece, Place(number, index, span.box), span.column, page.by_ocr) for piece in pieces if piece
            ]
        if cells:
            yield tuple(cells)
