"""A row as a check sees it, and what the check makes of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Any, NoReturn

from rules.errors import InputError


class Verdict(StrEnum):
    COMPLIANT = "compliant"
    DIFFERENCE = "difference"
    LEAD = "lead"  # worth a look, and no violation in itself
    COMPUTED = "computed"  # there was nothing to compare with
    NOT_JUDGED = "not_judged"


FINDINGS = (Verdict.DIFFERENCE, Verdict.LEAD, Verdict.NOT_JUDGED)
# How three kinds of line in the working begin.
READING, COMPARED, CAUTION = "Reading:", "CAISO's figure for", "Caution:"


class Row(dict[str, Any]):
    """One row of a table for a market check: its values by column name, and its `number` in the table.

    The values are already of their columns' types. A blank, which is given as None, is not kept: `row[name]` on a blank
    leaves the row not judged, and `row.get(name)` gives None.
    """

    __slots__ = ("number",)

    def __init__(self, values: Mapping[str, Any], number: int = 0) -> None:
        super().__init__({name: value for name, value in values.items() if value is not None})
        self.number = number

    def __missing__(self, name: str) -> NoReturn:
        raise Missing(self, name)

    @property
    def id(self) -> str:
        """The row's own `id`, or else its number."""
        return self.get("id") or str(self.number)

    def pick(self, *names: str) -> dict[str, Any]:
        """Return these values by name, with None for a blank, as a decision takes its facts."""
        return {name: self.get(name) for name in names}

    def need(self, *names: str) -> None:
        """Leave the row not judged if any of these is blank. Reading them would name only the first blank."""
        if blank := [name for name in names if name not in self]:
            raise Missing(self, *blank)


class CannotJudge(InputError):
    """The row, or its group, is reported as not judged. The rest of the table goes on."""

    def __init__(self, reason: str, *missing: str) -> None:
        super().__init__(reason)
        self.missing = missing

    def seen_from(self, row: Row) -> str:
        return str(self)


class Missing(CannotJudge):
    def __init__(self, row: Row, *names: str) -> None:
        super().__init__(f"No value was given for {', '.join(names)}.", *names)
        self.row = row

    def seen_from(self, row: Row) -> str:
        if self.row is row or not self.row.number:  # the settings have no number
            return str(self)
        return f"It is judged with row {self.row.number}, which has no value for {', '.join(self.missing)}."


@dataclass(frozen=True)
class Doubt:
    """Why CAISO's figure may differ from ours and still be right. With `between`, it explains only those figures."""

    output: str
    reason: str
    missing: Sequence[str] = ()
    between: tuple[Decimal, Decimal] | None = None

    def explains(self, output: str, theirs: Any) -> bool:
        return output == self.output and (self.between is None or self.between[0] <= theirs <= self.between[1])


@dataclass(slots=True)
class Result:
    row: Row
    verdict: Verdict
    section: str
    working: list[str]
    outputs: dict[str, Any] = field(default_factory=dict)
    rules: Sequence[str] = ()
    missing: Sequence[str] = ()
    edition: str | None = None
    doubts: Sequence[Doubt] = ()
    cautions: Sequence[str] = ()


def rows_named(numbers: Sequence[int], most: int = 10) -> str:
    """Name the first few of these row numbers, such as "rows 2, 5 and 3 more"."""
    more = f" and {len(numbers) - most} more" if len(numbers) > most else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, sorted(numbers)[:most]))}{more}"
