"""For work that must be done one at a time, and has no row to lock."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection


def take_turn(name: str) -> None:
    """Wait for any other transaction that has given this name, and hold the next off until this one ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [name])


@contextmanager
def unless_taken(name: str) -> Iterator[bool]:
    """Yield whether the name was free, and if so hold it for the block, across transactions. It never waits.

    The lock is the connection's, so it ends with a killed worker.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(hashtext(%s))", [name])
        free = cursor.fetchone()[0]
        try:
            yield free
        finally:
            if free:
                cursor.execute("SELECT pg_advisory_unlock(hashtext(%s))", [name])
