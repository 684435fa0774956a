"""The geometry of the chart of chosen hours: a column for each day, with the clock running down it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from compliance.web.charts import HEIGHT, WIDTH, Mark, Scale
from rules.dates import pacific

_LEFT, _RIGHT, _TOP, _BOTTOM = 50, WIDTH - 20, 10, HEIGHT - 30
_WEEKLY_LABELS_UP_TO = 62  # days


@dataclass(frozen=True)
class Block:
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class HoursChart:
    blocks: list[Block]
    clock: list[Mark]
    days: list[Mark]
    months: list[tuple[date, int, int]]  # each with its starts and its hours on line
    width = WIDTH
    height = HEIGHT
    left = _LEFT
    right = _RIGHT


def hours_chart(first: date, hours: int, runs: Iterable[Mapping[str, int]]) -> HoursChart:
    """Lay out runs whose hours count from 1 at the start of `first`. A repeated clock hour is drawn once."""
    midnight = pacific.start_of(first)
    clocks = [pacific.wall_clock(midnight + timedelta(hours=hour)) for hour in range(hours)]
    days = sorted({clock.date() for clock in clocks})
    x, y = Scale(0, len(days), _LEFT, _RIGHT), Scale(0, 24, _TOP, _BOTTOM)
    blocks, starts, on_line = [], Counter[date](), Counter[date]()
    for run in runs:
        its = clocks[run["first_hour"] - 1 : run["last_hour"]]
        starts[its[0].date().replace(day=1)] += 1
        on_line.update(clock.date().replace(day=1) for clock in its)
        for day, part in groupby(its, lambda clock: clock.date()):
            column, shown = (day - first).days, [clock.hour for clock in part]
            across, down = x.bar(column + 0.1, column + 0.9, least=1.5), y.bar(shown[0], shown[-1] + 1, least=1)
            blocks.append(Block(across.start, down.start, across.size, down.size))
    months = [day for day in days if day.day == 1]
    labelled = days[::7] if len(days) <= _WEEKLY_LABELS_UP_TO else months
    return HoursChart(
        blocks=blocks,
        clock=[Mark(_LEFT - 8, y.at(hour), f"{hour:02}:00") for hour in range(0, 25, 6)],
        days=[Mark(x.at((day - first).days), HEIGHT - 8, f"{day:%b} {day.day}") for day in labelled],
        months=[(month, starts[month], on_line[month]) for month in months],
    )
