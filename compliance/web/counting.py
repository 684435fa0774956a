"""Counts that stop early, so that a long list opens as quickly as a short one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import QueryDict

MOST_COUNTED = 1_000


@dataclass(frozen=True)
class Total:
    """How many rows there are. With `more`, there are more than that."""

    number: int
    more: bool = False

    @classmethod
    def of(cls, found: QuerySet[Any], most: int | None = None) -> "Total":
        most = most or MOST_COUNTED
        number = found.order_by()[: most + 1].count()
        return cls(min(number, most), number > most)

    def __bool__(self) -> bool:
        return self.number > 0

    def __str__(self) -> str:
        return f"{'more than ' * self.more}{self.number:,}"


class Pages(Paginator):  # type: ignore[type-arg]
    """Counts to `MOST_COUNTED`, or to the end of the page that the query asks for. `count=all` counts every row."""

    def __init__(self, items: Any, size: int, query: QueryDict) -> None:
        super().__init__(items, size)
        self._query = query

    @cached_property
    def total(self) -> Total:
        asked = self._query.get("page") or "1"
        if not isinstance(self.object_list, QuerySet):
            return Total(len(self.object_list))
        if self._query.get("count") == "all" or not asked.isdecimal() or len(asked) > 9 or not int(asked):
            return Total(self.object_list.count())
        return Total.of(self.object_list, max(MOST_COUNTED, int(asked) * self.per_page))

    @cached_property
    def count(self) -> int:
        """One over what was counted if there are more, so that there is a next page."""
        return self.total.number + self.total.more

    def asked_for(self) -> "Page[Any]":
        """Return the page that the query names, or the last if there is no such page."""
        return self.get_page(self._query.get("page"))
