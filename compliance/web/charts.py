"""The geometry of charts. The templates in parts/ draw them as SVG, each with a table of the same figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, groupby
from math import ceil, floor
from typing import Any

from rules import words

WIDTH, HEIGHT = 760, 280
_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 30, 14, 30
_TICKS = 5
_DATE_LABELS = 6


@dataclass(frozen=True)
class Bar:
    start: float
    size: float
    tone: str = ""


@dataclass(frozen=True)
class Scale:
    """Lays the days, instants or amounts from `first` to `last` along the places from `start` to `end`."""

    first: Any
    last: Any
    start: float = 0
    end: float = 100

    def at(self, value: Any) -> float:
        """Return a value's place."""
        return round(self.start + float((value - self.first) / (self.last - self.first)) * (self.end - self.start), 2)

    def bar(self, first: Any, last: Any, tone: str = "", *, least: float) -> Bar:
        """Return the bar between two values. It is at least `least` long, so that it can be seen."""
        return Bar(self.at(first), max(round(self.at(last) - self.at(first), 2), least), tone)


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    text: str = ""
    tone: str = ""


@dataclass(frozen=True)
class DayChart:
    lines: dict[str, list[str]]  # each name's runs of points; a day with no figure breaks the line
    dots: list[Mark]
    levels: list[Mark]
    days: list[Mark]
    width = WIDTH
    height = HEIGHT
    left = _LEFT
    right = WIDTH - _RIGHT


def ticks(lowest: Decimal, highest: Decimal) -> list[Decimal]:
    """Round numbers that span the range."""
    rough = (highest - lowest) / _TICKS or max(abs(highest) / _TICKS, Decimal(1))
    step = next(size for factor in (1, 2, 5, 10) if (size := Decimal(factor).scaleb(rough.adjusted())) >= rough)
    first = floor(lowest / step)
    return [step * index for index in range(first, max(ceil(highest / step), first + 1) + 1)]


def day_chart(
    days: Sequence[date],
    lines: Mapping[str, Sequence[Decimal | None]],
    dots: Sequence[tuple[date, Decimal, str, str]],
) -> DayChart:
    """Dollar amounts over consecutive days. A dot is a day, an amount, its text and its tone."""
    amounts = [value for line in lines.values() for value in line if value is not None] + [dot[1] for dot in dots]
    levels = ticks(min(Decimal(0), *amounts), max(amounts))
    x = Scale(days[0], max(days[-1], days[0] + timedelta(days=1)), _LEFT, WIDTH - _RIGHT).at
    y = Scale(levels[0], levels[-1], HEIGHT - _BOTTOM, _TOP).at

    def runs(line: Sequence[Decimal | None]) -> list[str]:
        points = ("" if value is None else f"{x(day)},{y(value)}" for day, value in zip(days, line, strict=True))
        return [" ".join(run) for known, run in groupby(points, bool) if known]

    return DayChart(
        lines={name: runs(line) for name, line in lines.items()},
        dots=[Mark(x(day), y(amount), text, tone) for day, amount, text, tone in dots],
        levels=[Mark(_LEFT - 8, y(tick), words.money(tick).removesuffix(".00")) for tick in levels],
        days=[Mark(x(day), HEIGHT - 8, f"{day:%b} {day.day}") for day in days[:: ceil(len(days) / _DATE_LABELS)]],
    )


@dataclass(frozen=True)
class Piece:
    """A part of a stack. `start` and `size` are percentages of the chart's scale."""

    series: str
    tone: str
    count: int
    start: float
    size: float


@dataclass(frozen=True)
class Stack:
    """As a column, it has its middle at `place` and `room` above it, both in percent, and `tick` below it."""

    name: str
    pieces: list[Piece]
    total: int
    place: float
    room: float
    tick: str


@dataclass(frozen=True)
class Tally:
    """Counts by name and series. `series` gives each its tone, and `per` says what the names are."""

    title: str
    per: str
    series: Mapping[str, str]
    counts: Mapping[str, Sequence[int]]
    note: str = ""
    over_time: bool = False

    @property
    def total(self) -> int:
        return sum(map(sum, self.counts.values()))

    @property
    def column_width(self) -> float:
        return round(70 / len(self.counts), 2)

    @property
    def stacks(self) -> list[Stack]:
        longest = max(map(sum, self.counts.values()), default=0) or 1
        share = Scale(0, longest).at
        every = ceil(len(self.counts) / (2 * _DATE_LABELS))
        return [
            Stack(
                name,
                [
                    Piece(series, tone, count, share(end - count), share(count))
                    for (series, tone), count, end in zip(self.series.items(), counts, accumulate(counts), strict=True)
                ],
                sum(counts),
                round(100 * (index + 0.5) / len(self.counts), 2),
                share(longest - sum(counts)),
                "" if index % every else name.partition(" ")[0],
            )
            for index, (name, counts) in enumerate(self.counts.items())
        ]
