"""Has PostgreSQL refuse to change the record.

django-pgtrigger is not used, because any connection can switch its triggers off with a session variable.
"""

from typing import Any

from django.db import connections

from compliance.ledger.sealed import AppendOnly, append_only_models

_BODY = """
    BEGIN
        RAISE EXCEPTION '% of % is refused: the record only grows', TG_OP, TG_TABLE_NAME
            USING ERRCODE = 'integrity_constraint_violation';
    END
"""
_FUNCTION = f"CREATE OR REPLACE FUNCTION ledger_refuse() RETURNS trigger LANGUAGE plpgsql AS $${_BODY}$$"
# For each table whose trigger is switched on and still refuses, the columns that it guards.
# Type 58 is once for each statement, before a delete, an update or a truncation.
_INSTALLED = """
    SELECT tgrelid::regclass::text, array_agg(attname::text)
    FROM pg_trigger
    JOIN pg_proc ON pg_proc.oid = tgfoid
    JOIN pg_attribute ON attrelid = tgrelid AND attnum = ANY (tgattr)
    WHERE tgname = 'append_only' AND tgenabled IN ('O', 'A') AND tgtype = 58 AND tgqual IS NULL AND prosrc = %s
    GROUP BY tgrelid
"""


def unguarded(using: str = "default") -> list[type[AppendOnly]]:
    """Return the models whose trigger is missing, switched off or altered."""
    with connections[using].cursor() as cursor:
        cursor.execute(_INSTALLED, [_BODY])
        guarded = {table: set(columns) for table, columns in cursor.fetchall()}
    return [model for model in append_only_models() if guarded.get(model._meta.db_table) != set(_columns(model))]


def install(using: str, **signal: Any) -> None:
    """Give each unguarded table its trigger. It runs after `migrate`."""
    connection = connections[using]
    tables, quote = connection.introspection.table_names(), connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in unguarded(using):
            table = model._meta.db_table
            described = connection.introspection.get_table_description(cursor, table) if table in tables else []
            if {column.name for column in described} >= set(_columns(model)):  # not after a partial migration
                cursor.execute(_FUNCTION)
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER append_only BEFORE DELETE OR TRUNCATE OR UPDATE OF "
                    f"{', '.join(map(quote, _columns(model)))} ON {quote(table)} "
                    f"FOR EACH STATEMENT EXECUTE FUNCTION ledger_refuse()"
                )


def _columns(model: type[AppendOnly]) -> list[str]:
    return [str(field.column) for field in model.fixed_fields()]
