"""Files kept under their SHA-256: never overwritten, and on disk before anyone is told so."""

import hashlib
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage, storages


class DurableStorage(FileSystemStorage):
    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        """The same name means the same content."""
        return name

    def _save(self, name: str, content: "File[Any]") -> str:
        target = Path(self.path(name))
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=target.parent, prefix=".partial-") as partial:
            for chunk in content.chunks():
                partial.write(chunk)
            partial.flush()
            os.fsync(partial.fileno())
            with suppress(FileExistsError):
                os.link(partial.name, target)
        for folder in (target.parent, target.parent.parent):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        return name


def digest_of(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def keep(file: "File[Any]", sha256: str) -> None:
    if not storages["evidence"].exists(_name(sha256)):
        storages["evidence"].save(_name(sha256), file)


def open_file(sha256: str) -> IO[bytes]:
    return storages["evidence"].open(_name(sha256))


def _name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"
