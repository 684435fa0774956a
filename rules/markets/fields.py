"""The kinds of value that a market day is made of."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Annotated, Literal, TypeVar

from pydantic import BeforeValidator, Field

T = TypeVar("T")

_LARGEST = 10**9

Number = Annotated[Decimal, Field(gt=-_LARGEST, lt=_LARGEST)]
Amount = Annotated[Decimal, Field(ge=0, lt=_LARGEST)]
Ratio = Annotated[float, Field(gt=-_LARGEST, lt=_LARGEST)]
Rate = Annotated[float, Field(ge=0, lt=_LARGEST)]

# One value for each interval, or a single value for them all. `at` reads either.
Series = Annotated[tuple[Number, ...], BeforeValidator(lambda raw: raw if isinstance(raw, list | tuple) else (raw,))]
# Intervals are numbered from 1. Naming none means all of them.
Intervals = tuple[Annotated[int, Field(ge=1)], ...]

Service = Literal["regulation_up", "spinning_reserve", "non_spinning_reserve", "regulation_down"]
# Best first. Each can stand in for those after it.
UPWARD: tuple[Service, ...] = ("regulation_up", "spinning_reserve", "non_spinning_reserve")


def at(series: Sequence[T], interval: int) -> T:
    """Return a series' value in an interval, counted from 1."""
    return series[0] if len(series) == 1 else series[interval - 1]


def covers(intervals: Sequence[int], interval: int) -> bool:
    """Say whether a list of intervals, in which none means all, includes one."""
    return not intervals or interval in intervals


def require_unique(kind: str, names: Iterable[object]) -> None:
    """Raise a ValueError that names the first thing listed twice."""
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"the {kind} {name} is listed {count} times")
