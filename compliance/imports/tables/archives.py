"""Zip files, which is also what a workbook is."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from compliance.imports.tables import limits
from compliance.imports.tables.report import Unreadable, quoted

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_ENCRYPTED = 0x1
_TOO_MANY = f"the zip holds more than {limits.ZIP_MEMBERS:,} files. Split it."


def open_zip(file: IO[bytes], *, counted: bool = True) -> ZipFile:
    """Open a zip, or raise Unreadable. If not `counted`, it may hold as many files as its list has room for."""
    with _damage_reported():
        archive = ZipFile(cast(IO[bytes], _InSmallReads(file)))
    if counted and len(archive.infolist()) > limits.ZIP_MEMBERS:
        raise Unreadable(_TOO_MANY)
    return archive


class _InSmallReads:
    """`ZipFile` reads a zip's list of files in one piece, and builds an object for each before they can be counted."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        if size > limits.ZIP_LISTING_BYTES:
            raise Unreadable(_TOO_MANY)
        return self._file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


def unpacked_size(archive: ZipFile) -> int:
    """Add up the sizes that a zip states for its files."""
    return sum(member.file_size for member in archive.infolist())


def check_size(archive: ZipFile, limit: int) -> None:
    """Raise Unreadable if a zip unpacks to more than the limit.

    The stated sizes can be trusted, because `chunks` stops at them.
    """
    if (size := unpacked_size(archive)) > limit:
        raise Unreadable(
            f"it unpacks to {size // limits.MB:,} MB, over the limit of {limit // limits.MB} MB. Split it."
        )


def files_in(archive: ZipFile) -> list[ZipInfo]:
    """Return a zip's files, without folders and what macOS and Excel leave behind."""
    return [
        member
        for member in archive.infolist()
        if not member.filename.endswith("/")
        and not member.filename.startswith("__MACOSX/")
        and not PurePosixPath(member.filename).name.startswith((".", "~$"))
    ]


def chunks(archive: ZipFile, member: ZipInfo) -> Iterator[bytes]:
    """Unpack one file a piece at a time, or raise Unreadable."""
    if member.flag_bits & _ENCRYPTED:
        raise Unreadable("the zip is protected by a password. Unpack it first.")
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others are unpacked with no bound on memory
        raise Unreadable(f"{quoted(member.filename)} is packed by an unusual method. Unpack it first.")
    with _damage_reported(), archive.open(member) as stream:
        while chunk := stream.read(1 << 18):
            yield chunk


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError) as error:
        raise Unreadable("the zip or workbook is damaged or incomplete. Download or save it again.") from error
