"""Checks a document's stated date, prices and gas days against its text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from compliance.evidence.lines import PriceLine
from compliance.extraction.checking.results import Check, Fact, Result, Spot
from compliance.extraction.checking.values import Price, Values
from compliance.extraction.suggesting.periods import Precision
from compliance.extraction.suggesting.results import Place, Suggestion
from compliance.extraction.text import Span, Text
from rules import words

_BY_OCR = "It was read by OCR."
_MISSED_BY_OCR = "Some of the text was read by OCR, which may have missed it."
Days = tuple[date, date]


def unchecked(dated: date | None, lines: Sequence[PriceLine], why: str) -> list[Check]:
    """Return the checks of a document that has no text to look in."""
    stated: list[tuple[Fact, int | None, str]] = [(Fact.DATED, None, words.day(dated))] if dated else []
    for number, line in enumerate(lines, 1):
        stated += [(Fact.PRICE, number, words.money(line.price))] if line.price is not None else []
        stated += [(Fact.GAS_DAYS, number, line.days)] if line.gas_day else []
    return [Check(fact, line, Result.UNKNOWN, f"{said} is not checked", (why,)) for fact, line, said in stated]


def check(dated: date | None, lines: Sequence[PriceLine], text: Text, suggested: Suggestion) -> list[Check]:
    """Look for the date, and for each line's price and gas days, by value and however they are written."""
    if not any(page.rows for page in text.pages):
        return unchecked(dated, lines, f"The document has no text. {text.problem}".strip())
    search = _Search(text, suggested, dated, lines)
    checks = [search.dated(dated)] if dated else []
    for number, line in enumerate(lines, 1):
        price = None if line.price is None else search.price(number, line, line.price)
        checks += [price] if price else []
        if line.gas_day and line.last_gas_day:
            near = price.spots[0] if price and price.spots else None
            checks.append(search.gas_days(number, line, (line.gas_day, line.last_gas_day), near))
    return checks


def values_of(text: Text, suggested: Suggestion, stated: date | None) -> Values:
    """Return a document's values, counted from the date that it seems to bear, or else from the one stated."""
    return Values(text, suggested.dated.day if suggested.dated else stated)


