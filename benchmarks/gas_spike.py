"""A gas-spike morning: every resource files at once, while staff browse and two workers catch up on the deadlines."""

import json
import math
import random
import statistics
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal
from http import HTTPStatus
from itertools import cycle

from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case, Event
from audits.search.services import catch_up
from benchmarks import history, replay
from benchmarks.databases import Database
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import require_same
from compliance.accounts.models import Role
from compliance.extraction.models import READER_VERSION, Extraction
from compliance.extraction.services.finding import find_all
from compliance.prices.services import record_fuel_prices
from compliance.registry.models import Assignment
from compliance.runtime import processes

CLIENTS = 50
_SENT_TWICE = 10  # one filing in so many, as if its answer had been lost
_STAFF = (Role.AUDITOR, Role.AUDIT_LEAD)
_BROWSED = ("/", "/queue/", "/requests/", "/cases/", "/suspensions/", "/dashboard/")
_READING_SECONDS, _MOST_SWEEPING_SECONDS = 1, 300
_PRICE = Decimal(40)


def measure(database: Database) -> dict[str, float]:
    replay.seal(database)
    with database.in_use():
        day = timezone.localdate() + timedelta(days=2)  # its Day-Ahead Market is open whatever the hour
        record_fuel_prices(history.REGION, {day: _PRICE}, delivered=True)
        pairs = list(Assignment.objects.values_list("coordinator__code", "resource__resource_id"))
        users = {name: credentials(name) for name in {*_STAFF, *(code for code, _ in pairs)}}
        dice = random.Random(1)  # noqa: S311
        dice.shuffle(pairs)
        terms = {"market": "DAM", "trading_day": str(day), "bid_type": "minimum_load", "fuel_price": f"{_PRICE + 5}"}
        filings = []
        for number, (code, resource) in enumerate(pairs):
            own = {"resource": resource, "requested_amount": str(dice.randrange(3_000, 30_000))}
            # A repeat comes straight after its original, so the two race.
            filings += [(code, {**terms, **own, "idempotency_key": resource})] * (1 if number % _SENT_TWICE else 2)
        find_all(timezone.now())  # two years of documents would have been read as they came
        Extraction.objects.update(state=Extraction.State.READ, reader_version=READER_VERSION, due_at=None)
        catch_up()  # or the workers would spend the morning indexing two years of records
        events = Event.objects.count()
        with serving(database, processes.WORKER, processes.WORKER, processes.SCHEDULER) as port:
            _wait_until(lambda: Event.objects.count() > events or not _due())
            morning = _Morning(port, users)
            seconds = morning.run(filings)
            _wait_until(lambda: not _due())
        stored = AutomatedRequest.objects.exclude(idempotency_key="").values_list("idempotency_key", "pk")
        require_same("requests stored and answered", sorted(stored), sorted(morning.answered))
        require_same("resources that filed", sorted(key for key, _ in stored), sorted(name for _, name in pairs))
        swept = Event.objects.count() - events
    replay.verify(database)
    return {
        "requests": len(pairs),
        "sent again": len(filings) - len(pairs),
        "refused as barred": len(morning.barred),
        "s": seconds,
        "filings a second": len(filings) / seconds,
        **_spread("filing", morning.filing_seconds),
        "pages": len(morning.page_seconds),
        **_spread("page", morning.page_seconds),
        "events swept": swept,
    }


class _Morning:
    """Any other answer than a filing, a refusal or a page ends the run."""

    def __init__(self, port: int, users: dict[str, dict[str, str]]) -> None:
        self.port, self.users, self.over = port, users, threading.Event()
        self.answered: set[tuple[str, int]] = set()
        self.barred: set[int] = set()
        self.filing_seconds: list[float] = []
        self.page_seconds: list[float] = []

    def run(self, filings: list[tuple[str, dict[str, str]]]) -> float:
        with ThreadPoolExecutor(len(_STAFF)) as staff, ThreadPoolExecutor(CLIENTS) as clients:
            browsing, started = staff.map(self._browse, _STAFF), time.perf_counter()
            try:
                list(clients.map(self._file, *zip(*filings, strict=True)))
            finally:
                self.over.set()
            seconds = time.perf_counter() - started
            list(browsing)
        return seconds

    def _file(self, code: str, filing: dict[str, str]) -> None:
        started = time.perf_counter()
        status, body = Caller(self.port, self.users[code]).send("POST", "/api/v1/requests/", filing)
        self.filing_seconds.append(time.perf_counter() - started)
        if status == HTTPStatus.CREATED:
            number = json.loads(body)["id"]
        elif status == HTTPStatus.CONFLICT and "case" in (refusal := json.loads(body)["errors"][0]):
            self.barred.add(number := refusal["request"])
        else:
            raise SystemExit(f"A filing was answered {status}: {body!r:.300}")
        self.answered.add((filing["idempotency_key"], number))

    def _browse(self, user: str) -> None:
        caller = Caller(self.port, self.users[user])
        for path in cycle(_BROWSED):
            started = time.perf_counter()
            caller.get(path)
            self.page_seconds.append(time.perf_counter() - started)
            if self.over.wait(_READING_SECONDS):
                return


def _due() -> bool:
    return Case.objects.filter(next_alarm_at__lte=timezone.now()).exists()


def _wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _MOST_SWEEPING_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"The workers had not swept after {_MOST_SWEEPING_SECONDS} s.")
        time.sleep(0.2)


def _spread(name: str, seconds: list[float]) -> dict[str, float]:
    p99 = sorted(seconds)[math.ceil(len(seconds) * 0.99) - 1]
    return {f"{name} median, ms": 1000 * statistics.median(seconds), f"{name} p99, ms": 1000 * p99}
