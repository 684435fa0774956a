"""Cuts a pack's text after each line that has a fault or a conflict."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from django.forms import BoundField

from audits.amendments.services.draft_report import Clash
from rules.amending.faults import Fault

# A conflict, with its line if it has one, and the field that settles it.
Choice = tuple[int | None, Clash, BoundField]
_FEWEST_ROWS, _WIDEST = 20, 400


@dataclass(frozen=True)
class Piece:
    """Some lines, and what is to be said of the last."""

    first: int
    last: int
    text: str
    rows: int
    columns: int
    faults: list[Fault]
    clashes: list[Choice]

    @property
    def numbers(self) -> str:
        return "\n".join(map(str, range(self.first, self.last + 1)))


def pieces(text: str, faults: Sequence[Fault], clashes: Sequence[Choice]) -> list[Piece]:
    """Return pieces that give the text again when joined by line breaks. A conflict with no line comes last."""
    lines = re.split("\r\n?|\n", text)
    end, columns = len(lines), min(max(100, *map(len, lines)) + 2, _WIDEST)
    cuts = {end, *(min(each.line, end) for each in faults if each.line), *(line or end for line, _, _ in clashes)}
    found, first = [], 1
    for last in sorted(cuts):
        rows = max(last - first + 1, _FEWEST_ROWS if len(cuts) == 1 else 1)
        own = [each for each in faults if each.line and min(each.line, end) == last]
        choices = [each for each in clashes if (each[0] or end) == last]
        found.append(Piece(first, last, "\n".join(lines[first - 1 : last]), rows, columns, own, choices))
        first = last + 1
    return found
