"""Each timestamp's statement and reply, kept beside the copies of the checkpoints."""

import hashlib
import re

from django.core.files.base import ContentFile
from django.core.files.storage import storages

from compliance.ledger.models import Timestamp

FOLDER = "timestamps"
_REPLY = re.compile(r"[0-9]{9}-[0-9a-f]{16}\.tsr")


def files_of(timestamp: Timestamp) -> dict[str, bytes]:
    """Return a timestamp's files by name, the reply last.

    With the hash in its name, a timestamp of a rewritten history cannot take the place of the true one.
    """
    reply = bytes(timestamp.reply)
    stem = f"{FOLDER}/{timestamp.number:09}-{hashlib.sha256(reply).hexdigest()[:16]}"
    return {f"{stem}.txt": timestamp.statement.encode(), f"{stem}.tsr": reply}


def number_in(name: str) -> int:
    """Return the number of the timestamp that a copy is named for."""
    return int(name.removeprefix(f"{FOLDER}/")[:9])


def write_missing() -> None:
    """Copy the timestamps since the last that has its copy, oldest first."""
    storage, copied = storages["checkpoints"], 0
    earlier = Timestamp.objects.all()
    while timestamp := earlier.last():
        if storage.exists([*files_of(timestamp)][-1]):
            copied = timestamp.number
            break
        earlier = Timestamp.objects.filter(number__lt=timestamp.number)
    for timestamp in Timestamp.objects.filter(number__gt=copied).iterator(100):
        for name, content in files_of(timestamp).items():
            storage.save(name, ContentFile(content))


def replies() -> list[str]:
    """Return the names of the copied replies, in order."""
    try:
        names = storages["checkpoints"].listdir(FOLDER)[1]
    except FileNotFoundError:
        return []
    return sorted(f"{FOLDER}/{name}" for name in names if _REPLY.fullmatch(name))
