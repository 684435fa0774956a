"""A database for each size, all on the server that Django was started with."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from urllib.parse import urlsplit

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper

from benchmarks import multiplying


@dataclass(frozen=True)
class Database:
    name: str
    coordinators: int = 1

    @property
    def environment(self) -> dict[str, str]:
        """For another process."""
        url = urlsplit(os.environ["DATABASE_URL"])
        return {
            **os.environ,
            "DATABASE_URL": f"postgres://{url.netloc}/{self.name}?{url.query}",
            "CAISO_CHECKPOINT_URL": str(settings.DATA_DIR / f"checkpoints-{self.name}"),
        }

    @contextmanager
    def in_use(self) -> Iterator[None]:
        before, connections[DEFAULT_DB_ALIAS] = connections[DEFAULT_DB_ALIAS], _connection(self.name)
        try:
            yield
        finally:
            connections[DEFAULT_DB_ALIAS] = before

    def multiplied(self, name: str, coordinators: int) -> "Database":
        copy = Database(name, coordinators)
        _connection(self.name).close()
        execute(f"CREATE DATABASE {name} TEMPLATE {self.name}")
        with copy.in_use():
            multiplying.multiply(coordinators)
            execute("VACUUM ANALYZE")
            execute("CHECKPOINT")  # or the server would still be writing while it is timed
        return copy


def execute(statement: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement)


@cache
def _connection(name: str) -> BaseDatabaseWrapper:
    other = connection.copy()
    other.settings_dict["NAME"] = name
    return other
