"""Queries that run so often that writing and planning them would cost more than answering them.

Only the query is kept, never its answer.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache
from typing import Any, Generic, TypeVar

from django.db import connection, models
from django.db.models.query import ModelIterable, ValuesListIterable, get_related_populators

R = TypeVar("R")


def execute(sql: str, params: Sequence[object] | dict[str, object]) -> list[tuple[Any, ...]]:
    """Run a fixed statement, which PostgreSQL plans once for each connection, and return its rows."""
    backend: Any = connection
    rows: list[tuple[Any, ...]] = backend.execute_prepared(sql, params)
    return rows


class Query(Generic[R]):
    """Decorates a function that returns a query set, of models or of tuples, so that the ORM writes its SQL once.

    The function is given a placeholder for each argument. It may pass that to a filter, but not compute with it.
    None and classes are given as they are, and a list of one as a list of one placeholder. A call with any other
    list is left to the ORM.
    """

    def __init__(self, build: Callable[..., "models.QuerySet[Any, R]"]) -> None:
        self._build = build
        self._written = lru_cache(maxsize=None)(self._write)

    def __call__(self, *args: object) -> list[R]:
        if any(isinstance(each, list) and len(each) != 1 for each in args):
            return list(self._build(*args))
        shape = (each if each is None or isinstance(each, type) else isinstance(each, list) for each in args)
        return list(self._written(*shape).run([each[0] if isinstance(each, list) else each for each in args]))

    def first(self, *args: object) -> R | None:
        """Return the first row or None. The function should itself ask for no more than one."""
        return next(iter(self(*args)), None)

    def _write(self, *shape: Hashable) -> "_Written":
        def argument(position: int, kind: Hashable) -> object:
            if not isinstance(kind, bool):
                return kind
            return [_Placeholder(position)] if kind else _Placeholder(position)

        return _Written(self._build(*(argument(*each) for each in enumerate(shape))))


class _Placeholder(models.Expression):
    def __init__(self, position: int) -> None:
        super().__init__(models.Field())
        self.position = position

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]


class _Written:
    def __init__(self, rows: Any) -> None:
        if rows._iterable_class not in (ModelIterable, ValuesListIterable) or rows._prefetch_related_lookups:
            raise TypeError("A prepared query gives models or plain tuples, and prefetches nothing.")
        self._compiler = compiler = rows.query.get_compiler(rows.db)
        sql, params = compiler.as_sql()
        # Constants are written into the text, where the planner can match them to a partial index.
        self._sql = sql.replace("%%", "%%%%") % tuple(map(_in_text, params))
        self._positions = [each.position for each in params if isinstance(each, _Placeholder)]
        self._converters = compiler.get_converters([column for column, *_ in compiler.select])
        self._model = rows.model if rows._iterable_class is ModelIterable else None
        if self._model:
            own = compiler.klass_info["select_fields"]
            self._own = slice(own[0], own[-1] + 1)
            self._names = [column.target.attname for column, *_ in compiler.select[self._own]]
            self._related = get_related_populators(compiler.klass_info, compiler.select, rows.db)

    def run(self, args: Sequence[object]) -> Iterator[Any]:
        rows = execute(self._sql, [args[position] for position in self._positions])
        for row in self._compiler.apply_converters(rows, self._converters):
            yield self._instance(self._model, row) if self._model else tuple(row[: self._compiler.col_count])

    def _instance(self, model: type[models.Model], row: Sequence[Any]) -> models.Model:
        found = model.from_db(self._compiler.using, self._names, row[self._own])
        for related in self._related:
            related.populate(row, found)
        for name, column in self._compiler.annotation_col_map.items():
            setattr(found, name, row[column])
        return found


def _in_text(param: object) -> str:
    operations: Any = connection.ops
    return "%s" if isinstance(param, _Placeholder) else operations.compose_sql("%s", [param]).replace("%", "%%")


@Query
def _key(model: type[models.Model], pk: object) -> "models.QuerySet[Any, tuple[Any]]":
    return model._base_manager.filter(pk=pk).order_by().values_list("pk")


def exists(model: type[models.Model], pk: object) -> bool:
    """Tell whether the model has a row with this key."""
    return bool(_key(model, pk))
