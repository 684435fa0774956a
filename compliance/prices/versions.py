"""Adds versions through COPY, so that memory stays flat however many rows there are."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from django.db import connection, transaction
from django.utils import timezone
from psycopg import sql

from compliance import locks
from compliance.accounts.models import User
from compliance.imports.kinds import Counts
from compliance.prices.models import Version

# Compared in one statement and added in another, so that no look-up scans a table that is growing under it.
# `id + 0` keeps the planner from walking the primary key backwards for every row.
_COMPARE = sql.SQL("""
    CREATE TEMP TABLE compared AS
    SELECT {new_key}, {merged}, old.id IS NULL AS is_first, ROW({merged_values}) IS DISTINCT FROM ROW({old}) AS differs
    FROM incoming LEFT JOIN LATERAL (
        SELECT * FROM {table} WHERE ROW({key}) = ROW({new_key}) ORDER BY id + 0 DESC LIMIT 1
    ) old ON true
""")
_ADD = sql.SQL("INSERT INTO {0} ({1}, recorded_at, recorded_by_id) SELECT {1}, %s, %s FROM compared WHERE differs")
_COUNT = """
    SELECT count(*) FILTER (WHERE is_first), count(*) FILTER (WHERE differs AND NOT is_first),
        count(*) FILTER (WHERE NOT differs)
    FROM compared
"""


@transaction.atomic
def add_versions(
    model: type[Version], rows: Iterable[Sequence[object]], by: User | None, at: datetime | None = None
) -> Counts:
    """Store the rows that differ from the latest version. Each is the model's `key` and `figures`; no key repeats."""
    table = sql.Identifier(model._meta.db_table)
    columns = _list("{0}", (*model.key, *model.figures))
    locks.take_turn(model._meta.db_table)
    with connection.cursor() as wrapper:
        cursor = wrapper.cursor
        cursor.execute(sql.SQL("CREATE TEMP TABLE incoming AS SELECT {} FROM {} LIMIT 0").format(columns, table))
        with cursor.copy("COPY incoming FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        cursor.execute(_comparison(model, table))
        cursor.execute(_ADD.format(table, columns), [at or timezone.now(), by.pk if by else None])
        counts = Counts(*cursor.execute(_COUNT).fetchone())
        cursor.execute("DROP TABLE incoming, compared")
    return counts


def _comparison(model: type[Version], table: sql.Identifier) -> sql.Composed:
    merged = [_merged(model, name) for name in model.figures]
    named = [sql.SQL("{} AS {}").format(*pair) for pair in zip(merged, map(sql.Identifier, model.figures), strict=True)]
    return _COMPARE.format(
        table=table,
        key=_list("{0}", model.key),
        new_key=_list("incoming.{0}", model.key),
        merged=sql.SQL(", ").join(named),
        merged_values=sql.SQL(", ").join(merged),
        old=_list("old.{0}", model.figures),
    )


def _merged(model: type[Version], name: str) -> sql.Composable:
    """A file without an optional figure leaves the stored one alone."""
    kept = "CASE WHEN incoming.{1} = old.{1} THEN old.{0} END" if name in model.parts else "old.{0}"
    return sql.SQL("COALESCE(incoming.{0}, " + kept + ")").format(
        sql.Identifier(name), sql.Identifier(model.figures[0])
    )


def _list(pattern: str, names: Sequence[str]) -> sql.Composable:
    return sql.SQL(", ").join(sql.SQL(pattern).format(sql.Identifier(name)) for name in names)
