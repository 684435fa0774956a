"""A cache in PostgreSQL, so that sign-in limits and used codes hold across processes.

Django's own database cache stores pickles, which would let whoever can write to the database run code in the service
and read the signing key. It also drops live entries when it is full.
"""

import json
from datetime import UTC, datetime
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT, BaseCache
from django.db import connection
from django.utils import timezone

from compliance.accounts.models import CacheEntry

_WRITE = """
    INSERT INTO accounts_cacheentry AS entry (key, value, expires_at) VALUES (%s, %s::jsonb, %s)
    ON CONFLICT (key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at
    WHERE %s OR entry.expires_at <= %s
"""


class JsonCache(BaseCache):
    def __init__(self, location: str, params: dict[str, Any]) -> None:
        super().__init__(params)

    def get(self, key: Any, default: Any = None, version: int | None = None) -> Any:
        entry = CacheEntry.objects.filter(key=self.make_key(key, version), expires_at__gt=timezone.now()).first()
        return entry.value if entry else default

    def add(self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> bool:
        return self._write(self.make_key(key, version), value, timeout, replace=False)

    def set(self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> None:
        CacheEntry.objects.filter(expires_at__lte=timezone.now()).delete()
        self._write(self.make_key(key, version), value, timeout, replace=True)

    def delete(self, key: Any, version: int | None = None) -> bool:
        return CacheEntry.objects.filter(key=self.make_key(key, version)).delete()[0] > 0

    def clear(self) -> None:
        CacheEntry.objects.all().delete()

    def _write(self, key: str, value: Any, timeout: Any, *, replace: bool) -> bool:
        ends = self.get_backend_timeout(timeout)
        expires_at = datetime(9999, 1, 1, tzinfo=UTC) if ends is None else datetime.fromtimestamp(ends, UTC)
        with connection.cursor() as cursor:
            cursor.execute(_WRITE, [key, json.dumps(value), expires_at, replace, timezone.now()])
            return bool(cursor.rowcount)
