"""For work that must be done one at a time, and has no row to lock."""

from django.db import connection


def take_turn(name: str) -> None:
    """Wait for any other transaction that has given this name, and hold the next off until this one ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [name])