class _Search:
    def __init__(self, text: Text, suggested: Suggestion, dated: date | None, lines: Sequence[PriceLine]) -> None:
        self._text, self._suggested, self._lines = text, suggested, lines
        self._values = values_of(text, suggested, dated)
        self._days_on: dict[int, dict[Days, list[tuple[Spot, Precision]]]] = {}

    def dated(self, day: date) -> Check:
        said, seems = words.day(day), self._suggested.dated
        if seems and seems.day == day:  # it may be written in another zone, and so as another day
            spots = self._at(seems.place, (day, day)) or [self._whole(seems.place)]
            return self._found(Fact.DATED, None, said, spots[:1])
        cautions = [f"The document seems to be dated {words.day(seems.day)}."] if seems else []
        named = (each for page in range(len(self._text.pages)) for each in self._days(page).get((day, day), ()))
        if spots := self._first_standing([spot] for spot, precision in named if precision == Precision.DATE):
            return self._found(Fact.DATED, None, said, spots, cautions)
        return self._missing(Fact.DATED, None, said, cautions)

    def price(self, number: int, line: PriceLine, price: Decimal) -> Check:
        said, written = words.money(price), self._prices.get(price, [])
        spots = [spot for spot, each in written if price in each.readings]
        seems = [each for each in self._suggested.lines if each.price == price]
        seems.sort(key=lambda each: not (line.gas_day and each.days.first <= line.gas_day <= each.days.last))
        if seems:
            place = seems[0].place
            spots = [spot for spot, _ in written if _is_in(spot, place)] or [self._whole(place)]
            spot = min(spots, key=lambda spot: (self._is_struck(spot), self._span(spot).box != place.box))
            return self._found(Fact.PRICE, number, said, [spot])
        cautions = self._other_prices(line)
        if spots:
            spot = min(spots, key=self._is_struck)
            doubts = (c.reason for c in self._suggested.candidates if c.value == price and _is_in(spot, c.place))
            return self._found(Fact.PRICE, number, said, [spot], [*dict.fromkeys(doubts), *cautions])
        if not written:
            return self._missing(Fact.PRICE, number, said, cautions)
        spot, near = written[0]
        worth = f"which is {words.money(near.readings[0])}/MMBtu" if near.readings else "which is not converted"
        other = f"“{self._written(spot)}” is {_on(self._label(spot))}, but in another unit, {worth}."
        missing = self._missing(Fact.PRICE, number, said, [other, *cautions])
        return replace(missing, spots=(spot,), where=self._label(spot), written=self._written(spot))

    def gas_days(self, number: int, line: PriceLine, days: Days, near: Spot | None) -> Check:
        seems = [each.days for each in self._suggested.lines if line.price in (None, each.price)]
        for each in seems:
            if each.first <= days[0] and days[1] <= each.last:
                run = (each.first, each.last)
                spots = self._at(each.place, run)[:1] or self._ends(each.place.page, run, each.place.row)
                return self._found(Fact.GAS_DAYS, number, line.days, spots or [self._whole(each.place)])
        cautions = []
        if seems and line.price is not None:
            cautions = [f"The price seems to be for {PriceLine(seems[0].first, seems[0].last).days}."]
        pages = sorted(range(len(self._text.pages)), key=lambda page: abs(page - near.page) if near else page)
        found = (self._run(page, days, near.row if near and near.page == page else 0) for page in pages)
        if spots := self._first_standing(found):
            return self._found(Fact.GAS_DAYS, number, line.days, spots, cautions)
        return self._missing(Fact.GAS_DAYS, number, line.days, cautions)

    def _first_standing(self, found: Iterable[list[Spot]]) -> list[Spot]:
        """The first that is not struck out, or else the first. No later page is searched."""
        struck: list[Spot] = []
        for spots in filter(None, found):
            if not any(map(self._is_struck, spots)):
                return spots
            struck = struck or spots
        return struck

    def _other_prices(self, line: PriceLine) -> list[str]:
        day = line.gas_day
        others = {each.price for each in self._suggested.lines if day and each.days.first <= day <= each.days.last}
        listed = " and ".join(map(words.money, sorted(others)[:3]))
        return [f"For that gas day, the document seems to give {listed}."] if others else []

    @cached_property
    def _prices(self) -> dict[Decimal, list[tuple[Spot, Price]]]:
        """Where each stated price is written, in any unit. Only spans that hold its digits are read closely."""
        stated = (line.price for line in self._lines if line.price is not None)
        digits = re.compile("|".join({f"{abs(price):f}".replace(".", "").strip("0") or "0" for price in stated}))
        found: dict[Decimal, list[tuple[Spot, Price]]] = {}
        for index, page in enumerate(self._text.pages):
            for row, column, span in self._spans(index):
                if digits.search(span.text.replace(".", "").replace(",", "")):
                    for each in self._values.prices(span, page):
                        for price in {each.number, *each.readings}:
                            found.setdefault(price, []).append((Spot(index, row, column, each.start, each.end), each))
        return found

    def _days(self, page: int) -> dict[Days, list[tuple[Spot, Precision]]]:
        """Where each day or run of days is named on a page."""
        if page not in self._days_on:
            found = self._days_on[page] = {}
            for row, column, span in self._spans(page):
                for offset, each in self._values.periods(span):
                    if each.days:
                        spot = Spot(page, row, column, offset + each.start, offset + each.end)
                        found.setdefault(each.days, []).append((spot, each.precision))
        return self._days_on[page]

    def _at(self, place: Place, days: Days) -> list[Spot]:
        return [spot for spot, _ in self._days(place.page).get(days, ()) if _is_in(spot, place)]

    def _run(self, page: int, days: Days, row: int) -> list[Spot]:
        """The days as one run, as two ends, or within a longer run. A month's name holds no particular day."""
        named = self._days(page)
        if days in named:
            return self._nearest([spot for spot, _ in named[days]], row)
        longer = (run for run in named if run[0] <= days[0] and days[1] <= run[1])
        within = [spot for run in longer for spot, precision in named[run] if precision != Precision.MONTH]
        return self._ends(page, days, row) or self._nearest(within, row)

    def _ends(self, page: int, days: Days, row: int) -> list[Spot]:
        named = self._days(page)
        ends = [self._nearest([spot for spot, _ in named.get((day, day), ())], row) for day in dict.fromkeys(days)]
        return [end[0] for end in ends] if all(ends) else []

    def _nearest(self, spots: list[Spot], row: int) -> list[Spot]:
        return [min(spots, key=lambda spot: (self._is_struck(spot), abs(spot.row - row)))] if spots else []

    def _whole(self, place: Place) -> Spot:
        spans = self._text.pages[place.page].rows[place.row].spans
        column = min(range(len(spans)), key=lambda n: (spans[n].box != place.box, not re.search(r"\d", spans[n].text)))
        return Spot(place.page, place.row, column, 0, len(spans[column].text))

    def _found(self, fact: Fact, line: int | None, said: str, spots: list[Spot], cautions: Sequence[str] = ()) -> Check:
        page, is_struck = self._text.pages[spots[0].page], any(map(self._is_struck, spots))
        return Check(
            fact,
            line,
            Result.STRUCK_OUT if is_struck else Result.FOUND,
            f"{said} is {_on(page.label)}{', but only struck out' if is_struck else ''}",
            (*cautions, *[_BY_OCR] * page.by_ocr),
            tuple(spots),
            page.label,
            " … ".join(map(self._written, spots)),
            page.by_ocr,
        )

    def _missing(self, fact: Fact, line: int | None, said: str, cautions: Sequence[str]) -> Check:
        by_ocr = any(page.by_ocr for page in self._text.pages)
        cautions = (*cautions, *[_MISSED_BY_OCR] * by_ocr)
        if problem := self._text.problem:
            says = f"{said} is not in the part that was read"
            return Check(fact, line, Result.UNKNOWN, says, (problem, *cautions), by_ocr=by_ocr)
        return Check(fact, line, Result.NOT_FOUND, f"{said} is not found", cautions, by_ocr=by_ocr)

    def _spans(self, page: int) -> Iterator[tuple[int, int, Span]]:
        for number, row in enumerate(self._text.pages[page].rows):
            yield from ((number, column, span) for column, span in enumerate(row.spans))

    def _span(self, spot: Spot) -> Span:
        return self._text.pages[spot.page].rows[spot.row].spans[spot.span]

    def _is_struck(self, spot: Spot) -> bool:
        return self._span(spot).struck_out

    def _label(self, spot: Spot) -> str:
        return self._text.pages[spot.page].label

    def _written(self, spot: Spot) -> str:
        return self._span(spot).text[spot.start : spot.end][:80]


def _is_in(spot: Spot, place: Place) -> bool:
    return (spot.page, spot.row) == (place.page, place.row)


def _on(label: str) -> str:
    if label in ("text", "message", "table"):
        return f"in the {label}"
    return f"on {label}" if re.fullmatch(r"page \d+|sheet .*", label) else f"in {label}"
