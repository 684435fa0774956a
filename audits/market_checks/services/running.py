"""Runs a check on an uploaded file. A small one is answered at once; a large one waits in PostgreSQL for a worker."""

import logging
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date, datetime
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import IO, Any, cast

from django.core.files import File
from django.db import connection, transaction
from django.utils import timezone

from audits.market_checks import selectors
from audits.market_checks.descriptions import describe
from audits.market_checks.models import Outcome, Run
from audits.market_checks.services.screenings import screening_of
from audits.market_checks.services.spool import Spool
from audits.market_checks.services.tables import TooLong, screened
from compliance.accounts.access import acting_coordinator
from compliance.accounts.models import User
from compliance.disk import is_full
from compliance.evidence.services import scanning
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.imports.output import placed
from compliance.imports.tables.options import OPTION_NAMES, Options
from compliance.imports.tables.report import Remark, TableError
from compliance.imports.tables.sheet import Progress, no_progress
from compliance.ledger.services import seal
from compliance.notices.services import notify
from compliance.rulebook.selectors import library
from compliance.rulebook.services import keep_pack
from rules import words
from rules.engine.values import plain
from rules.errors import InputError

logger = logging.getLogger(__name__)
AT_ONCE_BYTES, AT_ONCE_ROWS = 2 * 2**20, 5_000
MOST_ATTEMPTS = 4
_LOCK = "SELECT {}(hashtext('market check'), %s::integer)"
# A worker's other threads stay free for deadlines and mail.
_one_at_a_time = threading.Lock()


def start(
    name: str,
    file: "File[Any]",
    *,
    by: User,
    settings: Mapping[str, str] | None = None,
    options: Mapping[str, Any] | None = None,
    coordinator: str | None = None,
    now: datetime | None = None,
) -> Run:
    """Keep the file and run the check on it, at once if it is small.

    If a small file is refused, nothing is stored. A coordinator's run is its own, and staff never see it.
    """
    check = selectors.check_for(by, name)
    check.read_settings(settings or {})
    Options.chosen(options or {})  # a malformed choice is refused now, and not by the worker
    run = Run(
        check_name=name,
        description=describe(check),
        settings=dict(settings or {}),
        options={key: value for key, value in (options or {}).items() if key in OPTION_NAMES and value},
        filename=PurePath(file.name or "table").name.encode(errors="replace").decode()[:255],
        sha256=store.digest_of(file),
        size=file.size,
        coordinator=acting_coordinator(by, coordinator) if by.is_coordinator or coordinator else None,
        started_at=now or timezone.now(),
        started_by=by,
    )
    with TemporaryFile() as scratch:
        spool, outcome = Spool(scratch), None
        if file.size <= AT_ONCE_BYTES:
            file.seek(0)
            with suppress(TooLong):
                outcome = _judge(run, cast(IO[bytes], file), spool, most_rows=AT_ONCE_ROWS)
        store.keep(file, run.sha256)
        with transaction.atomic():
            run.save()
            scanning.enqueue(run.sha256, run.size, run.coordinator_id, run.started_at)
            seal(run)
            if outcome:
                _finish(run, outcome, spool, now)
    return run


def run_waiting() -> int:
    """Work through the waiting runs, and return how many ended. Safe to repeat, and to run in several workers."""
    if not _one_at_a_time.acquire(blocking=False):
        return 0
    ended = 0
    try:
        for pk in Run.objects.filter(waiting=True).order_by("attempts", "pk").values_list("pk", flat=True):
            with _claimed(pk) as run:
                if run is None:
                    continue
                try:
                    _attempt(run)
                    ended += 1
                except Exception as error:  # one broken run must not stop the others
                    if isinstance(error, StoreError) or is_full(error):  # no fault of this run's
                        Run.objects.filter(pk=pk).update(attempts=run.attempts, percent=0)
                    if not isinstance(error, StoreError):  # the store has logged its own
                        logger.exception("Could not finish run %s", pk)
    finally:
        _one_at_a_time.release()
    return ended


@contextmanager
def _claimed(pk: int) -> Iterator[Run | None]:
    """The lock is the connection's, so it ends with a killed worker; and unlike a row's, it lets progress be seen."""
    with connection.cursor() as cursor:
        cursor.execute(_LOCK.format("pg_try_advisory_lock"), [pk])
        if not cursor.fetchone()[0]:
            yield None
            return
        try:
            yield Run.objects.filter(pk=pk, waiting=True).first()
        finally:
            cursor.execute(_LOCK.format("pg_advisory_unlock"), [pk])


def _attempt(run: Run) -> None:
    this = Run.objects.filter(pk=run.pk)
    this.update(attempts=run.attempts + 1, percent=0)
    run.percent = 0

    def progress(share: float) -> None:
        if (percent := int(90 * share)) > run.percent:  # storing is the rest
            run.percent = percent
            this.update(percent=percent)

    with TemporaryFile() as scratch:
        spool = Spool(scratch)
        try:
            if run.attempts >= MOST_ATTEMPTS:  # it may be what kills the worker
                raise InputError(f"The check was cut short {MOST_ATTEMPTS} times. Ask the operator to read the log.")
            with store.open_file(run.sha256) as file:
                outcome = _judge(run, file, spool, progress)
        except StoreError:
            raise
        except InputError as error:
            outcome, spool = _refusal(run, error), Spool(scratch)
            scratch.truncate(0)
        with transaction.atomic():
            _finish(run, outcome, spool, None)
            subject = f"Your market check has {'failed' if outcome.error_count else 'finished'} (run {run.pk})"
            now, told = timezone.now(), [run.started_by]
            body = f"{run}. It ended at {words.instant(now)}."
            notify(told, [], subject=subject, body=body, path=run.get_absolute_url(), now=now, can_wait=told)


def _judge(
    run: Run, file: IO[bytes], spool: Spool, progress: Progress = no_progress, most_rows: int | None = None
) -> Outcome:
    screening = screening_of(run.check_name, run.settings, library(fresh=True))
    with screened(screening, file, run.filename, Options.chosen(run.options), progress, most_rows) as (results, report):
        spool.fill(screening, results)
    if report.sha256 != run.sha256:
        raise InputError("The stored copy of the file has been changed. Ask the operator to run `verify`.")
    summary = screening.summary()
    packs = [
        said
        | {
            "digest": keep_pack(pack),
            "parameters": {name: plain(value) for name, value in pack.parameters.items()},
            "cautions": [each for each in pack.cautions(date.max) if each in screening.cautions],
        }
        for said in summary["packs"]
        for pack in [screening.check.packs_used[said["pack"], said["version"]]]
    ]
    remarks = [*report.notes.lines(), *report.skipped.lines(lambda remark: f"Skipped {remark}")]
    return Outcome(counts=summary["counts"], totals=summary["totals"], packs=packs, remarks=remarks)


def _refusal(run: Run, error: InputError) -> Outcome:
    if isinstance(error, TableError):
        return Outcome(errors=[placed(each) for each in error.errors.listed], error_count=error.errors.count)
    return Outcome(errors=[placed(Remark(run.filename, str(error)))], error_count=1)


def _finish(run: Run, outcome: Outcome, spool: Spool, now: datetime | None) -> None:
    spool.store(run)
    outcome.run, outcome.finished_at = run, now or timezone.now()
    outcome.kept, outcome.digest = spool.count, spool.digest.hexdigest()
    outcome.save()
    run.waiting, run.percent = False, 100
    run.save(update_fields=["waiting", "percent"])
    seal(outcome)
