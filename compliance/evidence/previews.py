"""The start of a document, fit to show in a page."""

import json
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from compliance.accounts.models import User
from compliance.evidence import content, rendering, serving
from compliance.evidence.errors import StoreError
from compliance.evidence.models import Document
from compliance.web.statuses import Declined

_PICTURES = {".pdf", *content.IMAGES}
_SECONDS = 20
_START = 2**16


@dataclass(frozen=True)
class Preview:
    """With nothing set, the document can only be downloaded."""

    picture: bool = False
    rows: list[list[str]] | None = None
    text: str | None = None
    problem: str = ""


def previews_of(documents: Iterable[Document], *, of: object, by: User) -> dict[Document, Preview]:
    """For one page, which makes one entry in the log. A picture is logged when the browser fetches it."""
    previews = {}
    for document in documents:
        try:
            previews[document] = _preview(document)
        except Declined as problem:  # the rest of the page is still of use
            previews[document] = Preview(problem=str(problem))
    serving.log_reading("Previewed", [d for d, shown in previews.items() if shown.rows or shown.text], of=of, by=by)
    return previews


def picture_of(document: Document, *, of: object, by: User) -> bytes | None:
    serving.require_released(document)
    if content.suffix_of(document.filename) not in _PICTURES or not (png := _rendered(document, "picture")):
        return None
    serving.log_reading("Previewed", [document], of=of, by=by)
    return png


def _preview(document: Document) -> Preview:
    serving.require_released(document)
    suffix = content.suffix_of(document.filename)
    if suffix in _PICTURES:
        return Preview(picture=bool(_rendered(document, "picture")))
    if suffix in {".xlsx", ".xls"}:
        return Preview(rows=json.loads(_rendered(document, "workbook") or "null"))
    if suffix in {".csv", ".tsv", ".txt", ".eml"}:
        with serving.open_stored(document) as file:
            text = rendering.text(file.read(_START)).replace("\0", "")
        return Preview(rows=rendering.delimited(text)) if suffix in {".csv", ".tsv"} else Preview(text=text)
    return Preview()


def _rendered(document: Document, form: str) -> bytes:
    """Empty if it cannot be read. The result is kept among the staged files, which are cleared after a day."""
    name = f"preview-{form}-{document.sha256}"
    with suppress(FileNotFoundError), default_storage.open(name) as kept:
        return bytes(kept.read())
    command = [sys.executable, "-P", rendering.__file__, form]
    try:
        with serving.open_stored(document) as file:
            done = subprocess.run(command, stdin=file, capture_output=True, timeout=_SECONDS, env={})  # noqa: S603
        result = b"" if done.returncode else done.stdout
    except subprocess.TimeoutExpired:
        result = b""
    with suppress(StoreError):  # a full store can still be read
        default_storage.save(name, ContentFile(result))
    return result
