"""Files kept under their SHA-256: never overwritten, and durable before anyone is told so."""

from typing import IO, Any

from django.core.files import File
from django.core.files.storage import storages

from compliance.disk import sha256_of
from compliance.evidence.storage.errors import StoreError


def digest_of(file: "File[Any]") -> str:
    """Return the SHA-256 of a file's content."""
    return sha256_of(file.chunks())


def keep(file: "File[Any]", sha256: str) -> None:
    """Store a file under its SHA-256. Raise StoreError unless the store then holds it."""
    storage = storages["evidence"]
    known = storage.exists(_name(sha256))
    storage.save(_name(sha256), file)  # even if known: its first writer may not have finished syncing it
    if known and not is_intact(sha256):
        raise StoreError(f"The store holds a damaged copy of {file.name or sha256}, so this was not done.")


def open_file(sha256: str) -> IO[bytes]:
    """Open a stored file. Raise FileNotFoundError if it is missing, and StoreError if the store cannot say."""
    return storages["evidence"].open(_name(sha256))


def is_intact(sha256: str) -> bool:
    """Tell whether a stored file still has the SHA-256 that it is kept under."""
    with open_file(sha256) as file:
        return digest_of(File(file)) == sha256


def _name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"
