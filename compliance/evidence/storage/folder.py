"""A store on disk. A file is written once, and is on the disk whole before anyone is told so."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from compliance.disk import PARTIAL, make_folder, sync_folder
from compliance.evidence.storage.errors import store_error


class Folder(FileSystemStorage):
    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        """The same name means the same content."""
        return name

    def exists(self, name: str) -> bool:
        with _translated(), suppress(FileNotFoundError):
            return bool(Path(self.path(name)).stat())
        return False

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        with _translated(FileNotFoundError):
            return File(Path(self.path(name)).open("rb"))

    def _save(self, name: str, content: "File[Any]") -> str:
        root, target = Path(self.location), Path(self.path(name))
        with _translated():
            make_folder(root)
            target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=root, prefix=PARTIAL) as partial:
                partial.writelines(content.chunks())
                partial.flush()
                os.fsync(partial.fileno())
                with suppress(FileExistsError):
                    os.link(partial.name, target)
            for folder in {target.parent, root}:
                sync_folder(folder)
        return name


@contextmanager
def _translated(*but: type[OSError]) -> Iterator[None]:
    try:
        yield
    except but:
        raise
    except OSError as error:
        raise store_error(error) from error
