"""Virus scanning, and the quarantine of files that have not passed it. The work waits in PostgreSQL."""

import logging
import threading
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from compliance.evidence.models import Lock, ReleaseApproval, Scan, ScanStatus
from compliance.evidence.services import clamd
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.ledger.services import Topic, log

logger = logging.getLogger(__name__)
_LEASE = timedelta(seconds=clamd.TIMEOUT + 60)
_LONGEST_WAIT = timedelta(minutes=5)
_TOO_LARGE_WAIT = timedelta(hours=1)  # the operator may have raised the limits by then
_running = threading.Lock()


def is_quarantined(sha256: str) -> bool:
    """Tell whether a file is infected, or has yet to pass a scanner that is set up."""
    states = set(Scan.objects.filter(sha256=sha256).values_list("state", flat=True))
    has_passed = bool(states & {Scan.State.CLEAN, Scan.State.RELEASED})
    return Scan.State.INFECTED in states or bool(settings.CLAMD_URL and states and not has_passed)


def without_quarantined(rows: QuerySet[Any], file: str = "") -> QuerySet[Any]:
    """Leave out the rows whose file is in quarantine. `file` is the path to it."""
    held = [state for state in Scan.State if ScanStatus.of(state).quarantined]
    scans = Scan.objects.filter(sha256=OuterRef(f"{file}sha256"), coordinator=OuterRef(f"{file}coordinator"))
    return rows.filter(~Exists(scans.filter(state__in=held)))


def enqueue(sha256: str, size: int, coordinator_id: int | None, now: datetime, lock: Lock = Lock.UNKNOWN) -> None:
    """Queue a file's scan.

    That is done also while there is no scanner, so that one which is set up later works through all that came before.
    """
    scan = Scan(sha256=sha256, size=size, coordinator_id=coordinator_id, due_at=now, lock=lock)
    Scan.objects.bulk_create([scan], ignore_conflicts=True)
    if lock != Lock.UNKNOWN:  # the same file may have come before, unchecked
        Scan.objects.filter(sha256=sha256, coordinator=coordinator_id).exclude(lock=lock).update(lock=lock)


def scan_due(now: datetime) -> None:
    """Scan the files that are due, and set a time to try again any that could not be scanned."""
    # One at a time, or a slow scanner would take every thread of the worker from the deadlines.
    if not settings.CLAMD_URL or not _running.acquire(blocking=False):
        return
    try:
        while scan := _claim(now):
            try:
                _record(scan, *_verdict(scan), now)
            except (OSError, StoreError) as error:
                logger.warning("The file %s was not scanned, and will be tried again: %s", scan.sha256, error)
                wait = min(timedelta(seconds=5 * 2 ** min(scan.attempts, 10)), _LONGEST_WAIT)
                unsettled = Scan.objects.filter(pk=scan.pk, due_at__isnull=False)
                unsettled.update(attempts=scan.attempts + 1, detail=str(error), due_at=now + wait)
                if isinstance(error, ConnectionError | TimeoutError):
                    return
    finally:
        _running.release()


@transaction.atomic
def _claim(now: datetime) -> Scan | None:
    """If this process dies, the file falls due again when the lease ends."""
    scan = Scan.objects.filter(due_at__lte=now).order_by("due_at").select_for_update(skip_locked=True).first()
    if scan:
        Scan.objects.filter(pk=scan.pk).update(due_at=now + _LEASE)
    return scan


def _verdict(scan: Scan) -> tuple[Scan.State, str]:
    if known := Scan.objects.filter(sha256=scan.sha256, state=Scan.State.INFECTED).first():
        return Scan.State.INFECTED, known.detail
    # Unless it is told otherwise, clamd passes over a file beyond its MaxFileSize and answers OK.
    if scan.size > settings.CLAMD_MAX_BYTES:
        return Scan.State.TOO_LARGE, "Over CAISO_CLAMD_MAX_MB"
    with store.open_file(scan.sha256) as file:
        return clamd.scan(settings.CLAMD_URL, file)


@transaction.atomic
def _record(scan: Scan, state: Scan.State, detail: str, now: datetime) -> None:
    if state == Scan.State.INFECTED and ReleaseApproval.objects.filter(sha256=scan.sha256, virus=detail, released=True):
        state = Scan.State.RELEASED
    same = Scan.objects.filter(sha256=scan.sha256).exclude(state=Scan.State.INFECTED)
    if state != Scan.State.INFECTED:
        again = now + _TOO_LARGE_WAIT if state == Scan.State.TOO_LARGE else None
        same.filter(pk=scan.pk).update(state=state, detail=detail, due_at=again)
    elif same.update(state=state, detail=detail, due_at=None):
        details = {"sha256": scan.sha256, "virus": detail}
        log(Topic.EVIDENCE, f"Quarantined a file that is infected with {detail}", by=None, details=details, now=now)
