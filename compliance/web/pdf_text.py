"""A paragraph of plain text in a PDF, in time that grows only with its length.

ReportLab's own breaks all that is left into lines again on each page, and is slower still on a long word.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable


class Glyph(NamedTuple):
    font: str
    text: str  # a character, or the name of one that cannot be printed
    width: float


class Text(Flowable):
    canv: Any

    def __init__(self, glyphs: Sequence[Glyph], style: ParagraphStyle, address: str = "") -> None:
        super().__init__()
        self._address = address
        self.style = style
        self._glyphs = glyphs
        self._lines: list[Sequence[Glyph]] | None = None

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        """Every page has the same width, so the lines are worked out once."""
        if self._lines is None:
            self._lines = list(_lines(self._glyphs, width))
        self.width, self.height = width, len(self._lines) * self.style.leading
        return self.width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        """Neither part is a single line."""
        if self.wrap(width, height)[1] <= height:
            return [self]
        lines = self._lines or []
        first = min(int(height / self.style.leading), len(lines) - 2)
        return [self._part(lines[:first], width), self._part(lines[first:], width)] if first >= 2 else []

    def draw(self) -> None:
        style, font = self.style, self.style.fontName
        text = self.canv.beginText(0, self.height - style.fontSize)
        text.setFillColor("#1a56ad" if self._address else style.textColor)
        text.setFont(font, style.fontSize, style.leading)
        for line in self._lines or ():
            for wanted, run in groupby(line, attrgetter("font")):
                if wanted != font:
                    text.setFont(font := wanted, style.fontSize, style.leading)
                text.textOut("".join(glyph.text for glyph in run))
            text.textLine()
        self.canv.drawText(text)
        if self._address:
            self.canv.linkURL(self._address, (0, 0, self.width, self.height), relative=1)

    def _part(self, lines: list[Sequence[Glyph]], width: float) -> "Text":
        part = Text((), self.style, self._address)
        part._lines = lines
        part.wrap(width, 0)
        return part


def _lines(glyphs: Sequence[Glyph], width: float) -> Iterator[Sequence[Glyph]]:
    """Each ends at its last space, or in the middle of a word that is wider than a line."""
    start = 0
    while start < len(glyphs):
        end, space, used = start, start, 0.0
        while end < len(glyphs):
            if glyphs[end].text == " ":
                space = end
            used += glyphs[end].width
            if used > width and end > start:
                break
            end += 1
        at_space = end < len(glyphs) and space > start
        yield glyphs[start : space if at_space else end]
        start = space + 1 if at_space else end
