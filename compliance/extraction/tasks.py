"""Reading takes at most two of a worker's threads, and gives each back often, so deadlines and mail go on."""

import threading
import time

from celery import shared_task, signals
from django.utils import timezone

from compliance.extraction.services import finding, queue, staged

TURN_SECONDS = 30
_reading_staged, _reading_any = threading.Lock(), threading.Lock()
_stopping = threading.Event()


@shared_task
def read_staged() -> None:
    """Read only files on forms, so that nobody waits for a long document of the backlog to end."""
    _take_turn(_reading_staged, staged_only=True)


@shared_task
def read_documents() -> None:
    finding.find_new(timezone.now())
    _take_turn(_reading_any, staged_only=False)


@shared_task
def find_unread() -> None:
    finding.find_all(timezone.now())
    staged.clear_expired(timezone.now())


def _take_turn(lock: "threading.Lock", *, staged_only: bool) -> None:
    if not lock.acquire(blocking=False):
        return
    try:
        ends = time.monotonic() + TURN_SECONDS
        while not _stopping.is_set() and queue.read_next(timezone.now(), staged_only=staged_only):
            if time.monotonic() >= ends:
                return
    finally:
        lock.release()


@signals.worker_shutting_down.connect
def _start_no_more(**options: object) -> None:
    _stopping.set()
