"""The viewer: one part of a document, with its text, and with what was stated of it marked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest
from rest_framework import serializers

from audits.cases.models import Case
from compliance.evidence.api.previews import PlaceQuery
from compliance.evidence.models import Document
from compliance.evidence.readers.grids import letters
from compliance.evidence.readers.shown import PAGES, Link, Place, Table, neighbours
from compliance.evidence.services import previews, serving
from compliance.extraction.checking.documents import checks_of
from compliance.extraction.checking.marks import Marker, Piece
from compliance.extraction.checking.results import Check, Fact, Result
from compliance.extraction.checking.stated import values_of
from compliance.extraction.selectors import extraction_of
from compliance.extraction.text import Text
from compliance.web.views import user_of

ZOOMS = (100, 150, 200, 300)
LINES = 200  # of a text, at a time
_LISTED_LINES = 2  # of those that were stated; the checks of the rest are folded away


class _Query(serializers.Serializer[Any]):
    show = serializers.CharField(required=False, allow_blank=True)
    zoom = serializers.ChoiceField(ZOOMS, default=ZOOMS[0])
    plain = serializers.BooleanField(default=False)
    lines = serializers.IntegerField(min_value=1, max_value=10**6, default=1)


@dataclass(frozen=True)
class Cell:
    pieces: list[Piece]
    struck_out: bool = False


class Viewer:
    """What `cases/viewer.html` shows of a document that the user may open. Making one logs the reading.

    It opens at the price stated for `gas_day`, unless the address names a place or a check to `show`. `kept` are
    parameters of the page, which every link repeats. If `can_choose`, values are offered to the page's form.
    """

    def __init__(
        self,
        request: HttpRequest,
        case: Case,
        document: Document,
        *,
        gas_day: date | None = None,
        kept: dict[str, Any] | None = None,
        can_choose: bool = False,
    ) -> None:
        if not (query := _Query(data=request.GET)).is_valid():
            raise Http404("The document cannot be shown in that way.")
        self._asked, self._request = query.validated_data, request
        self.document, self.zoom = document, self._asked["zoom"]
        self._kept = {**(kept or {}), **({"zoom": self.zoom} if self.zoom != ZOOMS[0] else {})}
        self.extraction = extraction_of(document)
        self.text = self.extraction.text if self.extraction else Text()
        self.can_choose = can_choose and bool(self.text.pages)
        self.checks = checks_of(document, self.extraction)
        days = (n for n, line in enumerate(document.price_lines, 1) if gas_day and line.covers(gas_day))
        self._lines_for_day = list(days)
        place = PlaceQuery.place_on_page(request.GET)
        self.shown = self._check_to_show(opens_at_price=gas_day is not None and not place.query)
        self.place, self._part = self._place_of(self.shown) if self.shown else (place, int(self._asked["lines"]))
        # Only the reader knows whether a file has pages, and it ignores `page` if there are none.
        self._drawn = replace(self.place, page=self.place.page or (self.place.part - 1) * PAGES + 1)
        user = user_of(request)
        self.preview = previews.previews_of([document], of=case, by=user, place=self._drawn)[document]
        if not previews.tells(self.preview) and any(page.rows for page in self.text.pages):
            serving.log_reading("Previewed", [document], of=case, by=user)

    @property
    def listed(self) -> list[list[tuple[Check, str]]]:
        """The checks to list and those to fold away, each with its address if it has a spot to show."""
        first = [None, *(self._lines_for_day or range(1, _LISTED_LINES + 1))][: _LISTED_LINES + 1]
        linked = [(each, f"{self._address(show=each.key)}#spot" if each.spots else "") for each in self.checks]
        return [[pair for pair in linked if (pair[0].line in first) == is_first] for is_first in (True, False)]

    @property
    def folded_doubts(self) -> int:
        return sum(check.result != Result.FOUND for check, _ in self.listed[1])

    @property
    def not_checked(self) -> str:
        """Why nothing could be checked, if so."""
        return self.checks[0].cautions[0] if self.checks and not any(page.rows for page in self.text.pages) else ""

    @property
    def line_number(self) -> int:
        """Of the stated line that the page is about, from 0."""
        return (self.shown.line if self.shown and self.shown.line else next(iter(self._lines_for_day), 1)) - 1

    @property
    def address(self) -> str:
        """The start of a link to another place. It ends where a place's query begins."""
        return f"{self._address(show='', **({'plain': 'true'} if self._asked['plain'] else {}))}&"

    @property
    def is_at_start(self) -> bool:
        return not (self.place.attachment or self.place.sheet)

    @property
    def zooms(self) -> list[tuple[int, str]]:
        here = {name: value for name, value in self._request.GET.items() if name != "zoom"} | self._kept
        return [(zoom, f"?{urlencode(here | {'zoom': zoom})}#{'spot' if self.shown else 'viewer'}") for zoom in ZOOMS]

    @property
    def pager(self) -> dict[str, Any]:
        page, inside = self._drawn.page, Place(self.place.attachment)
        return {
            "page": page,
            "previous": page > 1 and replace(inside, page=page - 1).query,
            "next": page < self.preview.pages and replace(inside, page=page + 1).query,
            "fields": self._kept | {"show": ""} | ({"attachment": inside.attachment} if inside.attachment else {}),
        }

    @cached_property
    def picture(self) -> dict[str, Any]:
        """The page's picture, turned upright about its middle, and the text to lay over it."""
        marker, (width, height) = self._marker(self._drawn.page), self.preview.size
        turned = marker.page.turned if marker else 0
        across, down = (height, width) if turned % 180 else (width, height)
        spans, is_fixed = marker.laid_out(across, down) if marker else ([], False)
        turn = f"translate({across / 2} {down / 2}) rotate({turned}) translate({-width / 2} {-height / 2})"
        return {"box": f"0 0 {across} {down}", "turn": turn, "spans": spans, "is_fixed": is_fixed}

    @property
    def tables(self) -> Iterator[tuple[Table, list[tuple[int, list[list[Cell]]]]]]:
        """Each sheet with its rows. A cell keeps the preview's wording unless the text reads the same."""
        visible = [page.number for page in self.text.pages if page.attachment == self.place.attachment]
        numbers = [self.place.sheet] if self.place.sheet else visible
        for index, table in enumerate(self.preview.tables):
            marker = self._marker(numbers[index]) if index < len(numbers) else None
            read = _cells_of(marker, set(table.numbers)) if marker else {}
            rows = []
            for number, row in table.numbered:
                cells = zip(table.columns, row, strict=True)
                rows.append((number, [_cell(text, read.get((number, column), [])) for column, text in cells]))
            yield table, rows

    @cached_property
    def prose(self) -> dict[str, Any] | None:
        """A text as it was read, in paragraphs and tables. None if the preview's plain text is to be shown."""
        marker = self._marker(0) if self.preview.text is not None else None
        if not marker or not marker.page.rows or self._asked["plain"] or self.place.part > 1:
            return None
        rows, start = marker.page.rows, (self._part - 1) * LINES
        if not (shown := range(len(rows))[start : start + LINES]):
            raise Http404("The document has no such part.")
        blocks, keys, paragraph = [], [], 0
        for index in shown:
            paragraph += index > 0 and rows[index].number > rows[index - 1].number + 1
            spans = rows[index].spans
            keys.append((not rows[index].number, len(spans) > 1 and spans[0].column is not None, paragraph))
        for (is_header, is_table, _), run in groupby(shown, lambda index: keys[index - start]):
            blocks.append((is_header, is_table, [_row(marker, index, is_table) for index in run]))
        inside = Place(self.place.attachment).query
        moves = neighbours(Place(part=self._part), "lines", follows=shown.stop < len(rows))
        more = [Link(move.label, f"{inside}&{move.query.replace('part', 'lines')}".strip("&")) for move in moves]
        notes = self.preview.notes[1:] if self.preview.more else self.preview.notes  # the first names its own part
        if moves:
            notes = [f"These are lines {shown.start + 1:,} to {shown.stop:,} of {len(rows):,}.", *notes]
        return {"blocks": blocks, "notes": notes, "more": more, "plain": f"{inside}&plain=true".lstrip("&")}

    def _address(self, **more: str) -> str:
        return f"?{urlencode(self._kept | more)}"

    def _check_to_show(self, *, opens_at_price: bool) -> Check | None:
        placed = [check for check in self.checks if check.spots]
        if "show" in self._asked or not opens_at_price:
            return next((check for check in placed if check.key == self._asked.get("show")), None)
        lines = self._lines_for_day or [1]
        return next((check for check in placed if check.fact == Fact.PRICE and check.line in lines), None)

    def _place_of(self, check: Check) -> tuple[Place, int]:
        """Where a check's spot is in the file, and in which run of lines if it is in a text."""
        spot = check.spots[0]
        page = self.text.pages[spot.page]
        row = page.rows[spot.row]
        if (span := row.spans[spot.span]).box:
            return Place(page.attachment, page=page.number), 1
        if page.number and span.column is not None:
            return Place(page.attachment, page.number, row=row.number, column=span.column + 1), 1
        return Place(page.attachment), spot.row // LINES + 1

    def _marker(self, number: int) -> Marker | None:
        for index, page in enumerate(self.text.pages):
            if self.extraction and (page.attachment, page.number) == (self.place.attachment, number):
                values = values_of(self.text, self.extraction.suggested, self.document.dated)
                return Marker(page, index, self.checks, self.shown, values if self.can_choose else None)
        return None


