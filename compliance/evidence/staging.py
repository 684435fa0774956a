"""Files held for a day, so that a form can be corrected or confirmed without choosing them again."""

import uuid
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.core import signing
from django.core.files import File
from django.core.files.storage import default_storage

LIFE = timedelta(days=1)
_SALT = "staged-file"


def stage(file: "File[Any]") -> str:
    """Returns a signed ticket for `collect`."""
    return signing.dumps([default_storage.save(uuid.uuid4().hex, File(file)), file.name], salt=_SALT)


def collect(ticket: str) -> "File[Any] | None":
    try:
        key, name = signing.loads(ticket, salt=_SALT, max_age=LIFE)
        return File(default_storage.open(key), name)
    except (signing.BadSignature, FileNotFoundError):
        return None


def name_of(ticket: str) -> str:
    """Empty if the file is gone."""
    if (file := collect(ticket)) is None:
        return ""
    with file:
        return file.name or ""


def discard(ticket: str) -> None:
    with suppress(signing.BadSignature):
        default_storage.delete(signing.loads(ticket, salt=_SALT)[0])


def clear_expired(now: datetime) -> None:
    for key in default_storage.listdir("")[1]:
        if default_storage.get_modified_time(key) < now - LIFE:
            default_storage.delete(key)
