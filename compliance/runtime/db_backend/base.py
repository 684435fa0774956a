"""Django's PostgreSQL backend, with prepared statements. Setting a connection up also proves that it is alive."""

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from weakref import WeakKeyDictionary

import psycopg
from django.db.backends.postgresql import base, operations
from psycopg_pool import ConnectionPool, PoolTimeout

WAIT_SECONDS = 10
WAIT_SECONDS_IN_AN_OUTAGE = 2
# A database that is back answers within this time, so the first requests after an outage are not turned away.
_TRIAL_SECONDS = 0.25


class _Outage:
    """Lets only one thread wait for a database that is known to be down, which leaves the others to answer /livez."""

    def __init__(self) -> None:
        self._known = False
        self._trial = threading.Lock()
        self._answer_due = 0.0

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Note whether the block connects. In an outage, raise instead if another thread is already trying."""
        with ExitStack() as stack:
            if self._known:
                if self._trial.acquire(timeout=max(0, self._answer_due - time.monotonic())):
                    stack.callback(self._trial.release)
                    self._answer_due = time.monotonic() + _TRIAL_SECONDS
                elif self._known:
                    raise psycopg.OperationalError("the database is down, and another thread is trying to reach it")
            if not self._known:
                stack.close()
            try:
                yield
            except psycopg.OperationalError:
                self._known = True
                raise
            self._known = False


_outages: WeakKeyDictionary[ConnectionPool[Any], _Outage] = WeakKeyDictionary()


class _Operations(operations.DatabaseOperations):
    def last_executed_query(self, cursor: Any, sql: str, params: Any) -> str:
        """For the log of queries. psycopg does not keep the text of a prepared statement."""
        return super().last_executed_query(cursor, sql, params) or sql


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = _Operations

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self.pool:
            return self._set_up(super().get_new_connection(conn_params))
        try:
            with _outages.setdefault(self.pool, _Outage()).attempt():
                return self._from_pool(self.pool, conn_params)
        except PoolTimeout:
            self.pool.timeout = WAIT_SECONDS_IN_AN_OUTAGE
            raise

    def execute_prepared(self, sql: str, params: Any) -> list[tuple[Any, ...]]:
        """Run a statement that the server keeps for as long as the connection lasts, and return its rows."""
        backend: Any = self
        backend.close_if_health_check_failed()
        self.ensure_connection()
        with self.wrap_database_errors:
            raw = self.connection
            # A cursor that meets the same statement again keeps its adapters too.
            cursors = vars(raw).setdefault("prepared_cursors", {})
            if sql not in cursors:
                cursors[sql] = psycopg.Cursor(raw)
            usual, raw.prepare_threshold = raw.prepare_threshold, 0
            try:
                backend._prepare_cursor(cursor := cursors[sql]).execute(sql, params)
            finally:
                raw.prepare_threshold = usual
            rows: list[tuple[Any, ...]] = cursor.fetchall() if cursor.pgresult.nfields else []
            return rows

    def _from_pool(self, pool: ConnectionPool[Any], conn_params: dict[str, Any], *, retry: bool = True) -> Any:
        connection = super().get_new_connection(conn_params)
        pool.timeout = WAIT_SECONDS
        try:
            return self._set_up(connection)
        except psycopg.Error:
            pool.drain()  # after a restart, all of them are dead
            pool.putconn(connection)
            if not retry:
                raise
        return self._from_pool(pool, conn_params, retry=False)

    def _set_up(self, connection: psycopg.Connection[Any]) -> psycopg.Connection[Any]:
        """Compiling a query takes longer than any of ours takes to run. PgBouncer refuses a start-up option for it."""
        chosen = "jit=" in self.settings_dict["OPTIONS"].get("options", "")
        try:
            connection.execute("" if chosen else "SET jit = off")
            connection.commit()
        except psycopg.Error:
            connection.close()
            raise
        return connection
