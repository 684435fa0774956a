"""A part of a document, fit to show in a page."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404
from pydantic import TypeAdapter

from compliance.accounts.models import User
from compliance.evidence import content
from compliance.evidence.models import Document
from compliance.evidence.readers import sandbox
from compliance.evidence.readers.shown import NoSuchPlace, Place
from compliance.evidence.readers.shown import Preview as Preview
from compliance.evidence.services import serving
from compliance.evidence.storage.errors import StoreError
from compliance.web.statuses import Declined
from rules.errors import InputError

_PREVIEW = TypeAdapter(Preview)
START = Place()
_STOPPED = "Drawing this took too long, or was stopped. Try again, or download the file."


def previews_of(
    documents: Iterable[Document], *, of: object, by: User, place: Place = START
) -> dict[Document, Preview]:
    """Return the previews for one page, with one entry in the log. A picture is logged when the browser fetches it."""
    previews = {}
    for document in documents:
        try:
            previews[document] = _rendered(document, place)[0]
        except Declined as problem:  # the rest of the page is still of use
            previews[document] = Preview(problem=str(problem))
    serving.log_reading("Previewed", [d for d, shown in previews.items() if tells(shown)], of=of, by=by)
    return previews


def preview_of(document: Document, *, of: object, by: User, place: Place = START) -> Preview:
    """Return one document's preview, and log it. Raise the problem, where `previews_of` would report it."""
    preview = _rendered(document, place)[0]
    serving.log_reading("Previewed", [document] if tells(preview) else [], of=of, by=by)
    return preview


def picture_of(document: Document, *, of: object, by: User, place: Place = START) -> bytes | None:
    """Return a preview's PNG and log it, or None if the preview has no picture."""
    if not (png := _rendered(document, place)[1]):
        return None
    serving.log_reading("Previewed", [document], of=of, by=by)
    return png


def download(document: Document, *, of: object, by: User, place: Place = START) -> FileResponse:
    """Hand over the document, or an attachment of a type that would be accepted by itself."""
    if not place.attachment:
        return serving.download(document, of=of, by=by)
    serving.require_released(document)
    name, _, held = (_run("attachment", document, Place(place.attachment)) or b"").partition(b"\n")
    if not name:
        raise Http404(f"That attachment cannot be taken out of {document}. Download the whole file.")
    file = ContentFile(held, json.loads(name))
    try:
        content.check(file)
    except InputError as error:
        raise Http404(
            f"{file.name} would not be accepted by itself, so it is not given apart from {document}."
        ) from error
    file.seek(0)
    serving.log_reading("Downloaded an attachment of", [document], of=of, by=by)
    return FileResponse(
        file,
        as_attachment=True,
        filename=file.name or "",
        content_type="application/octet-stream",
        headers=serving.INERT,
    )


def tells(preview: Preview) -> bool:
    """Tell whether a preview gives any of the document's content, apart from the picture."""
    return bool(preview.tables or preview.text or preview.headers or preview.notes or preview.attachments)


def _rendered(document: Document, place: Place) -> tuple[Preview, bytes]:
    """The result is kept among the staged files, which are cleared after a day."""
    serving.require_released(document)
    asked = f"{document.sha256} {content.suffix_of(document.filename)} {place.query}"
    name = f"preview-{hashlib.sha256(asked.encode()).hexdigest()}"
    try:
        with default_storage.open(name) as kept:
            result = bytes(kept.read())
    except FileNotFoundError:
        if (made := _run("preview", document, place)) is None:  # it is not kept, since the next try may succeed
            return Preview(query=place.query, notes=[_STOPPED]), b""
        result = made
        with suppress(StoreError):  # a full store can still be read
            default_storage.save(name, ContentFile(result))
    said, _, png = result.partition(b"\n")
    return _PREVIEW.validate_json(said) if said else Preview(query=place.query), png


def _run(task: str, document: Document, place: Place) -> bytes | None:
    try:
        with serving.open_stored(document) as file:
            return sandbox.run(task, document.filename, file, place)
    except NoSuchPlace as error:
        raise Http404(f"{document} has no such attachment, sheet or part.") from error
