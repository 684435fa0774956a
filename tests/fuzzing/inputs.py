"""The form of an input: a first line that says how to read it, and then the content."""

import io
import os
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

ROOT = Path(__file__).parents[2]
_MEMBER = re.compile(rb"\n@@@ ([^\n]*)\n")


def joined(how: str, content: str | bytes) -> bytes:
    return f"{how}\n".encode() + (content.encode() if isinstance(content, str) else content)


def parted(data: bytes) -> tuple[str, bytes]:
    how, _, content = data.partition(b"\n")
    return how.decode(), content


def flattened(members: Mapping[str, bytes]) -> bytes:
    """Write a zip's files one after another, so that a mutation changes a file and breaks no checksum."""
    return b"".join(b"\n@@@ %s\n%s" % (name.encode(), content) for name, content in members.items())


def members_in(flat: bytes) -> dict[str, bytes]:
    """Undo `flattened`."""
    _, *pieces = _MEMBER.split(flat)
    names = (name.decode(errors="replace").replace("\0", "")[:1_000] or "unnamed" for name in pieces[::2])
    return dict(zip(names, pieces[1::2], strict=True))


def zipped(members: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def real_files(pattern: str) -> Iterator[Path]:
    """Yield the matching files in the folder that CAISO_TEST_DATA names, if it is set."""
    if folder := os.environ.get("CAISO_TEST_DATA"):
        yield from sorted(Path(folder).glob(pattern))
