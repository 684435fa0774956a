"""Gathers words that are scattered over a page into spans and rows."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from compliance.extraction.text import Box, Row, Span

# As parts of the height of the text.
_WIDE_GAP = 0.7  # more than one space of a typewriter's font
_NO_GAP = 0.1
_SAME_ROW = 0.5


@dataclass(frozen=True)
class Piece:
    """A word, or a whole span if it is `apart`. Its box is in the page's own units, from the top left."""

    text: str
    box: Box
    height: float  # of the text, which is less than the box's if the page is skewed
    struck: bool = False
    apart: bool = False

    @property
    def centre(self) -> tuple[float, float]:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2


@dataclass
class Drawn:
    """What was found on a page or a picture, once it was turned upright."""

    pieces: list[Piece] = field(default_factory=list)
    size: tuple[float, float] = (1, 1)
    aslant: list[Piece] = field(default_factory=list)  # watermarks and notes up a margin, which belong to no row
    skew: float = 0  # radians by which the rows run downhill
    turned: int = 0
    by_ocr: bool = False
    lacks_ocr: bool = False  # it has a picture that could not be read

    def rows(self) -> Iterator[Row]:
        for line in (*self._lines(), *([piece] for piece in self.aslant)):
            yield Row(tuple(map(self._span, _runs(sorted(line, key=lambda piece: piece.box[0])))))

    def _lines(self) -> list[list[Piece]]:
        lines: list[list[Piece]] = []
        depths = heights = 0.0  # sums over the last line
        for piece in sorted(self.pieces, key=self._depth):
            depth, count = self._depth(piece), len(lines[-1]) if lines else 0
            if not count or depth - depths / count > _SAME_ROW * min(piece.height, heights / count):
                lines.append([])
                depths = heights = 0
            lines[-1].append(piece)
            depths, heights = depths + depth, heights + piece.height
        return lines

    def _depth(self, piece: Piece) -> float:
        across, down = piece.centre
        return down * math.cos(self.skew) - across * math.sin(self.skew)

    def _span(self, run: list[Piece]) -> Span:
        text = run[0].text
        for before, piece in pairwise(run):
            text += " " * (abs(piece.box[0] - before.box[2]) > _NO_GAP * piece.height) + piece.text
        edges = zip(around(piece.box for piece in run), self.size * 2, strict=True)
        left, top, right, bottom = (round(min(max(edge / side, 0), 1), 4) for edge, side in edges)
        return Span(text, (left, top, right, bottom), struck_out=run[0].struck)


def around(boxes: Iterable[Box]) -> Box:
    """Return the least box that holds all of these."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def holds(box: Box, point: tuple[float, float]) -> bool:
    """Tell whether a point is in a box."""
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def _runs(line: list[Piece]) -> Iterator[list[Piece]]:
    run = line[:1]
    for piece in line[1:]:
        last = run[-1]
        is_far = piece.box[0] - last.box[2] > _WIDE_GAP * min(piece.height, last.height)
        if is_far or piece.apart or last.apart or piece.struck != last.struck:
            yield run
            run = []
        run.append(piece)
    yield run
