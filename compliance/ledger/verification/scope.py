"""What one verification covers: the whole record, or what is new since a checkpoint and some slices of the rest."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from django.db import connection
from django.db.models import F, Func, IntegerField, Model, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.lookups import In

from compliance.ledger.models import Revision

M = TypeVar("M", bound=Model)
# The links of some chains after a number in each. OFFSET keeps the planner from reading the whole ledger for them.
LINKS_AFTER = """
    unnest(%s::text[], %s::int[]) AS grown (name, signed),
    LATERAL (SELECT * FROM ledger_link WHERE chain = name AND number > signed ORDER BY number OFFSET 0) AS link
"""


@dataclass(frozen=True)
class Slices:
    """Some of the `of` equal parts of the record. A row's key decides its part, so it stays there for good."""

    chosen: frozenset[int] = frozenset()
    of: int = 1

    def among(self, rows: QuerySet[M], key: str = "pk") -> QuerySet[M]:
        """Return the rows whose `key` is in a chosen slice."""
        template = f"mod(hashtext(%(expressions)s::text) & 2147483647, {self.of:d})"
        part = Func(F(key), template=template, output_field=IntegerField())
        return rows.filter(In(part, sorted(self.chosen)))


@dataclass(frozen=True)
class Scope:
    """With no checkpoint in `since`, it is the whole record.

    `grown` has each chain that may have grown since, with the number of its last link that had been signed by then.
    """

    since: int | None = None
    grown: Mapping[str, int] = field(default_factory=dict)
    slices: Slices = Slices()

    def of(self, rows: QuerySet[M], *changed_by: str) -> QuerySet[M]:
        """Return those of the rows that are covered. One is new if it is, or a row of a relation in `changed_by` is."""
        if self.since is None:
            return rows
        model = rows.model
        every, ways = model._base_manager.order_by(), {"pk": model}
        ways |= {name: model._meta.get_field(name).related_model for name in changed_by}  # type: ignore[misc]
        found = [every.filter(**{f"{way}__in": self.added(to)}) for way, to in ways.items() if self.adds_to(to)]
        if getattr(model, "revised", ()) and self.adds_to(Revision):
            revisions = Revision.objects.filter(pk__in=self.added(Revision), table=model._meta.db_table)
            found.append(every.filter(pk__in=revisions.values("row")))
        if self.slices.chosen:
            found.append(self.slices.among(every))
        return rows.filter(pk__in=union(each.values("pk") for each in found)) if found else rows.none()

    def adds_to(self, model: type[Model]) -> bool:
        """Tell whether any row of the model has been sealed since the checkpoint."""
        return model._meta.db_table in self._additions

    def added(self, model: type[Model]) -> RawSQL:
        """Return a query for the keys of those rows."""
        query = f'SELECT "row" FROM {LINKS_AFTER} WHERE "table" = %s'  # noqa: S608
        return RawSQL(query, [*self._arrays, model._meta.db_table])  # noqa: S611

    def first_added(self, model: type[Model]) -> int | None:
        """Return the lowest key of those rows."""
        return self._additions.get(model._meta.db_table, (None,))[0]

    @property
    def links_added(self) -> int:
        """How many links there are after the checkpoint."""
        return sum(count for _, count in self._additions.values())

    @cached_property
    def _additions(self) -> dict[str, tuple[int, int]]:
        query = f'SELECT "table", min("row"), count(*) FROM {LINKS_AFTER} GROUP BY 1'  # noqa: S608
        with connection.cursor() as cursor:
            cursor.execute(query, self._arrays)
            return {table: (first, count) for table, first, count in cursor}

    @property
    def _arrays(self) -> list[Any]:
        return [list(self.grown), list(self.grown.values())]


def union(queries: Iterable[QuerySet[Any, Any]]) -> QuerySet[Any, Any]:
    """Return the rows of all the queries, each once."""
    first, *rest = queries
    return first.union(*rest) if rest else first.distinct()
