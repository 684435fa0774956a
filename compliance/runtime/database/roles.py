"""The service's database role: it reads and writes rows, and can neither change a table nor get past a trigger."""

from django.db import connection, transaction
from psycopg.sql import SQL, Identifier

from rules.errors import InputError

_TABLES = "SELECT oid, relowner FROM pg_class WHERE relnamespace = to_regnamespace(current_schema()) AND relkind = 'r'"
# Membership counts, since a member can take on the other role.
_POWERS = f"""
    WITH tables AS ({_TABLES}), held AS (SELECT * FROM pg_roles WHERE pg_has_role(%s, oid, 'MEMBER'))
    SELECT CASE
        WHEN EXISTS (SELECT FROM held WHERE rolsuper) THEN 'is a superuser'
        WHEN EXISTS (SELECT FROM held WHERE rolcreaterole) THEN 'can create roles'
        WHEN EXISTS (SELECT FROM held WHERE rolname IN ('pg_write_server_files', 'pg_execute_server_program'))
            THEN 'can write the server''s files'
        WHEN EXISTS (SELECT FROM held WHERE oid IN (
            SELECT relowner FROM tables
            UNION SELECT nspowner FROM pg_namespace WHERE nspname = current_schema()
            UNION SELECT datdba FROM pg_database WHERE datname = current_database()
        )) THEN 'owns the database, its schema or its tables'
        WHEN EXISTS (SELECT FROM held, tables WHERE has_table_privilege(held.oid, tables.oid, 'TRUNCATE, TRIGGER'))
            THEN 'may truncate tables or replace their triggers'
    END
"""  # noqa: S608 - both parts are constants
_LACKS = f"""
    SELECT NOT has_database_privilege(current_database(), 'TEMPORARY') OR EXISTS (
        SELECT FROM ({_TABLES}) tables WHERE NOT has_table_privilege(oid, 'SELECT')
        OR NOT has_table_privilege(oid, 'INSERT') AND oid <> to_regclass('django_migrations')
    )
"""  # noqa: S608
_PLACE = """
    SELECT current_database(), current_schema(), pg_get_userbyid(relowner), pg_has_role(relowner, 'USAGE')
    FROM pg_class WHERE oid = 'django_migrations'::regclass
"""
_GRANTS = SQL("""
    GRANT CONNECT, TEMPORARY ON DATABASE {database} TO {role};
    GRANT USAGE ON SCHEMA {schema} TO {role};
    REVOKE ALL ON ALL TABLES IN SCHEMA {schema} FROM {role};
    GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schema} TO {role};
    REVOKE INSERT, UPDATE, DELETE ON django_migrations FROM {role};
    GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA {schema} TO {role};
    ALTER DEFAULT PRIVILEGES FOR ROLE {owner} IN SCHEMA {schema}
        GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO {role};
    ALTER DEFAULT PRIVILEGES FOR ROLE {owner} IN SCHEMA {schema} GRANT USAGE, SELECT ON SEQUENCES TO {role};
""")


@transaction.atomic
def grant(role: str) -> None:
    """Give a role what the service needs, and refuse one that has more.

    The default privileges cover whatever the owner's later migrations add.
    """
    with connection.cursor() as cursor:
        if not cursor.execute("SELECT FROM pg_roles WHERE rolname = %s", [role]).rowcount:
            raise InputError(f"There is no database role named {role}. Make it with CREATE ROLE first.")
        database, schema, owner, is_owner = cursor.execute(_PLACE).fetchone()
        if not is_owner:
            raise InputError(f"Run this with the DATABASE_URL of {owner}, which owns the tables.")
        names = {"database": database, "schema": schema, "owner": owner, "role": role}
        cursor.execute(_GRANTS.format(**{key: Identifier(name) for key, name in names.items()}))
        if excess := _excess(role):
            raise InputError(f"{excess} Make a plain role for the service.")


def fault() -> str | None:
    """Say what is wrong with the role that this process signs in as, or return None."""
    with connection.cursor() as cursor:
        (role,) = cursor.execute("SELECT session_user").fetchone()
        if excess := _excess(role):
            return f"{excess} Give DATABASE_URL a role that has only what `grant_role` gives."
        if cursor.execute(_LACKS).fetchone()[0]:
            return f"The database role {role} lacks privileges. Run `grant_role {role}` as the owner."
    return None


def _excess(role: str) -> str | None:
    with connection.cursor() as cursor:
        (power,) = cursor.execute(_POWERS, [role]).fetchone()
    return f"The database role {role} {power}, so it could alter the ledger." if power else None
