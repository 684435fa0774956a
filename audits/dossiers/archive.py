"""Reads a zip that anyone may have made. Nothing is extracted, and nothing is read past a limit."""

import hashlib
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from rules.errors import InputError

_MB = 1024 * 1024
_MOST_MEMBERS, _LARGEST_TEXT, _ALL_TEXT = 50_000, 32 * _MB, 512 * _MB
_ALL_VALUES = 10_000_000  # an empty list takes twenty times as much memory as its text
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)


class Archive:
    def __init__(self, path: Path) -> None:
        try:
            self._zip, size = zipfile.ZipFile(path), path.stat().st_size
        except _DAMAGE as error:
            cause = getattr(error, "strerror", None) or "it is not a zip, or it is damaged or cut short"
            raise InputError(f"{path} cannot be read: {cause}.") from error
        self._allowed, self._values_allowed = _ALL_TEXT, _ALL_VALUES
        members = [member for member in self._zip.infolist() if member.file_size or not member.filename.endswith("/")]
        self.members = {member.filename: member for member in members}
        if fault := _fault(members, size):
            self.close()
            raise InputError(f"{path} is not safe to read: {fault}.")

    def close(self) -> None:
        self._zip.close()

    def sha256(self, name: str) -> str:
        digest = hashlib.sha256()
        for chunk in self._chunks(name):
            digest.update(chunk)
        return digest.hexdigest()

    def read(self, name: str) -> bytes:
        size = self.members[name].file_size if name in self.members else 0
        self._allowed -= size
        if size > _LARGEST_TEXT or self._allowed < 0:
            raise InputError(f"{name} is too large to check")
        content = b"".join(self._chunks(name))
        self._values_allowed -= sum(map(content.count, (b",", b"[", b"{")))  # each value of JSON follows one
        if self._values_allowed < 0:
            raise InputError(f"{name} is too large to check")
        return content

    def read_apart(self, name: str, most: int) -> bytes:
        """Read a file that has a limit of its own, and that the caller does not keep."""
        if name in self.members and self.members[name].file_size > most:
            raise InputError(f"{name} is too large to check")
        return b"".join(self._chunks(name))

    def _chunks(self, name: str) -> Iterator[bytes]:
        if name not in self.members:
            raise InputError(f"{name} is missing")
        try:
            with self._zip.open(self.members[name]) as file:
                while chunk := file.read(_MB):
                    yield chunk
        except _DAMAGE as error:
            raise InputError(f"{name} is damaged") from error


def _fault(members: list[zipfile.ZipInfo], size: int) -> str | None:
    if len(members) > _MOST_MEMBERS:
        return f"it holds more than {_MOST_MEMBERS:,} files"
    # Deflate expands about a thousandfold at most. Other methods, and members that overlap, have no such bound.
    if sum(member.compress_size for member in members) > size:
        return "its files overlap"
    counts = Counter(member.filename for member in members)
    for member in members:
        name = member.orig_filename
        if counts[member.filename] > 1:
            return f"it holds {name!a:.100} twice"
        if name.startswith("/") or ".." in name.split("/") or set(name) & set("\\:\0"):
            return f"the name {name!a:.100} leads outside its folder"
        if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return f"{name!a:.100} is encrypted, or compressed in a way that dossiers are not"
    return None
