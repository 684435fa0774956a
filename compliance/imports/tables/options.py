"""What the person who sends a file can say about it, where the file itself does not."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    MONTH_FIRST = "mdy"
    DAY_FIRST = "dmy"


@dataclass(frozen=True)
class Options:
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    sheet: str | None = None
    given: Mapping[str, str] = field(default_factory=dict)  # by column name
