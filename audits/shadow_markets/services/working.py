"""What a worker does with the runs that wait."""

import logging
import threading
from datetime import datetime, timedelta
from tempfile import TemporaryFile
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from audits.shadow_markets.models import SILENCE, Outcome, Run, Status
from audits.shadow_markets.selectors import stored
from audits.shadow_markets.services import process, runs
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.locks import unless_taken
from compliance.notices.services import notify
from compliance.rulebook.selectors import library
from compliance.rulebook.services import keep_pack
from rules.errors import InputError

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 3
CALL_AGAIN = timedelta(seconds=60)
# A job clears its day at most this many times. The spare time is for reading, pricing and writing.
MOST_CLEARINGS, SPARE_SECONDS = 8, 120
# Set when the worker is asked to end. It then gives its run back, and does not wait for the solver.
closing = threading.Event()


def due() -> list[int]:
    """Return the runs that have no worker, and for which none has been called lately. They are marked as called."""
    now = timezone.now()
    found = list(_unworked().exclude(called_at__gt=now - CALL_AGAIN).values_list("pk", flat=True))
    Run.objects.filter(pk__in=found).update(called_at=now)
    return found


def work_from(pk: int) -> None:
    """Work on a run, and then on any that wait, since their calls may have expired meanwhile."""
    tried: set[int] = set()
    following: int | None = pk
    while following is not None and not closing.is_set():
        tried.add(following)
        try:
            work(following)
        except Exception:  # one broken run must not stop the others
            logger.exception("Could not finish shadow run %s", following)
        following = _unworked().exclude(pk__in=tried).values_list("pk", flat=True).first()


def work(pk: int, now: datetime | None = None) -> None:
    """Take a run to its outcome, unless it has one or another worker has it."""
    this = Run.objects.filter(pk=pk, waiting=True)
    with unless_taken(f"shadow run {pk}") as free:
        if not free or (run := this.first()) is None:
            return
        if run.attempts >= MOST_ATTEMPTS:  # it may be what kills the worker
            problem = f"The run was cut short {MOST_ATTEMPTS} times. Ask the operator to read the log."
            _finish(run, Outcome(status=Status.FAILED, problem=problem), now)
            return
        this.update(attempts=run.attempts + 1, claimed_at=timezone.now(), heard_at=timezone.now(), progress={})
        try:
            _finish(run, _solved(run), now)
        except process.Abandoned:
            this.update(attempts=run.attempts, called_at=None, claimed_at=None, heard_at=None, progress={})
        except StoreError:  # it is tried again, since the store may come back
            raise
        except InputError as error:
            _finish(run, Outcome(status=Status.FAILED, problem=str(error)), now)


def _unworked() -> QuerySet[Run]:
    silent = Q(heard_at=None) | Q(heard_at__lt=timezone.now() - SILENCE)
    return Run.objects.filter(silent, waiting=True).order_by("attempts", "pk")


def _solved(run: Run) -> Outcome:
    def carry_on(report: dict[str, Any]) -> bool:
        heard = {"heard_at": timezone.now()} | ({"progress": report["progress"]} if "progress" in report else {})
        return bool(Run.objects.filter(pk=run.pk, waiting=True).update(**heard)) and not closing.is_set()

    packs = library(fresh=True)
    terms = {
        "day": stored.content(run.day).decode(),
        "supported": run.supported,
        "mitigate": run.mitigate,
        "commitment_phase": run.commitment_phase or None,
        "gap": str(run.gap),
        "seconds": run.seconds,
    }
    job = process.job_of(terms, packs)
    with TemporaryFile() as answer:
        report = process.solve(job, answer, MOST_CLEARINGS * run.seconds + SPARE_SECONDS, carry_on)
        file = File(answer, f"shadow-run-{run.pk}.json")
        store.keep(file, sha256 := store.digest_of(file))
    used = [keep_pack(pack) for name in report["packs"] for pack in packs.versions(name)]
    summary = report["summary"]
    return Outcome(status=summary["status"], summary=summary, packs=used, filename=str(file.name), sha256=sha256)


@transaction.atomic
def _finish(run: Run, outcome: Outcome, now: datetime | None) -> None:
    """A notice holds no figure, since it is mailed. A pricing sends one, when its last run ends."""
    if not runs.end(run, outcome, now):
        return
    if run.pricing is None:
        subject, path = f"{run} has ended: {Status(outcome.status).label.lower()}", run.get_absolute_url()
    elif run.pricing.runs.filter(waiting=True).exists():
        return
    else:
        subject, path = f"The shadow runs for {run.pricing.case} have ended", run.pricing.get_absolute_url()
    notify([run.started_by], [], subject=subject, body=f"{subject}.", path=path, now=outcome.ended_at)
