"""The geometry of a result's charts. Their templates draw them as SVG, beside a table of the same figures."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, pairwise
from math import ceil

from compliance.web import charts
from compliance.web.charts import Bar, Mark, Scale

_LEFT, _RIGHT, _TOP, _BOTTOM = 76, charts.WIDTH - 30, 14, charts.HEIGHT - 30
_LABELS = 12
_SHADES = 5
Say = Callable[[Decimal], str]


def interval_chart(lines: Mapping[str, Sequence[Decimal]], say: Say) -> charts.DayChart:
    """Draw each line as steps, since a figure holds for the whole of its interval."""
    values = [value for line in lines.values() for value in line]
    levels, count = charts.ticks(min(values), max(values)), len(values) // len(lines)
    x, y = Scale(0, count, _LEFT, _RIGHT).at, Scale(levels[0], levels[-1], _BOTTOM, _TOP).at
    return charts.DayChart(
        lines={
            name: [" ".join(f"{x(n)},{y(value)} {x(n + 1)},{y(value)}" for n, value in enumerate(line))]
            for name, line in lines.items()
        },
        dots=[],
        levels=[Mark(_LEFT - 8, y(tick), say(tick)) for tick in levels],
        days=[Mark(x(n + 0.5), charts.HEIGHT - 8, str(n + 1)) for n in range(0, count, ceil(count / _LABELS))],
    )


def interval_marks(count: int) -> list[Mark]:
    """Return the numbers that head a column of strips, each placed in percent."""
    return [Mark(Scale(0, count).at(n + 0.5), 0, str(n + 1)) for n in range(0, count, ceil(count / 8))]


@dataclass(frozen=True)
class Shades:
    """Sorts figures into `tones`, with `edges` between them. None, and with `signed` zero, has no shade."""

    edges: list[Decimal]
    tones: list[str]
    signed: bool = False

    @classmethod
    def of_levels(cls, values: Sequence[Decimal]) -> "Shades":
        """Each shade takes about as many of the distinct figures, so that one spike does not flatten the rest."""
        distinct = sorted({round(value, 2) for value in values}) or [Decimal(0)]
        edges = sorted({distinct[len(distinct) * n // _SHADES] for n in range(1, _SHADES)} - {distinct[0]})
        steps = [1 + round(n * (_SHADES - 1) / len(edges)) for n in range(len(edges) + 1)] if edges else [3]
        return cls(edges, [f"shade-{step}" for step in steps])

    @classmethod
    def of_changes(cls, values: Sequence[Decimal]) -> "Shades":
        half = max(round(max(map(abs, values), default=Decimal(0)) / 2, 2), Decimal("0.01"))
        return cls([-half, Decimal(0), half], ["shade-4", "shade-2", "rise-1", "rise-2"], signed=True)

    def tone(self, value: Decimal | None) -> str:
        if value is None or (self.signed and not round(value, 2)):
            return ""
        return self.tones[bisect_right(self.edges, round(value, 2))]

    def strip(self, values: Sequence[Decimal | None]) -> list[Bar]:
        """Return a row's bars. Neighbours of one shade are one bar, which keeps a large page small."""
        scale, bars, start = Scale(0, len(values)), [], 0
        for tone, alike in groupby(map(self.tone, values)):
            end = start + len(list(alike))
            bars += [scale.bar(start, end, tone, least=0)] if tone else []
            start = end
        return bars

    def legend(self, say: Say) -> dict[str, str]:
        """Return each tone's range in words."""
        if not self.edges:
            return {}
        between = (
            f"{'Over ' if self.signed and not low else ''}{say(low)} to under {say(high)}"
            for low, high in pairwise(self.edges)
        )
        ranges = [f"Under {say(self.edges[0])}", *between, f"{say(self.edges[-1])} or more"]
        return dict(zip(self.tones, ranges, strict=True))


# For output as a share of a resource's peak. Below zero, a store is charging.
SHARES = Shades([Decimal(n) / _SHADES for n in range(_SHADES)], ["rise-1", *(f"shade-{n + 1}" for n in range(_SHADES))])
