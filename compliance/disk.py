"""Writing files so that they survive a crash or a power cut. No Django here."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

# How the name of a file begins until it is whole.
PARTIAL = ".partial-"


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """Yield a new file, which takes its name once all of it is on disk. Only its owner can read it."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=PARTIAL)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    sync_folder(path.parent)


def sync_folder(folder: Path) -> None:
    """Flush a folder's list of names. A new name is on disk only once its folder is."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
