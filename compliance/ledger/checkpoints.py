"""Signed checkpoints. A copy kept outside the database shows a rewritten chain or a cut-off tail."""

import json
from collections.abc import Iterator
from datetime import datetime

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.db import transaction

from compliance import locks
from compliance.ledger import hashing, signing
from compliance.ledger.models import Checkpoint, Head

FORMAT = "caiso-compliance checkpoint 1"
_MOST_HEADS = 5_000


def keys() -> signing.Keys:
    """Return the service's signing keys."""
    return signing.Keys(settings.KEY_DIR)


def sign_heads(now: datetime) -> Checkpoint | None:
    """Sign all that has been added, and return the latest checkpoint. It covers every earlier one."""
    while _add(now) == _MOST_HEADS:
        pass
    _copy_out()
    return Checkpoint.objects.last()


def copy_names() -> list[str]:
    """Return the names of the checkpoints' copies, in order."""
    try:
        return sorted(name for name in storages["checkpoints"].listdir("")[1] if name.endswith(".json"))
    except FileNotFoundError:
        return []


def copies(names: list[str] | None = None) -> Iterator[tuple[str, bytes]]:
    """Return the name and the text of each checkpoint's copy, or of those named.

    The names are listed at once, and each file is read when it is reached.
    """
    storage, names = storages["checkpoints"], copy_names() if names is None else names

    def read(name: str) -> bytes:
        with storage.open(name) as file:
            return bytes(file.read())

    return ((name, read(name)) for name in names)


def as_file(checkpoint: Checkpoint) -> str:
    """Return a checkpoint as the text of its copy."""
    return json.dumps(checkpoint.document, indent=1, sort_keys=True) + "\n"


@transaction.atomic
def _add(now: datetime) -> int:
    locks.take_turn("checkpoint")
    # A chain that is being written waits for the next checkpoint.
    heads = list(Head.objects.filter(signed=False).select_for_update(skip_locked=True)[:_MOST_HEADS])
    if heads:
        last = Checkpoint.objects.defer("document").last()
        number = last.number + 1 if last else 1
        content = {
            "format": FORMAT,
            "number": number,
            "at": now.isoformat(),
            "previous": last.hash if last else hashing.START,
            "heads": {head.chain: [head.number, head.hash] for head in heads},
        }
        document = signing.sign(keys().private(), content)
        Checkpoint.objects.create(number=number, hash=hashing.sha256(content), document=document)
        Head.objects.filter(chain__in=[head.chain for head in heads]).update(signed=True)
    return len(heads)


def _copy_out() -> None:
    """Also those that a crash or a full disk left uncopied."""
    storage, missing = storages["checkpoints"], []
    earlier = stored = Checkpoint.objects.defer("document")
    while checkpoint := earlier.last():
        # With the hash in its name, a checkpoint of a rewritten history cannot take the place of the true one.
        name = f"{checkpoint.number:09}-{checkpoint.hash[:16]}.json"
        if storage.exists(name):
            break
        missing.append((name, checkpoint.number))
        earlier = stored.filter(number__lt=checkpoint.number)
    for name, number in reversed(missing):
        storage.save(name, ContentFile(as_file(Checkpoint.objects.get(number=number)).encode()))
