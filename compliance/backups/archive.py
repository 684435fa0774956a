"""The backup file: a zip with a manifest that gives the SHA-256 of every other member."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.utils import timezone
from pydantic import BaseModel

from compliance.disk import chunks_of, sha256_of, written_whole
from compliance.progress import track
from rules.engine.values import Instant
from rules.errors import InputError

FORMAT = "caiso-compliance backup"
VERSION = 1
TABLES, EVIDENCE, CHECKPOINTS, PUBLIC_KEYS = "tables/", "evidence/", "checkpoints/", "public-keys/"
_MANIFEST = "manifest.json"
_MEMBER = re.compile(
    r"(tables|checkpoints|private-keys)/(?!\.\.?\Z)[^/\\\0]+"
    r"|evidence/[0-9a-f]{64}|public-keys/public-[0-9a-f]{32}\.pem"
)
# What zipfile raises, depending on which byte is wrong.
_DAMAGE = (BadZipFile, EOFError, KeyError, OSError, OverflowError, RuntimeError, ValueError, zlib.error)
# A manifest, a checkpoint or a key is read whole. They are hashes, which pack to no less than a tenth.
_MOST_SWELLING, _SMALL = 20, 2**20


class Table(BaseModel):
    columns: list[str]
    rows: int
    sequences: dict[str, int]


class Manifest(BaseModel):
    format: str = f"{FORMAT} {VERSION}"
    release: str
    taken_at: Instant
    migrations: list[tuple[str, str]]
    tables: dict[str, Table] = {}
    lost_evidence: list[str] = []
    files: dict[str, str] = {}

    def as_bytes(self) -> bytes:
        return self.model_dump_json(indent=1).encode()


class Writer:
    def __init__(self, zip: ZipFile) -> None:
        self._zip = zip
        self.files: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> str:
        """Returns the member's SHA-256."""
        entry, digest = ZipInfo(name, timezone.localtime().timetuple()[:6]), hashlib.sha256()
        entry.external_attr = 0o600 << 16
        entry.compress_type = ZIP_STORED if name.startswith(EVIDENCE) else ZIP_DEFLATED  # most is compressed already
        with self._zip.open(entry, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.files[name] = digest.hexdigest()
        return self.files[name]

    def finish(self, manifest: Manifest) -> str:
        """Returns the manifest's SHA-256, which identifies the backup."""
        manifest.files = dict(self.files)
        return self.add(_MANIFEST, [manifest.as_bytes()])


class Reader:
    """Making one reads the whole file, so that a damaged backup is refused before any of it is used."""

    def __init__(self, zip: ZipFile) -> None:
        self.zip = zip
        _check_members(zip)
        text = self.read(_MANIFEST)
        self.id = hashlib.sha256(text).hexdigest()
        _check_format(json.loads(text))
        self.manifest = Manifest.model_validate_json(text)
        needed = {*self.manifest.files, *(TABLES + table for table in self.manifest.tables)}
        for name in track("Checking the backup", sorted(needed), len(needed)):
            if not _MEMBER.fullmatch(name):
                raise BadZipFile(f"{name!r} has no place in a backup")
            with zip.open(name) as member:
                if sha256_of(chunks_of(member)) != self.manifest.files[name]:
                    raise BadZipFile(f"{name} does not match the manifest")

    def read(self, name: str) -> bytes:
        """Return a member whole. `ZipFile.read` would unpack past the size that it states."""
        with self.zip.open(name) as member:
            return b"".join(chunks_of(member))

    def under(self, folder: str) -> list[str]:
        return [name.removeprefix(folder) for name in self.manifest.files if name.startswith(folder)]


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """Open a new backup. The file takes its name only once it is whole."""
    with written_whole(path) as file, ZipFile(file, "w") as zip:
        yield Writer(zip)


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    """Open a backup, or raise InputError if any of it is damaged."""
    with path.open("rb") as file:
        try:
            reader = Reader(ZipFile(file))
        except _DAMAGE as error:
            cause = "".join(map(str, error.args[-1:])) or "it cannot be read"
            raise InputError(f"{path} is not a backup, or is damaged or cut off: {cause}.") from error
        yield reader


def _check_members(zip: ZipFile) -> None:
    for member in zip.infolist():
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others are unpacked with no bound on memory
            raise BadZipFile(f"{member.filename!r} is packed in a way that backups are not")
        packed = min(member.compress_size, zip.start_dir)
        if member.file_size > _SMALL + _MOST_SWELLING * packed and not member.filename.startswith((TABLES, EVIDENCE)):
            raise BadZipFile(f"{member.filename!r} unpacks to far more than it could hold")


def _check_format(manifest: object) -> None:
    name, _, version = str(manifest.get("format") if isinstance(manifest, dict) else "").rpartition(" ")
    if name != FORMAT:
        raise BadZipFile("its manifest is of something else")
    if int(version) > VERSION:
        raise InputError(f"The backup is in format {version}, from a newer release. Restore it with that release.")
