"""Django's PostgreSQL backend, with one statement that both prepares a connection and proves that it is alive."""

from typing import Any

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import ConnectionPool, PoolTimeout

WAIT_SECONDS = 10
# Used once a request has waited in vain. Long waits would fill every thread, and leave none to answer /livez.
WAIT_SECONDS_IN_AN_OUTAGE = 2


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self.pool:
            return self._prepared(super().get_new_connection(conn_params))
        try:
            return self._from_pool(self.pool, conn_params)
        except PoolTimeout:
            self.pool.timeout = WAIT_SECONDS_IN_AN_OUTAGE
            raise

    def _from_pool(self, pool: ConnectionPool[Any], conn_params: dict[str, Any], *, retry: bool = True) -> Any:
        connection = super().get_new_connection(conn_params)
        pool.timeout = WAIT_SECONDS
        try:
            return self._prepared(connection)
        except psycopg.Error:
            pool.drain()  # after a restart, all of them are dead
            pool.putconn(connection)
            if not retry:
                raise
        return self._from_pool(pool, conn_params, retry=False)

    def _prepared(self, connection: psycopg.Connection[Any]) -> psycopg.Connection[Any]:
        """Compiling a query takes longer than any of ours takes to run. PgBouncer refuses a start-up option for it."""
        chosen = "jit=" in self.settings_dict["OPTIONS"].get("options", "")
        try:
            connection.execute("" if chosen else "SET jit = off")
            connection.commit()
        except psycopg.Error:
            connection.close()
            raise
        return connection
