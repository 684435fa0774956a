"""Downloads prices from OASIS, a report and a day at a time. It never sleeps: what waits, waits in PostgreSQL."""

import hashlib
import io
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from compliance import locks
from compliance.arrivals import oasis
from compliance.arrivals.models import Alert, Download
from compliance.arrivals.services import alerts
from compliance.imports.kinds import kind_named
from compliance.imports.models import Source
from compliance.imports.services import import_file
from rules import words
from rules.dates import pacific
from rules.errors import InputError

DAYS_BACK = 7
PAUSE = timedelta(seconds=6)  # OASIS allows one request in five seconds
FIRST_RETRY, AGAIN = timedelta(minutes=1), timedelta(hours=1)
FAILURES_TOLD = 3


def download_next(now: datetime | None = None) -> Download | None:
    """Make one request, if one is due and the rate limit allows it. Safe to run in several workers."""
    started = now or timezone.now()
    queries = {str(query): query for query in oasis.queries(settings.OASIS_NODES)}
    with locks.unless_taken("OASIS") as ours:
        if not ours or Download.objects.filter(quiet_until__gt=started).exists():
            return None
        if (download := _next_due(list(queries), started)) is None:
            return None
        # Stored first, so that a request that kills the worker is not made again at once.
        download.failures += 1
        download.problem = "The download was cut short."
        backoff = min(FIRST_RETRY * 2 ** min(download.failures - 1, 10), AGAIN)
        download.next_at, download.quiet_until = started + backoff, started + PAUSE
        download.save()
        pause = PAUSE
        try:
            _download(download, queries[download.query])
        except oasis.NoData:
            download.failures, download.problem, download.next_at = 0, "", started + AGAIN
        except (oasis.Failed, InputError) as error:
            download.problem = str(error)[:2_000].replace("\0", "")
            if isinstance(error, oasis.Busy):
                pause = max(backoff, timedelta(seconds=error.seconds))
        else:
            # Until its day is over, a report may gain regions or be corrected.
            over = download.day < pacific.day_of(started)
            download.failures, download.problem, download.next_at = 0, "", None if over else started + AGAIN
        download.quiet_until = (now or timezone.now()) + pause
        download.save()
        _report(started)
        return download


def _next_due(queries: list[str], now: datetime) -> Download | None:
    today = pacific.day_of(now)
    days = [today + timedelta(days=offset) for offset in range(-DAYS_BACK, 2)]
    Download.objects.exclude(query__in=queries, day__in=days).delete()
    known = set(Download.objects.values_list("query", "day"))
    Download.objects.bulk_create(
        Download(query=query, day=day, next_at=now) for day in days for query in queries if (query, day) not in known
    )
    return Download.objects.filter(next_at__lte=now).order_by(F("day").desc(), "pk").first()


def _download(download: Download, query: oasis.Query) -> None:
    address = query.address(settings.OASIS_URL, download.day)
    name, content = oasis.fetch(address)
    # Rows come in no fixed order. A reply that was read before would undo any correction made since.
    digest = hashlib.sha256(b"\n".join(sorted(content.splitlines()))).hexdigest()
    if digest != download.digest:
        with transaction.atomic():
            import_file(kind_named(query.kind), io.BytesIO(content), name, by=None, source=Source.OASIS, origin=address)
            Download.objects.filter(pk=download.pk).update(digest=digest)
        download.digest = digest


def _report(now: datetime) -> None:
    """An outage fails every report and day, and is one occasion."""
    worst = Download.objects.filter(failures__gte=FAILURES_TOLD).order_by("-day", "pk").first()
    troubles = {}
    if worst:
        troubles["The download"] = (
            f"{worst.query} for {words.day(worst.day)} has failed {worst.failures} times, and will be tried again. "
            f"{worst.problem}"
        )
    alerts.report(Alert.Topic.OASIS, troubles, now)
