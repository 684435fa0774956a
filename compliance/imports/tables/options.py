"""What the person who sends a file can say about it, where the file itself does not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from rules.errors import InputError

COLUMN = "column"  # a list, each item as NAME=HEADING
MAX_SHEET, MAX_ENCODING, MAX_GIVEN = 100, 40, 200  # characters, on the page and in the API
# What `Options.chosen` reads.
OPTION_NAMES = ("decimal_mark", "date_order", "sheet", "encoding", COLUMN)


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
    headings: Mapping[str, str] = field(default_factory=dict)  # by column name; a blank leaves the column out

    @classmethod
    def chosen(cls, said: Mapping[str, Any], given: Mapping[str, str] | None = None) -> "Options":
        """From a command's arguments or a form's fields, where a blank leaves it to the file."""
        mark, order = said.get("decimal_mark"), said.get("date_order")
        return cls(
            decimal_mark=DecimalMark(mark) if mark else None,
            date_order=DateOrder(order) if order else None,
            encoding=said.get("encoding") or None,
            sheet=said.get("sheet") or None,
            given=given or {},
            headings=headings_from(said.get(COLUMN) or ()),
        )


def headings_from(pairs: Iterable[str]) -> dict[str, str]:
    headings: dict[str, str] = {}
    for pair in pairs:
        name, equals, heading = (part.strip() for part in pair.partition("="))
        if not name or not equals:
            raise InputError(f"Choose a column as NAME=HEADING, such as price=Midpoint, not as {pair[:60]!r}.")
        if headings.setdefault(name.lower().replace("-", "_"), heading) != heading:
            raise InputError(f"Two headings are chosen for {name[:60]}. Choose one.")
    return headings
