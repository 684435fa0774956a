"""The connection pool of a web or worker process.

Other commands connect directly: they need one connection, and a pool would hide why it cannot be made.
"""

from typing import Any

import psycopg
from django.db import connections

from compliance.runtime.db_backend.base import WAIT_SECONDS


def use_pool(size: int, *, release_locks: bool = False) -> None:
    """Make this process take its connections from a pool.

    The pool opens at the first query. A process that forks must make none between this call and the fork.
    """
    connections.close_all()
    database: Any = connections["default"]
    database.settings_dict["CONN_MAX_AGE"] = 0
    # Our backend checks each connection as it takes it. The pool's own check pauses longer after each dead one.
    database.settings_dict["CONN_HEALTH_CHECKS"] = False
    database.settings_dict["OPTIONS"]["pool"] = {
        "min_size": 1,
        "max_size": size,
        "timeout": WAIT_SECONDS,
        # Its pauses double, so after a long outage it would be slow to notice the end. The next query tries again.
        "reconnect_timeout": 3,
        "reset": _release_locks if release_locks else None,
    }


def _release_locks(connection: psycopg.Connection[Any]) -> None:
    """A task may take a lock that lasts as long as its connection, which now outlives the task."""
    connection.execute("SELECT pg_advisory_unlock_all()")
