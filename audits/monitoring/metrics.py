"""Prometheus metrics.

Import this only when it is needed: prometheus_client decides, as it loads, whether to count in the files that the
processes of one `web` share.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.core.files.storage import storages
from django.db import Error
from django.db.models import Max, Min, Model, QuerySet
from django.utils import timezone
from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from audits.cases.models import Case
from audits.correspondence.selectors import live_deliveries
from audits.monitoring import selectors
from compliance.evidence.storage.errors import StoreError
from compliance.ledger.models import Checkpoint, Head
from compliance.ledger.timestamps.selectors import waiting_since
from compliance.notices.models import Notice

_OWN = CollectorRegistry()
_REQUESTS = Counter("caiso_requests", "Requests answered.", ["method", "route", "status"], registry=_OWN)
_SECONDS = Histogram(
    "caiso_request_seconds",
    "Time until the answer begins.",
    ["route"],
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
    registry=_OWN,
)


def count(method: str, route: str, status: int, seconds: float) -> None:
    """Count one answered request, and the time that it took."""
    with suppress(OSError):  # a full disk must not fail a request that has been carried out
        _REQUESTS.labels(method, route, status).inc()
        _SECONDS.labels(route).observe(seconds)


def exposition() -> bytes:
    """Return every metric in Prometheus's text format."""
    folder = os.environ.get("PROMETHEUS_MULTIPROC_DIR")
    return generate_latest(_AllProcesses(Path(folder)) if folder else _OWN) + generate_latest(_Shared())


class _AllProcesses(Collector):
    """The library's own collector reads the folder's path as a pattern, and finds nothing if that holds a `[`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def collect(self) -> Iterator[Metric]:
        yield from MultiProcessCollector.merge(self.folder.glob("*.db"))  # type: ignore[no-untyped-call]


class _Shared(Collector):
    """Read from the database and the store at each scrape, so they hold whichever worker did the work, or none."""

    def collect(self) -> Iterator[Gauge]:
        try:
            backlog = list(_backlog(timezone.now()))
        except Error:
            backlog = []  # unknown, which is not zero
        yield from backlog
        yield Gauge("caiso_database_up", "Whether the database answers.", bool(backlog))
        yield Gauge("caiso_store_up", "Whether the file store answers.", _store_answers())


def _backlog(now: datetime) -> Iterator[Gauge]:
    def age(rows: QuerySet[Model], field: str) -> float:
        oldest: datetime = rows.aggregate(oldest=Min(field))["oldest"] or now
        return max((now - oldest).total_seconds(), 0)

    lag = age(Case.objects.all(), "next_alarm_at")
    yield Gauge("caiso_sweep_lag_seconds", "How long the oldest unrecorded deadline or reminder has been due.", lag)
    ages = Gauge("caiso_outbox_age_seconds", "The age of the oldest unsent message.", labels=["outbox"])
    sizes = Gauge("caiso_outbox_messages", "Unsent messages.", labels=["outbox"])
    outboxes: list[tuple[str, QuerySet[Model], str]] = [
        ("mail", Notice.objects.all(), "created_at"),
        ("webhooks", live_deliveries(), "message__created_at"),
    ]
    for name, messages, created in outboxes:
        waiting = messages.filter(next_attempt_at__isnull=False)
        ages.add_metric([name], age(waiting, created))
        sizes.add_metric([name], waiting.count())
    yield from (ages, sizes)
    unsigned = Head.objects.filter(signed=False).count()
    yield Gauge("caiso_unsigned_chains", "Chains that have grown since the last checkpoint.", unsigned)
    latest = Checkpoint.objects.aggregate(latest=Max("number"))["latest"] or 0
    yield Gauge("caiso_checkpoint_number", "The number of the last checkpoint.", latest)
    if settings.TIMESTAMP_URL:
        waited = max((now - (waiting_since() or now)).total_seconds(), 0)
        yield Gauge("caiso_timestamp_lag_seconds", "How long the oldest checkpoint has waited for a timestamp.", waited)
    nightly = selectors.standing(now)
    waited = nightly.waited.total_seconds()
    yield Gauge("caiso_verify_age_seconds", "The time since a nightly verification last finished.", waited)
    if nightly.latest:
        found = nightly.latest.problem_count
        yield Gauge("caiso_verify_differences", "How many differences the last nightly verification found.", found)


def _store_answers() -> bool:
    try:
        storages["evidence"].exists("probe")
    except (StoreError, OSError):
        return False
    return True
