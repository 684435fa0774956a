"""Reads the files that are due. The work waits in PostgreSQL, and `finding` and `staged` put it there."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import IO, Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet

from compliance.disk import chunks_of, sha256_of
from compliance.evidence.models import Scan
from compliance.evidence.services import clamd, scanning
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.extraction import limits
from compliance.extraction.models import READER_VERSION, Extraction, ExtractionBase, StagedExtraction
from compliance.extraction.services import finding
from compliance.extraction.services.suggestions import read_file
from compliance.extraction.storing import pages_to_json, suggestion_to_json
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Text

logger = logging.getLogger(__name__)

# Called in the transaction that stores what was read, each time that a stored file is read. An app adds its own when
# Django starts.
LISTENERS: dict[str, Callable[[Extraction], None]] = {}

LEASE = timedelta(seconds=limits.SECONDS + limits.SUGGESTING_SECONDS + 60)
_WAIT_FOR_STORE, _WAIT_FOR_RESTORE = timedelta(seconds=30), timedelta(hours=1)
_RESULTS = ("problem", "plain", "pages", "suggestion", "file_dates")
_GAVE_UP = f"Reading it failed {limits.ATTEMPTS} times, and was given up."
_MISSING = "The file is missing from the file store."
_NOT_PASSED = "The file is not read, because the virus scanner has not passed it."


def read_all(now: datetime) -> int:
    """Find the documents that are unread or out of date, read all that is due, and return how many files that was."""
    finding.find_all(now)
    count = 0
    while read_next(now):
        count += 1
    return count


def read_next(now: datetime, *, staged_only: bool = False) -> bool:
    """Read the most urgent file. Return False if none is due, or if the store is down.

    Files on a form come first, since a person waits for them. New documents come next, and then the backlog.
    """
    queues: list[QuerySet[Any]] = [StagedExtraction.objects.filter(expires_at__gt=now).order_by("due_at", "pk")]
    if not staged_only:
        readable = scanning.without_quarantined(Extraction.objects.all())
        queues += [readable.filter(backlog=backlog).order_by("-due_at") for backlog in (False, True)]
    if not (claimed := next(filter(None, (_claim(queue, now) for queue in queues)), None)):
        return False
    row = type(claimed)._default_manager.filter(pk=claimed.pk)
    try:
        if claimed.attempts >= limits.ATTEMPTS:
            _give_up(claimed)
        elif isinstance(claimed, StagedExtraction):
            _read_staged(claimed)
        else:
            _read_stored(claimed, now)
    except (OSError, StoreError) as error:  # no fault of the file's
        logger.warning("The %s was not read, and will be tried again: %s", claimed, error)
        row.update(attempts=claimed.attempts, due_at=now + _WAIT_FOR_STORE)
        return False
    except Exception:  # one file must not stop the others
        logger.exception("Could not store the %s", claimed)
    return True


def _claim(queue: QuerySet[Any], now: datetime) -> Any:
    """If this process dies, the file falls due again when the lease ends, and the attempt has been counted."""
    with transaction.atomic():
        if claimed := queue.filter(due_at__lte=now).select_for_update(skip_locked=True).first():
            queue.model.objects.filter(pk=claimed.pk).update(due_at=now + LEASE, attempts=claimed.attempts + 1)
    return claimed


def _give_up(extraction: ExtractionBase) -> None:
    """What an earlier reading found is kept."""
    if not extraction.is_read:
        extraction.problem = _GAVE_UP
    _save(extraction)


def _read_stored(extraction: Extraction, now: datetime) -> None:
    same = StagedExtraction.objects.filter(sha256=extraction.sha256, user__coordinators=extraction.coordinator_id)
    whole = same.filter(reader_version=READER_VERSION, problem="")
    if not extraction.is_read and (staged := whole.values(*_RESULTS).first()):  # it was read while on its form
        vars(extraction).update(staged)
        _save(extraction)
        return
    try:
        file = store.open_file(extraction.sha256)
    except FileNotFoundError:
        problem = extraction.problem if extraction.is_read else _MISSING
        later = {"attempts": 0, "backlog": True, "due_at": now + _WAIT_FOR_RESTORE}
        Extraction.objects.filter(pk=extraction.pk).update(problem=problem, **later)
        return
    with file:
        keep(extraction, *read_file(file, extraction.filename))


def _read_staged(staged: StagedExtraction) -> None:
    try:
        file = default_storage.open(staged.key)
    except FileNotFoundError:
        keep(staged, Text(problem=_MISSING), Suggestion())
        return
    with file:
        staged.sha256 = sha256_of(chunks_of(file))
        if _passes_scanner(file, file.size, staged.sha256):
            keep(staged, *read_file(file, staged.filename))
        else:
            keep(staged, Text(problem=_NOT_PASSED), Suggestion())


def _passes_scanner(file: IO[bytes], size: int, sha256: str) -> bool:
    """A staged file has no scan of its own yet, so clamd is asked here."""
    if Scan.objects.filter(sha256=sha256, state=Scan.State.INFECTED).exists():
        return False
    if not settings.CLAMD_URL:
        return True
    file.seek(0)
    try:
        return size <= settings.CLAMD_MAX_BYTES and clamd.scan(settings.CLAMD_URL, file)[0] == Scan.State.CLEAN
    except OSError:
        return False


def keep(extraction: ExtractionBase, text: Text, suggestion: Suggestion) -> None:
    """Store what was read of a file, and tell the listeners."""
    extraction.plain, extraction.pages, extraction.problem = text.plain, pages_to_json(text.pages), text.problem
    extraction.file_dates = [each.as_json() for each in text.file_dates]
    extraction.suggestion = suggestion_to_json(suggestion)
    extraction.text, extraction.suggested = text, suggestion
    _save(extraction)


@transaction.atomic
def _save(extraction: ExtractionBase) -> None:
    extraction.state, extraction.reader_version = Extraction.State.READ, READER_VERSION
    extraction.attempts, extraction.due_at = 0, None
    extraction.save()
    if isinstance(extraction, Extraction):
        for listener in LISTENERS.values():
            listener(extraction)
