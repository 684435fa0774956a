"""Has PostgreSQL refuse to change the record.

django-pgtrigger is not used, because any connection can switch its triggers off with a session variable.
"""

from typing import Any

from django.db import connections

from compliance.ledger.sealed import AppendOnly, append_only_models

_FUNCTION = """
    CREATE OR REPLACE FUNCTION ledger_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        RAISE EXCEPTION '% of % is refused: the record only grows', TG_OP, TG_TABLE_NAME
            USING ERRCODE = 'integrity_constraint_violation';
    END $$
"""
# For each table with our trigger switched on, the columns that it guards.
_INSTALLED = """
    SELECT tgrelid::regclass::text, array_agg(attname::text)
    FROM pg_trigger JOIN pg_attribute ON attrelid = tgrelid AND attnum = ANY (tgattr)
    WHERE tgname = 'append_only' AND tgenabled <> 'D' GROUP BY tgrelid
"""


def unguarded(using: str = "default") -> list[type[AppendOnly]]:
    with connections[using].cursor() as cursor:
        cursor.execute(_INSTALLED)
        guarded = {table: set(columns) for table, columns in cursor.fetchall()}
    return [model for model in append_only_models() if guarded.get(model._meta.db_table) != set(_columns(model))]


def install(using: str, **signal: Any) -> None:
    """Runs after `migrate`."""
    connection = connections[using]
    tables, quote = connection.introspection.table_names(), connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in unguarded(using):
            if model._meta.db_table in tables:
                cursor.execute(_FUNCTION)
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER append_only BEFORE DELETE OR TRUNCATE OR UPDATE OF "
                    f"{', '.join(map(quote, _columns(model)))} ON {quote(model._meta.db_table)} "
                    f"FOR EACH STATEMENT EXECUTE FUNCTION ledger_refuse()"
                )


def _columns(model: type[AppendOnly]) -> list[str]:
    return [str(field.column) for field in model.fixed_fields()]
