"""Takes the files out of a zip of evidence. Each becomes a document of its own, and the zip is not kept."""

import re
import tempfile
import unicodedata
import zipfile
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.core.files import File

from compliance.evidence import content
from compliance.evidence.storage.errors import store_error
from compliance.imports.tables import archives
from compliance.imports.tables.report import Unreadable
from compliance.web.limits import MAX_DOCUMENTS, TooLarge, file_too_large, megabytes
from rules.errors import InputError

MAX_UNPACKED_BYTES = 500 * 2**20
_LEFT_BY_WINDOWS = {"thumbs.db", "desktop.ini"}
_LOCKED, _UTF8_NAME = 0x1, 0x800
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Unpacked:
    """`skipped` names what a computer adds to a folder by itself, such as `__MACOSX`."""

    files: list["File[Any]"]
    skipped: list[str] = field(default_factory=list)


def is_zip(file: "File[Any]") -> bool:
    """Tell whether the file is named as a zip."""
    return content.suffix_of(file.name or "") == ".zip"


def unpacked(file: "File[Any]") -> Unpacked:
    """Return the files in a zip. Any other file is given back alone."""
    if not is_zip(file):
        return Unpacked([file])
    try:
        file.seek(0)
        with archives.open_zip(file) as archive:
            members = [each for each in archives.files_in(archive) if _base(each).lower() not in _LEFT_BY_WINDOWS]
            members = [each for each in members if _base(each)]
            _check(file.name, members)
            files = [_extracted(archive, each, name) for each, name in zip(members, _names(members), strict=True)]
            skipped = [_path(each) for each in archive.infolist() if each not in members and _base(each)]
    except Unreadable as error:
        raise InputError(f"{file.name} cannot be unpacked: {error}") from error
    for each in files:
        if content.is_archive(each):
            raise InputError(
                f"{file.name} holds another archive, {each.name}. A nested zip is not unpacked. "
                "Put all the files in one zip, or send that one by itself."
            )
    return Unpacked(files, list(dict.fromkeys("__MACOSX" if "__MACOSX/" in path else path for path in skipped)))


def _check(name: str | None, members: list[zipfile.ZipInfo]) -> None:
    """The stated sizes can be trusted, because reading stops at them."""
    if not members:
        raise InputError(f"{name} holds no files.")
    if any(member.flag_bits & _LOCKED for member in members):
        raise InputError(f"{name} is locked with a password. Zip the files again without one, or send them unzipped.")
    if (size := sum(member.file_size for member in members)) > MAX_UNPACKED_BYTES:
        raise TooLarge(
            f"{name} expands to {megabytes(size // 2**20 * 2**20)}, past the limit of "
            f"{megabytes(MAX_UNPACKED_BYTES)} for a zip. Send it in parts."
        )
    if len(members) > MAX_DOCUMENTS:
        raise InputError(f"{name} holds {len(members):,} files. Send at most {MAX_DOCUMENTS} at a time.")
    for member in members:
        if member.file_size > settings.MAX_UPLOAD_BYTES:
            raise file_too_large(f"{_base(member)}, once it expands out of {name},", settings.MAX_UPLOAD_BYTES)


def _path(member: zipfile.ZipInfo) -> str:
    path = member.filename
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):  # macOS writes UTF-8 without saying so
            path = path.encode("cp437").decode()
    return re.sub(r"[\x00-\x1f\x7f]", "", unicodedata.normalize("NFC", path)).replace("\\", "/")


def _base(member: zipfile.ZipInfo) -> str:
    return _path(member).rpartition("/")[2]


def _names(members: list[zipfile.ZipInfo]) -> list[str]:
    """A file keeps its folders in its name only where another file has the same name."""
    counts = Counter(map(_base, members))
    names = (_base(each) if counts[_base(each)] == 1 else flattened(_path(each)) for each in members)
    return [name[-_LONGEST_NAME:] for name in names]


def flattened(path: str) -> str:
    """Turn a path into one name, such as "Friday - quote.pdf"."""
    return " - ".join(part for part in re.split(r"[/\\]", path) if part.strip("."))


def _extracted(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> "File[Any]":
    held = tempfile.SpooledTemporaryFile(2**18, dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115 - returned
    try:
        for chunk in archives.chunks(archive, member):
            held.write(chunk)
    except OSError as error:
        raise store_error(error) from error
    file = _Extracted(held, name)
    file.size = held.tell()
    file.seek(0)
    return file


class _Extracted(File):  # type: ignore[type-arg]
    """Django closes the files of a request, but it does not know of these."""

    def __del__(self) -> None:
        self.close()
