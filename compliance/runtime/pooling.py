"""The connection pool of a web or worker process.

Other commands connect directly: they need one connection, and a pool would hide why it cannot be made.
"""

from typing import Any

import psycopg
from django.db import connections
from psycopg_pool import ConnectionPool

_WAIT_SECONDS = 10


def use_pool(size: int, *, release_locks: bool = False) -> None:
    """The pool opens at the first query. A process that forks must make none between this call and the fork."""
    connections.close_all()
    database: Any = connections["default"]
    database.settings_dict["CONN_MAX_AGE"] = 0
    database.settings_dict["OPTIONS"]["pool"] = {
        "min_size": 1,
        "max_size": size,
        "timeout": _WAIT_SECONDS,
        # Its pauses double, so after a long outage it would be slow to notice the end. The next query tries again.
        "reconnect_timeout": 3,
        "reset": _release_locks if release_locks else None,
    }
    pool = database.pool

    def check(connection: psycopg.Connection[Any]) -> None:
        try:
            ConnectionPool.check_connection(connection)
        except psycopg.Error:
            pool.drain()  # after a restart all are dead, and the pool would pause longer after each one
            raise

    pool._check = check  # Django 5.2 passes its own, and takes no other


def _release_locks(connection: psycopg.Connection[Any]) -> None:
    """A task may take a lock that lasts as long as its connection, which now outlives the task."""
    connection.execute("SELECT pg_advisory_unlock_all()")
