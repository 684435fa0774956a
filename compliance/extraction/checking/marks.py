"""Cuts text into pieces, so that a page can highlight what was checked and offer values to choose."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time
from itertools import pairwise
from statistics import pstdev

from compliance.extraction.checking.results import Check
from compliance.extraction.checking.values import Value, Values
from compliance.extraction.text import Page, Span
from rules import words

# Letters' widths in a common proportional font, as parts of its size. The text has a box for a span, not for a word.
_WIDTHS = {" .,:;!/|'ftI[]": 0.28, "ijl": 0.22, "r()-": 0.33, "cksvxyzJ": 0.5, "mwMW%@": 0.85}
_WIDTH = {letter: width for letters, width in _WIDTHS.items() for letter in letters}
_FEWEST_TO_COMPARE = 3


@dataclass(frozen=True)
class Piece:
    """`is_shown` marks the check that was asked for, and `is_anchor` the one piece that the browser scrolls to."""

    text: str
    start: int = 0
    is_marked: bool = False
    is_shown: bool = False
    is_anchor: bool = False
    kind: str = ""  # of the value that it offers: price, date or time
    value: str = ""
    label: str = ""


@dataclass(frozen=True)
class Rectangle:
    x: int
    y: int
    width: int
    height: int


@dataclass(frozen=True)
class Laid:
    """A span over its place in a picture, in pixels, with a rectangle for each piece that is marked or offered."""

    at: Rectangle
    size: int
    baseline: int
    pieces: list[Piece]
    boxes: list[tuple[Piece, Rectangle]]


class Marker:
    """Marks one page of the text. With no `values`, it offers nothing to choose."""

    def __init__(self, page: Page, index: int, checks: Iterable[Check], shown: Check | None, values: Values | None):
        self.page, self._values = page, values
        self._marks: dict[tuple[int, int], list[range]] = {}
        for spot in (spot for check in checks for spot in check.spots if spot.page == index):
            self._marks.setdefault((spot.row, spot.span), []).append(range(spot.start, spot.end))
        self._shown = [spot for spot in (shown.spots if shown else ()) if spot.page == index]

    def pieces(self, row: int, column: int) -> list[Piece]:
        """Cut the span at these indexes wherever a mark or a value starts or ends."""
        span, marks = self.page.rows[row].spans[column], self._marks.get((row, column), [])
        shown = [spot for spot in self._shown if (spot.row, spot.span) == (row, column)]
        values = self._values.to_choose(span, self.page) if self._values and not span.struck_out else []
        edges = {0, len(span.text), *(edge for mark in marks for edge in (mark.start, mark.stop))}
        edges |= {edge for value in values for edge in (value.start, value.end)}
        return [
            Piece(
                span.text[start:end],
                start,
                any(start in mark for mark in marks),
                any(spot.start <= start < spot.end for spot in shown),
                any(spot == self._shown[0] and spot.start == start for spot in shown),
                *_offer(next((value for value in values if value.start <= start < value.end), None)),
            )
            for start, end in pairwise(sorted(edges))
        ]

    def laid_out(self, width: int, height: int) -> tuple[list[Laid], bool]:
        """Lay the spans over the upright page, and tell whether its letters are all of one width."""
        boxed = [
            (number, column, span, _pixels(span.box, width, height))
            for number, row in enumerate(self.page.rows)
            for column, span in enumerate(row.spans)
            if span.box
        ]
        is_fixed = _is_fixed_width([(span, at) for _, _, span, at in boxed])
        laid = []
        for number, column, span, at in boxed:
            pieces, unit = self.pieces(number, column), at.width / _length(span.text, is_fixed)
            size = max(1, round(min(at.height * 0.9, unit * 1.2)))  # a skewed line's box is taller than its letters
            margin, boxes = size / 5, []
            for piece in (piece for piece in pieces if piece.is_marked or piece.kind):
                left = at.x + unit * _length(span.text[: piece.start], is_fixed) - margin
                across = unit * _length(piece.text, is_fixed) + 2 * margin
                boxes.append((piece, Rectangle(round(left), at.y - 2, round(across), at.height + 4)))
            laid.append(Laid(at, size, round(at.y + at.height / 2 + size / 3), pieces, boxes))
        return laid, is_fixed


def _offer(found: Value | None) -> tuple[str, str, str]:
    match found.value if found else None:
        case None:
            return "", "", ""
        case date() as day:
            return "date", day.isoformat(), words.day(day)
        case time() as clock:
            return "time", f"{clock:%H:%M}", f"{clock:%H:%M} Pacific"
        case price:
            return "price", f"{price:f}", f"{words.money(price)}/MMBtu"


def _pixels(box: Sequence[float], width: int, height: int) -> Rectangle:
    left, top, right, bottom = (round(edge * side) for edge, side in zip(box, (width, height) * 2, strict=True))
    return Rectangle(left, top, max(1, right - left), max(1, bottom - top))


def _length(text: str, is_fixed: bool) -> float:
    if is_fixed:
        return 0.6 * len(text)
    return sum(_WIDTH.get(letter, 0.7 if letter.isupper() else 0.556) for letter in text)


def _is_fixed_width(spans: list[tuple[Span, Rectangle]]) -> bool:
    """Whether a typewriter's font explains the spans' widths better than a proportional one."""
    if len(spans) < _FEWEST_TO_COMPARE:
        return False

    def spread(is_fixed: bool) -> float:
        sizes = sorted(at.width / _length(span.text, is_fixed) for span, at in spans)
        usual = sizes[len(sizes) // 2]
        return pstdev(max(0.9, min(size / usual, 1.1)) for size in sizes)  # headings must not swamp it

    return spread(True) < spread(False)
