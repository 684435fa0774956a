"""Files held for a day, so that a form can be corrected or confirmed without choosing them again."""

import uuid
from datetime import datetime, timedelta
from typing import Any

from django.core import signing
from django.core.files import File
from django.core.files.storage import default_storage

_LIFE = timedelta(days=1)
_SALT = "staged-file"


def stage(file: "File[Any]") -> str:
    """Returns a signed ticket for `collect`."""
    return signing.dumps([default_storage.save(uuid.uuid4().hex, File(file)), file.name], salt=_SALT)


def collect(ticket: str) -> "File[Any] | None":
    try:
        key, name = signing.loads(ticket, salt=_SALT, max_age=_LIFE)
        return File(default_storage.open(key), name)
    except (signing.BadSignature, FileNotFoundError):
        return None


def clear_expired(now: datetime) -> None:
    for key in default_storage.listdir("")[1]:
        if default_storage.get_modified_time(key) < now - _LIFE:
            default_storage.delete(key)
