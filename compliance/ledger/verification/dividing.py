"""Checks that can be made a batch at a time, and so on several cores and on part of the record."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from compliance.ledger.report import Report
from compliance.ledger.verification.scope import Scope

T = TypeVar("T")
M = TypeVar("M", bound=Model)
CHUNK = 500


@dataclass(frozen=True)
class Divided:
    """`keys` names what a scope covers, in a fixed order, and `check` checks a batch of those keys.

    A batch may go to another process, so its keys must pickle. With `grouped`, each key is a tuple, and neighbours
    with the same first item stay in one batch. Called with a report, it checks the whole record.
    """

    keys: Callable[[Scope], Iterable[Any]]
    check: Callable[[Report, list[Any]], None]
    size: int = CHUNK
    grouped: bool = False

    def __call__(self, report: Report) -> None:
        for batch in self.batches(self.keys(Scope())):
            self.check(report, batch)

    def batches(self, keys: Iterable[Any]) -> Iterator[list[Any]]:
        """Yield the keys in batches. A query is read a little at a time."""
        keys = keys.iterator(10 * CHUNK) if isinstance(keys, QuerySet) else keys
        if not self.grouped:
            yield from chunks(keys, self.size)
            return
        batch: list[Any] = []
        for _, group in groupby(keys, itemgetter(0)):
            batch += group
            if len(batch) >= self.size:
                yield batch
                batch = []
        if batch:
            yield batch


def by_rows(
    rows: QuerySet[M], *changed_by: str, size: int = CHUNK, together: str = ""
) -> Callable[[Callable[[Report, QuerySet[M]], None]], Divided]:
    """Make a divided check of a function that checks some of `rows`, which must be in a fixed order.

    `changed_by` is as for `Scope.of`. Neighbours with the same value of the field `together` stay in one batch.
    """

    def divided(check: Callable[[Report, QuerySet[M]], None]) -> Divided:
        return Divided(
            lambda scope: scope.of(rows, *changed_by).values_list(*filter(None, [together]), "pk"),
            lambda report, keys: check(report, rows.filter(pk__in=[key[-1] for key in keys])),
            size,
            grouped=bool(together),
        )

    return divided


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    """Yield the items in lists of at most `size`."""
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk
