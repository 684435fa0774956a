"""Hands a file to a user whose right to it the view has checked. Every read is logged, and nothing is active."""

from collections.abc import Sequence
from typing import IO, Any

from django.http import FileResponse

from compliance.accounts.models import User
from compliance.evidence.models import Supplied
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import Quarantined, StoreError
from compliance.ledger.services import Topic, log

INERT = {
    "Content-Security-Policy": "sandbox; default-src 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-store",
}


def download(file: Any, *, of: object, by: User, content_type: str = "application/octet-stream") -> FileResponse:
    """Hand over a stored file, and log it.

    `file` is a row that holds a file, and `of` is the case or the request that it was reached through.
    """
    require_released(file)
    response = FileResponse(
        open_stored(file), as_attachment=True, filename=file.filename, content_type=content_type, headers=INERT
    )
    log_reading("Downloaded", [file], of=of, by=by)
    return response


def require_released(file: object) -> None:
    """Raise Quarantined if the file is in quarantine."""
    if isinstance(file, Supplied) and file.scan.quarantined:
        raise Quarantined(f"{file.filename} cannot be opened. {file.scan.explanation}")


def open_stored(file: Any) -> IO[bytes]:
    """Open a row's file, or raise StoreError if the store has lost it."""
    try:
        return store.open_file(file.sha256)
    except FileNotFoundError as error:
        problem = f"{file.filename} is missing from the file store, and must be restored from a backup."
        raise StoreError(problem) from error


def log_reading(verb: str, files: Sequence[Any], *, of: object, by: User) -> None:
    """Log that a user read some files. A file's name may hold a price, so the log gives its number and its hash."""
    if files:
        hashes = {f"{file._meta.verbose_name} {file.pk}": file.sha256 for file in files}
        log(Topic.EVIDENCE, f"{verb} {', '.join(hashes)} of {of}", by=by, details={"of": str(of), "files": hashes})