def _row(marker: Marker, index: int, is_table: bool) -> list[list[Cell]]:
    """A table's row has a list of spans for each column, and any other row has one list."""
    spans = marker.page.rows[index].spans
    cells: list[list[Cell]] = [[] for _ in range((spans[-1].column or 0) + 1 if is_table else 1)]
    for number, span in enumerate(spans):
        cells[(span.column or 0) if is_table else 0].append(Cell(marker.pieces(index, number), span.struck_out))
    return cells


def _cells_of(marker: Marker, numbers: set[int]) -> dict[tuple[int, str], list[Piece]]:
    found: dict[tuple[int, str], list[Piece]] = {}
    for index, row in enumerate(marker.page.rows):
        for number, span in enumerate(row.spans if row.number in numbers else ()):
            found.setdefault((row.number, letters((span.column or 0) + 1)), []).extend(marker.pieces(index, number))
    return found


def _cell(text: str, read: list[Piece]) -> list[Cell]:
    """A date, say, is read as 2025-11-18 however it is displayed, so its whole cell is marked."""
    if "".join(piece.text for piece in read) == text:
        return [Cell(read)]
    best = max(read, key=lambda piece: (piece.is_anchor, piece.is_marked, piece.kind != ""), default=Piece(""))
    return [Cell([replace(best, text=text)])]
