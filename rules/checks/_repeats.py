"""Rows that a check would count twice."""

from collections.abc import Iterable, Sequence

from rules.screening.results import Row

_LISTED = 10


def repeats(rows: Iterable[Row], names: Sequence[str]) -> dict[int, Row]:
    """The row that each repeats in these columns, by the repeat's number. The lowest id is taken as the original."""
    originals: dict[tuple[object, ...], Row] = {}
    found = {}
    for row in sorted(rows, key=_by_id):
        if (original := originals.setdefault(tuple(map(row.get, names)), row)) is not row:
            found[row.number] = original
    return found


def ids_of(rows: Iterable[Row]) -> str:
    ids = [row.id for row in sorted(rows, key=_by_id)]
    return ", ".join(ids[:_LISTED]) + (f" and {len(ids) - _LISTED:,} more" if len(ids) > _LISTED else "")


def _by_id(row: Row) -> tuple[int, str]:
    return len(row.id), row.id
