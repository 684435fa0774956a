"""The prices, days and times that are written in a piece of text, with the characters that each takes up."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property

from compliance.extraction.suggesting.dates import TIME, find_dates, find_time
from compliance.extraction.suggesting.dating import reckon
from compliance.extraction.suggesting.passages import blank, pattern
from compliance.extraction.suggesting.periods import Period, Precision, Reckoning, find_periods
from compliance.extraction.suggesting.prices import Figure, Unit, find_figures, per_mmbtu, unit_per, usual_unit
from compliance.extraction.text import Page, Span, Text
from rules.dates.pacific import PACIFIC

LONGEST = 5_000  # characters that are searched at once, since a pattern may be slow on more
_SAMPLE = 50_000  # characters, from which the units and the order of day and month are told

# Each change keeps a text's length, so that an offset in the tidied text holds in the text as it is shown.
_PLAIN = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\u2192", "-") | {"\u2019": "'", "_": " "})
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d{1,3}),(\d{1,2}|\d{4})(?!\d|[.,]\d)")
_SEPARATOR = re.compile(r"(?:(?<!\d),|,(?!\d{3}\.))(?=-?\d+\.\d)")
_RUN_TOGETHER = re.compile(r"(?<=[a-z])[a-z](?=\d+\.\d)")
_MAY_NAME_DAYS = pattern(
    r"\d[-/]\d|\d\.\d\d?\.\d|^\d{8}$|\d(?:st|nd|rd|th)|\b(?:gd|nd|id)|day|tom|tmr?w|wk|week|w/e"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun"
)
_NAMES_CENTS = pattern(r"(?:cents|¢|\bc)\s?(?:/|per)")


@dataclass(frozen=True)
class Price:
    """`readings` are what it may be in $/MMBtu: none if it cannot be converted, several if its unit is in doubt."""

    start: int
    end: int
    number: Decimal
    readings: tuple[Decimal, ...]


@dataclass(frozen=True)
class Value:
    """Something written that could fill a fact. A price is in $/MMBtu, and a time is Pacific."""

    start: int
    end: int
    value: Decimal | date | time


class Values:
    """Reads values as one document writes them. "Next day" and a missing year count from `today`."""

    def __init__(self, text: Text, today: date | None) -> None:
        self._text, self._today = text, today
        self._periods: dict[str, list[Period]] = {}

    def prices(self, span: Span, page: Page) -> Iterator[Price]:
        """Yield the numbers that may be prices. A whole number counts only with a currency, a unit or its own cell."""
        for offset, part in _parts(span.text):
            part = blank(part, ((each.start, each.end) for each in find_dates(part)))
            part = _SEPARATOR.sub(" ", _DECIMAL_COMMA.sub(r"\1.\2", part))
            for figure in find_figures(_RUN_TOGETHER.sub(" ", part) if page.by_ocr else part):
                is_cell = span.column is not None and figure.end - figure.start == len(span.text)
                if figure.decimals or figure.marked or is_cell:
                    yield Price(offset + figure.start, offset + figure.end, figure.number, self._readings(figure))

    def periods(self, span: Span) -> Iterator[tuple[int, Period]]:
        """Yield each day or run of days that is named, with the offset that its own offsets count from."""
        for offset, part in _parts(span.text):
            if part not in self._periods:
                self._periods[part] = find_periods(part, self._reckoning) if _MAY_NAME_DAYS.search(part) else []
            yield from ((offset, period) for period in self._periods[part])

    def to_choose(self, span: Span, page: Page) -> list[Value]:
        """Return the values that have one meaning. A run of days gives its first and its last."""
        found = [Value(p.start, p.end, p.readings[0]) for p in self.prices(span, page) if len(p.readings) == 1]
        day = self._today
        for offset, period in self.periods(span):
            if period.days and period.precision != Precision.MONTH:
                (day, last), start, end = period.days, offset + period.start, offset + period.end
                middle = end if day == last else span.text.rfind(" ", start, (start + end) // 2 + 2) + 1
                middle = middle if middle > start else (start + end) // 2
                found += [Value(start, middle, day), *[Value(middle, end, last)] * (day != last)]
        for match in TIME.finditer(span.text[:LONGEST]):
            if day and (clock := find_time(match[0], day)):
                local = datetime.combine(day, clock).astimezone(PACIFIC).time() if clock.tzinfo else clock
                found.append(Value(*match.span(), local.replace(second=0)))
        return sorted(found, key=lambda value: value.start)

    def _readings(self, figure: Figure) -> tuple[Decimal, ...]:
        units = [(figure.unit, "")] if figure.unit else self._units
        return tuple({per_mmbtu(figure, unit, label): None for unit, label in units if unit != Unit.UNCONVERTED})

    @cached_property
    def _sample(self) -> str:
        return self._text.plain[:_SAMPLE].translate(_PLAIN)

    @cached_property
    def _reckoning(self) -> Reckoning:
        own = reckon(self._sample)
        return Reckoning(self._today, own.near, own.day_first)

    @cached_property
    def _units(self) -> list[tuple[Unit, str]]:
        """The units that a bare number may be in: those that labels and other prices name, each with its label."""
        named: dict[tuple[Unit, bool], str] = {}
        for label in dict.fromkeys(re.split(r"\n|  ", self._sample)):
            if (unit := unit_per(label[:LONGEST])) and unit != Unit.NOT_GAS:
                named.setdefault((unit, bool(_NAMES_CENTS.search(label))), label)
        usual = Unit.THERM if usual_unit(self._sample) == Unit.THERM else Unit.MMBTU
        return [(unit, label) for (unit, _), label in named.items()] or [(usual, "")]


def _parts(text: str) -> Iterator[tuple[int, str]]:
    """A long text is cut at spaces, so that no figure is split."""
    start = 0
    while start < len(text):
        end = start + LONGEST
        if end < len(text):
            end = text.rfind(" ", start, end) + 1 or end
        yield start, text[start:end].translate(_PLAIN)
        start = end
