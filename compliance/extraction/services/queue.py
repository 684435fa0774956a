"""The queue of stored documents to read. The work waits in PostgreSQL."""

from collections.abc import Callable
from datetime import datetime

from django.db import transaction
from django.db.models import Exists, OuterRef

from compliance.evidence.models import Document
from compliance.evidence.services import scanning
from compliance.evidence.storage import store
from compliance.extraction.models import Extraction
from compliance.extraction.services.suggestions import read_file
from compliance.extraction.stored_forms import pages_to_json, suggestion_to_json
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Text

# Called in the transaction that stores what was read, each time that a file is read. An app adds its own when
# Django starts.
LISTENERS: dict[str, Callable[[Extraction], None]] = {}

READER_VERSION = 1  # raise it when a release reads or suggests better, and every document is read again


def read_all(now: datetime) -> int:
    """Find the documents that have not been read, read all that are due, and return how many were read."""
    known = Extraction.objects.filter(sha256=OuterRef("sha256"), coordinator=OuterRef("coordinator"))
    unread = Document.objects.filter(~Exists(known)).values("sha256", "coordinator_id", "filename")
    Extraction.objects.bulk_create([Extraction(**each, due_at=now) for each in unread], ignore_conflicts=True)
    due = [each for each in Extraction.objects.filter(due_at__lte=now) if not scanning.is_quarantined(each.sha256)]
    for each in due:
        with store.open_file(each.sha256) as file:
            keep(each, *read_file(file, each.filename))
    return len(due)


@transaction.atomic
def keep(extraction: Extraction, text: Text, suggestion: Suggestion) -> None:
    """Store what was read of a file, and tell the listeners."""
    extraction.plain, extraction.pages, extraction.problem = text.plain, pages_to_json(text.pages), text.problem
    extraction.suggestion = suggestion_to_json(suggestion)
    extraction.state, extraction.reader_version = Extraction.State.READ, READER_VERSION
    extraction.attempts, extraction.due_at = 0, None
    extraction.text, extraction.suggested = text, suggestion
    extraction.save()
    for listener in LISTENERS.values():
        listener(extraction)
