"""Files held for a day, so that a form can be corrected or confirmed without choosing them again."""

import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import IO, Any

from django.core import signing
from django.core.files import File
from django.core.files.storage import Storage, default_storage, storages

from compliance.disk import PARTIAL
from compliance.evidence.storage.errors import StoreError

LIFE = timedelta(days=1)
_SALT = "staged-file"


class _Staged(File):  # type: ignore[type-arg]
    """Fetched when it is first read, so that a form can come back with its ticket while the store is down."""

    def __init__(self, ticket: str, key: str, name: str, size: int) -> None:
        self.ticket, self.key, self.name, self.size = ticket, key, name, size

    @cached_property
    def file(self) -> IO[bytes]:  # type: ignore[override]
        return default_storage.open(self.key)

    def close(self) -> None:
        if "file" in vars(self):
            super().close()


def is_staged(file: "File[Any]") -> bool:
    """Tell whether the file came from `collect`."""
    return isinstance(file, _Staged)


def stage(file: "File[Any]") -> str:
    """Hold a file for a day, and return a signed ticket for `collect`."""
    if isinstance(file, _Staged):
        return file.ticket
    return signing.dumps([default_storage.save(uuid.uuid4().hex, file), file.name, file.size], salt=_SALT)


def collect(ticket: str) -> "File[Any] | None":
    """Return a ticket's file, or None if the ticket is forged or the file is gone."""
    try:
        file = _Staged(ticket, *signing.loads(ticket, salt=_SALT, max_age=LIFE))
    except signing.BadSignature:
        return None
    with suppress(StoreError):
        if not default_storage.exists(file.key):
            return None
    return file


@dataclass(frozen=True)
class Ticket:
    """What a ticket says. `key` is the file's name in the store."""

    key: str
    name: str
    expires_at: datetime


def read_ticket(ticket: str) -> Ticket | None:
    """Return what a ticket says, without asking the store, or None if it is forged or has expired."""
    try:
        key, name, _ = signing.loads(ticket, salt=_SALT, max_age=LIFE)
    except signing.BadSignature:
        return None
    return Ticket(key, name, datetime.fromtimestamp(signing.b62_decode(ticket.split(":")[-2]), UTC) + LIFE)


def name_of(ticket: str) -> str:
    """Return the name of a ticket's file, or "" if the file is gone."""
    return (file.name or "") if (file := collect(ticket)) else ""


def discard(ticket: str) -> None:
    """Delete a ticket's file now, if the store allows."""
    with suppress(signing.BadSignature, StoreError):  # it expires anyway
        default_storage.delete(signing.loads(ticket, salt=_SALT)[0])


def clear_expired(now: datetime) -> None:
    """Delete the staged files that have expired, and what a crash left half written among the evidence."""
    _clear(default_storage, "", now - LIFE)
    _clear(storages["evidence"], PARTIAL, now - LIFE)


def _clear(storage: Storage, prefix: str, before: datetime) -> None:
    try:
        keys = storage.listdir("")[1]
    except FileNotFoundError:  # nothing has been stored yet
        return
    for key in keys:
        with suppress(FileNotFoundError):
            if key.startswith(prefix) and storage.get_modified_time(key) < before:
                storage.delete(key)
