"""Tables as PostgreSQL's COPY text, which every version of the server reads and writes alike."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.apps import apps
from django.apps.registry import Apps
from django.db import connection
from psycopg.sql import SQL, Composable, Composed, Identifier

from compliance.backups.archive import Table

# Their rows are no part of the record. A session's key would also let its reader in.
TRANSIENT = {
    *("django_migrations", "django_session", "accounts_cacheentry"),
    *("idempotency_usedkey", "extraction_stagedextraction"),
}
_BATCH = 2**18
_SETTINGS = {
    "datestyle": "ISO",
    "intervalstyle": "postgres",
    "extra_float_digits": "3",
    "row_security": "off",  # an error, where a policy would hide rows
    "statement_timeout": "0",
    "idle_in_transaction_session_timeout": "0",
}
_COLUMNS = """
    SELECT attname, pg_sequence_last_value(pg_get_serial_sequence(attrelid::regclass::text, attname))
    FROM pg_attribute WHERE attrelid = quote_ident(%s)::regclass AND attnum > 0 AND NOT attisdropped
    AND attgenerated = '' ORDER BY attnum
"""


def of_models(registry: Apps = apps) -> set[str]:
    """Return the names of the tables that the models own."""
    return {model._meta.db_table for model in registry.get_models(include_auto_created=True) if model._meta.managed}


def present() -> set[str]:
    """Return the names of the tables that the database has."""
    return set(connection.introspection.table_names())


def settle() -> None:
    """Keep the server's own settings from changing the text, or ending a long transaction. It takes no snapshot."""
    for name, value in _SETTINGS.items():
        _execute(SQL("SET LOCAL {} = {}").format(Identifier(name), value))


def lock(names: Iterable[str], *, exclusive: bool) -> None:
    """Lock the tables until the transaction ends: against all use if `exclusive`, and otherwise against a migration."""
    if names := sorted(names):
        mode = SQL("EXCLUSIVE" if exclusive else "SHARE")
        _execute(SQL("LOCK TABLE {} IN ACCESS {} MODE").format(_listed(names), mode))


def drop(names: Iterable[str]) -> None:
    """Drop those of the tables that exist."""
    if names := sorted(names):
        _execute(SQL("DROP TABLE IF EXISTS {}").format(_listed(names)))


def empty(names: Iterable[str]) -> None:
    """Delete every row of the tables."""
    _execute(SQL("TRUNCATE {}").format(_listed(names)))


def has_rows(name: str) -> bool:
    """Tell whether the table holds any row."""
    return bool(_execute(SQL("SELECT 1 FROM {} LIMIT 1").format(Identifier(name))))


def describe(name: str) -> Table:
    """Return a table's columns and sequences. Its `rows` are counted by `dump`."""
    columns = _execute(_COLUMNS, [name])
    sequences = {column: last for column, last in columns if last is not None}
    return Table(columns=[column for column, _ in columns], rows=0, sequences=sequences)


def dump(name: str, table: Table) -> Iterator[bytes]:
    """Yield a table's rows as COPY text, and count them in `table.rows`."""
    statement, batch = SQL("COPY {} ({}) TO STDOUT").format(Identifier(name), _listed(table.columns)), bytearray()
    with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(statement) as copy:
        for row in copy:
            table.rows += 1
            batch += row
            if len(batch) >= _BATCH:
                yield bytes(batch)
                batch.clear()
    yield bytes(batch)


def rows_in(chunk: bytes) -> int:
    """Count the rows that end in a piece of COPY text."""
    return chunk.count(b"\n")


def load(name: str, table: Table, chunks: Iterable[bytes]) -> int:
    """Fill a table from COPY text and set its sequences. Return how many rows that was."""
    for column, last in table.sequences.items():
        _execute("SELECT setval(pg_get_serial_sequence(quote_ident(%s), %s), %s)", [name, column, last])
    statement = SQL("COPY {} ({}) FROM STDIN").format(Identifier(name), _listed(table.columns))
    with connection.wrap_database_errors, connection.cursor() as cursor:
        with cursor.copy(statement) as copy:
            for chunk in chunks:
                copy.write(chunk)
        return int(cursor.rowcount)


def _listed(names: Iterable[str]) -> Composable:
    return SQL(", ").join(map(Identifier, names))


def _execute(statement: str | Composed, values: list[Any] | None = None) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement if isinstance(statement, str) else statement.as_string(), values)
        return cursor.fetchall() if cursor.description else []
