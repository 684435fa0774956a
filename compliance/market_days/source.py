"""The tables of one market day as they were read, with what every part of the day asks of their rows."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import Any, TypeVar

from pydantic import ValidationError

from compliance.imports.tables.options import COLUMN
from compliance.imports.tables.report import Remark, TableError, quoted
from compliance.imports.tables.rows import Row
from compliance.imports.tables.sets import TableSet
from rules import words
from rules.files.source import Model, problems_of

M = TypeVar("M", bound=Model)


class Source:
    """Faults are gathered, so that one reading names many. `stop_if_faulty` raises them before they can cause more."""

    def __init__(self, tables: TableSet, name: str) -> None:
        self.name, self.rows, self.places, self.report = name, tables.rows, tables.places, tables.report
        self._unread = list(tables.report.notes.listed)
        self.count = 0  # of intervals
        self.is_by_hour = False  # each interval's number is its hour ending

    def refuse(self, reason: str, table: str = "") -> None:
        """Report a fault that belongs to no one row."""
        self.report.errors.add(Remark(self.places.get(table, self.name), reason))

    def stop_if_faulty(self) -> None:
        """Raise every fault so far, and then the notes on what was not read, which may be their cause."""
        if self.report.errors.count:
            errors = self.report.errors
            # One option cannot name a heading in each of several tables, so none is offered.
            errors.listed = [
                replace(each, question=None) if each.question and each.question.option in (COLUMN, "sheet") else each
                for each in errors.listed
            ]
            for note in self._unread:
                errors.add(note, always_listed=True)
            raise TableError(errors)

    def named(self, row: Row) -> tuple[int, ...] | None:
        """Return the intervals that a row names, where none means all, or None after refusing the row."""
        first, last, column = row["interval"], row["last_interval"], "interval"
        if row["hour"] is not None and first is None:
            first, column = row["hour"], "hour"
            if not self.is_by_hour:
                reason = f"an hour does not name one of this day's {self.count} intervals. Count them from 1 instead"
                row.reject(f"{reason}, under the heading interval.", column)
                return None
        if first is None and last is None:
            return ()
        if first is None or (last or first) < first:
            row.reject("a range needs a first interval that is not after its last.", column)
        elif (last or first) > self.count:
            row.reject(
                f"there is no interval {last or first}. The day has {self.count}.", "last_interval" if last else column
            )
        else:
            return tuple(range(first, (last or first) + 1))
        return None

    def series(self, rows: Sequence[Row], column: str, what: str, fill: Decimal | None = None) -> tuple[Decimal, ...]:
        """Return a value for each interval, or one for all. A row with no interval covers those that no other does.

        With no `fill`, a gap is a fault.
        """
        given: dict[int, Row] = {}  # under 0, the row for every interval
        for row in (each for each in rows if each[column] is not None):
            named = self.named(row)
            for interval in () if named is None else named or (0,):
                if (other := given.setdefault(interval, row)) is not row:
                    when = f"interval {interval}" if interval else "every interval"
                    row.reject(f"{what} in {when} is already given in row {other.number}.")
                    break
        if not given:
            return ()
        rest = given[0][column] if 0 in given else fill
        values: dict[int, Any] = {n: given[n][column] if n in given else rest for n in range(1, self.count + 1)}
        if gaps := [n for n, value in values.items() if value is None]:
            reason = f"{what} has no value in {intervals_named(gaps)}. The day has {self.count} intervals."
            self.report.errors.add(Remark(rows[0].file, reason))
            return ()
        return (values[1],) if len(set(values.values())) == 1 else tuple(values.values())


def intervals_named(numbers: Sequence[int]) -> str:
    """Name intervals by their ranges, such as "intervals 1 to 6, 24"."""
    spans = [f"{first} to {last}" if last > first else str(first) for first, last in ranges(numbers)]
    return f"interval{'s' * (len(numbers) > 1)} {words.first_few(spans)}"


def ranges(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Return the first and last of each unbroken run of numbers."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]))
    return [(run[0], run[-1]) for run in runs]


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """Return rows by their value in one column, or by a tuple of their values in several. A blank is ""."""
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        key = tuple(row[name] or "" for name in columns)
        groups.setdefault(key if columns[1:] else key[0], []).append(row)
    return groups


def unique(rows: Iterable[Row], *columns: str) -> dict[Any, Row]:
    """Return rows by those values, and refuse each row that repeats another's."""
    groups = grouped(rows, *columns)
    for first, *others in groups.values():
        for row in others:
            row.reject(f"{', '.join(str(row[name]) for name in columns)} is already listed in row {first.number}.")
    return {key: group[0] for key, group in groups.items()}


def known(row: Row, column: str, names: Collection[str], kind: str = "") -> bool:
    """Tell whether a cell is blank or one of these names, and refuse the row if not."""
    if (name := row[column]) is None or name in names:
        return True
    alike = next((each for each in names if each.casefold() == name.casefold()), None)
    hint = f" Is it {quoted(alike)}?" if alike else ""
    row.reject(f"the {kind or column} {quoted(name)} is unknown.{hint}", column)
    return False


def built(model: type[M], row: Row, columns: Mapping[str, str] | None = None, /, **more: Any) -> M | None:
    """Return a model made from a row, or None after refusing the row.

    A field takes the cell of its own name, unless `columns` gives it another or `more` a value.
    """
    columns = {name: name for name in model.model_fields} | dict(columns or {})
    values = {field: row[column] for field, column in columns.items()} | more
    try:
        return model.model_validate({field: value for field, value in values.items() if value is not None})
    except ValidationError as error:
        for problem in problems_of(error, 1):  # the others may only follow from it
            column = columns.get(str(problem.place[0])) if problem.place else None
            row.reject(f"{problem.problem}.", column)
        return None
