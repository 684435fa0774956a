"""Finds the stored files that are to be read. An upload queues nothing, so reading cannot slow it or fail it."""

from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from compliance.evidence.models import Document, Supplied
from compliance.extraction.models import READER_VERSION, Extraction
from compliance.ledger.verification import chunks

# The models whose files are read. An app adds its own when Django starts.
READABLE: dict[str, type[Supplied]] = {"documents": Document}

_NEWEST, _BATCH = 200, 2000


def find_new(now: datetime) -> None:
    """Queue the unread files among the newest. Its cost does not grow with the store."""
    for model in READABLE.values():
        _enqueue(model, now, backlog=False)


def find_all(now: datetime) -> None:
    """Queue every file that is unread, or that an older reader read."""
    find_new(now)
    for model in READABLE.values():
        _enqueue(model, now, backlog=True)
    Extraction.objects.filter(reader_version__lt=READER_VERSION, due_at=None).update(due_at=now, backlog=True)


def read_again(now: datetime) -> int:
    """Queue every file that has been read, and return how many that is. Its text stays until it is replaced."""
    return Extraction.objects.filter(state=Extraction.State.READ).update(due_at=now, backlog=True, attempts=0)


def _enqueue(model: type[Supplied], now: datetime, *, backlog: bool) -> None:
    rows: QuerySet[Any] = model._base_manager.filter(model.with_file).order_by("-pk")
    if not backlog:
        rows = rows.filter(pk__in=rows.values("pk")[:_NEWEST])
    known = Extraction.objects.filter(sha256=OuterRef("sha256"), coordinator=OuterRef("coordinator"))
    unread = rows.filter(~Exists(known)).order_by("pk").values("sha256", "coordinator_id", "filename")
    for batch in chunks(unread, _BATCH):
        waiting = [Extraction(**each, due_at=now, backlog=backlog) for each in batch]
        Extraction.objects.bulk_create(waiting, ignore_conflicts=True)
