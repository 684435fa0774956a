"""Each version's time in force, as bars on one scale of dates. Positions are percentages."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from compliance.rulebook.lineage import Version

_LEAST_MARGIN_DAYS = 30


@dataclass(frozen=True)
class Bar:
    start: float
    size: float


@dataclass(frozen=True)
class RecordChart:
    rows: list[tuple[Version, list[Bar]]]
    today: float


def record_chart(versions: Sequence[Version], today: date) -> RecordChart:
    """An open start or end runs to the edge."""
    spans = [span for version in versions for span in version.periods]
    days = [day.toordinal() for day in (today, *(end for span in spans for end in (span.starts, span.ends))) if day]
    margin = max(_LEAST_MARGIN_DAYS, (max(days) - min(days)) // 4)
    first, length = min(days) - margin, max(days) - min(days) + 2 * margin

    def at(day: date, plus: int = 0) -> float:
        return round(100 * (day.toordinal() + plus - first) / length, 2)

    def bar(starts: date | None, ends: date | None) -> Bar:
        start = at(starts) if starts else 0
        return Bar(start, max(round((at(ends, 1) if ends else 100) - start, 2), 0.5))

    rows = [(version, [bar(span.starts, span.ends) for span in version.periods]) for version in versions]
    return RecordChart(rows, at(today))
