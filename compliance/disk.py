"""Hashing files, and writing them so that they survive a crash or a power cut. No Django here."""

import errno
import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import IO

# How the name of a file begins until it is whole.
PARTIAL = ".partial-"


@contextmanager
def written_whole(path: Path, *, replace: bool = True) -> Iterator[IO[bytes]]:
    """Yield a new file, which takes its name once all of it is on disk. Only its owner can read it.

    Without `replace`, a file of that name stays as it is, so two processes that write at once agree on one.
    """
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=PARTIAL)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        with suppress(FileExistsError):
            (os.replace if replace else os.link)(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    sync_folder(path.parent)


def make_folder(folder: Path) -> None:
    """Make a folder and those above it, where they are missing, and flush each new name. Only its owner can open it."""
    missing = list(takewhile(lambda each: not each.exists(), (folder, *folder.parents)))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for each in missing:
        sync_folder(each.parent)


def is_full(error: BaseException) -> bool:
    """Tell whether a write failed for lack of room: on the disk, in a quota, or under a limit on a file's size."""
    return getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def sync_folder(folder: Path) -> None:
    """Flush a folder's list of names. A new name is on disk only once its folder is."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    """Read the rest of a file, a piece at a time."""
    return iter(partial(file.read, 2**20), b"")


def sha256_of(chunks: Iterable[bytes]) -> str:
    """Return the SHA-256 of the pieces, joined."""
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()


def write_whole(path: Path, content: bytes, *, replace: bool = True) -> None:
    """Write a small file as `written_whole` does."""
    with written_whole(path, replace=replace) as file:
        file.write(content)
