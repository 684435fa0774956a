"""The start of a document, fit to show in a page."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import PurePath

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from compliance.evidence import rendering, store
from compliance.evidence.models import Document

_PICTURES = {".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp"}
_SECONDS = 20
_START = 2**16


@dataclass(frozen=True)
class Preview:
    """With nothing set, the document can only be downloaded."""

    picture: bool = False
    rows: list[list[str]] | None = None
    text: str | None = None


def preview_of(document: Document) -> Preview:
    suffix = PurePath(document.filename).suffix.lower()
    if suffix in _PICTURES:
        return Preview(picture=picture_of(document) is not None)
    if suffix in {".xlsx", ".xls"}:
        return Preview(rows=json.loads(_rendered(document, "workbook") or "null"))
    if suffix in {".csv", ".tsv", ".txt", ".eml"}:
        with store.open_file(document.sha256) as file:
            text = rendering.text(file.read(_START)).replace("\0", "")
        return Preview(rows=rendering.delimited(text)) if suffix in {".csv", ".tsv"} else Preview(text=text)
    return Preview()


def picture_of(document: Document) -> bytes | None:
    return _rendered(document, "picture") or None


def _rendered(document: Document, form: str) -> bytes:
    """Empty if it cannot be read. The result is kept among the staged files, which are cleared after a day."""
    name = f"preview-{form}-{document.sha256}"
    if default_storage.exists(name):
        with default_storage.open(name) as kept:
            return bytes(kept.read())
    command = [sys.executable, "-P", rendering.__file__, form]
    try:
        with store.open_file(document.sha256) as file:
            done = subprocess.run(command, input=file.read(), capture_output=True, timeout=_SECONDS, env={})  # noqa: S603
        result = b"" if done.returncode else done.stdout
    except subprocess.TimeoutExpired:
        result = b""
    default_storage.save(name, ContentFile(result))
    return result
