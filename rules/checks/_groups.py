"""What the checks that judge rows together share."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from rules import words
from rules.files.source import PlacedError
from rules.screening.check import GroupCheck
from rules.screening.results import CannotJudge, Result, Row, rows_named


def repeats(rows: Iterable[Row], names: Sequence[str]) -> dict[int, Row]:
    """Return the row that each repeats in these columns, by the repeat's number. The lowest id is the original."""
    originals: dict[tuple[object, ...], Row] = {}
    found = {}
    for row in sorted(rows, key=_by_id):
        if (original := originals.setdefault(tuple(map(row.get, names)), row)) is not row:
            found[row.number] = original
    return found


def ids_of(rows: Iterable[Row]) -> str:
    """List the first few of the rows' ids, lowest first."""
    return words.first_few([row.id for row in sorted(rows, key=_by_id)])


def _by_id(row: Row) -> tuple[int, str]:
    return len(row.id), row.id


def agreed(rows: Iterable[Row], name: str, whose: str = "that are judged together") -> Any:
    """Return a value that belongs to all the rows, and that any of them may give, or None if none does.

    Rows that disagree cannot be judged.
    """
    values = {row[name] for row in rows if name in row}
    if len(values) > 1:
        raise CannotJudge(f"The rows {whose} give different values for {name}.")
    return next(iter(values), None)


def need_in_each(rows: Iterable[Row], needs: Callable[[Row], Iterable[str]]) -> None:
    """Raise CannotJudge if any row lacks a value that it needs.

    It names the blanks of every row, so that what is missing does not depend on their order.
    """
    blanks: dict[str, list[int]] = {}
    for row in rows:
        for name in needs(row):
            if name not in row:
                blanks.setdefault(name, []).append(row.number)
    if blanks:
        said = "; ".join(f"{name} in {rows_named(blanks[name])}" for name in sorted(blanks))
        raise CannotJudge(f"These rows are judged together, and no value was given for {said}.", *sorted(blanks))


class MergedCheck(GroupCheck):
    """Gives one result for each group, named for the group and numbered for its first row."""

    merges = True
    shared: ClassVar[Sequence[str]] = ()  # columns that describe the group, on which its rows must agree

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        whole = Row(self.heading(rows[0]), min(row.number for row in rows))
        try:
            self.need_whole(whole)
            need_in_each(rows, self.needs)
            compared = (output.caiso for output in self.outputs if output.caiso)
            whole.update(Row({name: agreed(rows, name) for name in (*self.shared, *compared)}))
            yield self.merged(whole, rows)
        except (CannotJudge, PlacedError) as error:
            yield self.not_judged(whole, error)

    def heading(self, member: Row) -> dict[str, Any]:
        key = {name: member[name] for name in self.grouped_by}
        columns = {column.name: column for column in self.columns}
        return key | {"id": " ".join(str(columns[name].written(value)) for name, value in key.items())}

    @abstractmethod
    def merged(self, whole: Row, rows: list[Row]) -> Result: ...
