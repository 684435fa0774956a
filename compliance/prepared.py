"""Queries that run so often that writing and planning them would cost more than answering them.

Only the query is kept, never its answer.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.query import ModelIterable, ValuesListIterable, get_related_populators

R = TypeVar("R")
_Shape = tuple[type | bool | None, ...]


def execute(sql: str, params: Sequence[object] | dict[str, object]) -> list[tuple[Any, ...]]:
    """Run a fixed statement, which PostgreSQL plans once for each connection, and return its rows."""
    backend: Any = connections[DEFAULT_DB_ALIAS]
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
        self._written = cache(lambda shape: _Written(build(*_placeholders(shape))))

    def __call__(self, *args: object) -> list[R]:
        if any(isinstance(each, list) and len(each) != 1 for each in args):
            return list(self._build(*args))
        written = self._written(_shape_of(args))
        return [written.read(row) for row in execute(written.sql, written.params(args))]

    def first(self, *args: object) -> R | None:
        """Return the first row or None. The function should itself ask for no more than one."""
        return next(iter(self(*args)), None)


class Firsts:
    """Like `Query`, for a function that returns several query sets. It gives each one's first row or None, in one trip.

    It takes no lists.
    """

    def __init__(self, build: Callable[..., Sequence["models.QuerySet[Any]"]]) -> None:
        self._build = build
        self._written = cache(self._write)

    def __call__(self, *args: object) -> list[Any]:
        sql, parts = self._written(_shape_of(args))
        (row,) = execute(sql, [param for part in parts for param in part.params(args)])
        cells = iter(row)
        owns = ((part, tuple(islice(cells, part.width))) for part in parts)
        return [None if own.count(None) == len(own) else part.read(own) for part, own in owns]

    def _write(self, shape: _Shape) -> tuple[str, list["_Written"]]:
        parts = [_Written(rows[:1]) for rows in self._build(*_placeholders(shape))]
        joins = (f"LEFT JOIN ({part.sql}) AS part{number} ON true" for number, part in enumerate(parts))
        return " ".join(["SELECT * FROM (SELECT) AS one", *joins]), parts


class _Placeholder(models.Expression):
    def __init__(self, position: int, *, in_list: bool) -> None:
        super().__init__(models.Field())
        self.position, self.in_list = position, in_list

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any]]:
        return "%s", (self,)


def _shape_of(args: Sequence[object]) -> _Shape:
    """All that the SQL may depend on. For any argument but None or a class, that is whether it is a list."""
    return tuple([each if each is None or isinstance(each, type) else isinstance(each, list) for each in args])


def _placeholders(shape: _Shape) -> Iterator[object]:
    for position, kind in enumerate(shape):
        if isinstance(kind, bool):
            placeholder = _Placeholder(position, in_list=kind)
            yield [placeholder] if kind else placeholder
        else:
            yield kind


class _Written:
    """A query set's SQL, and how to turn a row into what the ORM would give."""

    def __init__(self, rows: Any) -> None:
        if rows._iterable_class not in (ModelIterable, ValuesListIterable) or rows._prefetch_related_lookups:
            raise TypeError("A prepared query gives models or plain tuples, and prefetches nothing.")
        self._compiler = compiler = rows.query.get_compiler(rows.db)
        sql, params = compiler.as_sql()
        # Constants are written into the text, where the planner can match them to a partial index.
        self.sql = sql.replace("%%", "%%%%") % tuple(map(_in_text, params))
        self.width = compiler.col_count
        self._placeholders = [each for each in params if isinstance(each, _Placeholder)]
        self._converters = compiler.get_converters([column for column, *_ in compiler.select])
        self._model = rows.model if rows._iterable_class is ModelIterable else None
        if self._model:
            own = compiler.klass_info["select_fields"]
            self._own = slice(own[0], own[-1] + 1)
            self._names = [column.target.attname for column, *_ in compiler.select[self._own]]
            self._related = get_related_populators(compiler.klass_info, compiler.select, rows.db)  # type: ignore[call-arg]

    def params(self, args: Sequence[Any]) -> list[object]:
        return [args[each.position][0] if each.in_list else args[each.position] for each in self._placeholders]

    def read(self, row: Sequence[Any]) -> Any:
        if self._converters:
            (row,) = self._compiler.apply_converters([row], self._converters)
        if not self._model:
            return tuple(row[: self.width])
        found = self._model.from_db(self._compiler.using, self._names, row[self._own])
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
