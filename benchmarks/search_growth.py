"""The CPU time of an auditor's search page, among some documents and among ten times as many."""

import random
import time
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.cases.models import Exhibit
from audits.cases.services.recording import add_documents
from audits.request_audits.services import auditing
from audits.search.selectors import MOST_FOUND
from audits.search.services import catch_up
from benchmarks import multiplying
from benchmarks.databases import Database
from benchmarks.timing import Ratio, cpu_clock, medians, require_same
from compliance.accounts.models import Role, User
from compliance.evidence.services.intake import Upload
from compliance.extraction.models import Extraction
from compliance.extraction.services.queue import keep
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Page, Row, Span, Text
from compliance.registry.models import Coordinator, Resource
from compliance.registry.services import assign

CASES, DOCUMENTS_A_CASE = 10, 10
_RARE, _RARE_IN, _COMMON = "curtailment", 5, "invoice"
_CALLS = 10  # timed together, since the database's CPU time comes in hundredths of a second
_HUBS = ("SoCal Citygate", "PG&E Citygate", "Malin", "Kern Delivered", "SoCal Border")


def measure(blank: Database, coordinators: int, rounds: int = 7) -> dict[str, Ratio]:
    """Each coordinator has a hundred documents. All hold the common word, and five at either size the rare one."""
    with blank.in_use():
        _one_coordinator()
    auditors = [_Auditor(blank, count) for count in (coordinators, coordinators * 10)]

    def clock() -> float:
        return sum(auditor.clock() for auditor in auditors) - time.process_time()  # each counts this process

    ratios = {}
    for name, word in (("search_growth", _RARE), ("common_search_growth", _COMMON)):
        runs = {f"{each.documents:,} documents, ms": partial(each.search, word, _CALLS) for each in auditors}
        ms = {label: 1000 * seconds / _CALLS for label, seconds in medians(runs, rounds, clock).items()}
        few, many = ms.values()
        ratios[name] = Ratio(many / few, ms)
    return ratios


class _Auditor:
    """A database of one size, and a browser that is signed in to it."""

    def __init__(self, original: Database, coordinators: int) -> None:
        self.database = original.multiplied(f"documents_{coordinators}", coordinators)
        self.documents, self.browser = coordinators * CASES * DOCUMENTS_A_CASE, Client(headers={"host": "localhost"})
        with self.database.in_use():
            require_same("documents", Exhibit.objects.count(), self.documents)
            _plant_rare_word()
            self.browser.force_login(User.objects.get(username=Role.AUDITOR))
            self.clock = cpu_clock()
        require_same("rare results", self.search(_RARE).count("<mark>"), _RARE_IN)
        require_same("common results", f"{min(self.documents, MOST_FOUND):,} documents" in self.search(_COMMON), True)

    def search(self, word: str, times: int = 1) -> str:
        with self.database.in_use():
            pages = [self.browser.get("/search/", {"q": word}) for _ in range(times)]
        return pages[-1].content.decode()


def _one_coordinator() -> None:
    dice, now = random.Random(1), timezone.now()  # noqa: S311
    auditor, administrator = (
        User.objects.create(username=role, role=role, is_demo=True) for role in (Role.AUDITOR, Role.ADMINISTRATOR)
    )
    multiplying.mark_what_follows()
    code = f"SC{multiplying.MARK}"
    coordinator = Coordinator.objects.create(code=code, name=f"Example {code}", email=f"{code}@example.com")
    trader = User.objects.create(username=code, role=Role.COORDINATOR)
    trader.coordinators.add(coordinator)
    for number in range(CASES):
        resource = Resource.objects.create(resource_id=f"UNIT{multiplying.MARK}_{number}")
        assign(resource, coordinator, starts=date(2020, 1, 1), by=administrator)
        terms = Terms("DAM", timezone.localdate() - timedelta(days=7), "minimum_load", Decimal("380.37"))
        request = filing.record_past_request(resource, terms, submitted_at=now - timedelta(days=9), by=auditor)
        texts = [_invoice(f"{multiplying.MARK}{number}{each}", dice) for each in range(DOCUMENTS_A_CASE)]
        uploads = [Upload(ContentFile(text.encode(), f"gas-{n}.txt"), "invoice") for n, text in enumerate(texts)]
        documents = add_documents(auditing.open_audit([request], by=auditor), uploads, by=trader)
        for document, text in zip(documents, texts, strict=True):
            _keep(Extraction.objects.get_or_create(sha256=document.sha256, coordinator=coordinator)[0], text)
    catch_up()


def _invoice(number: str, dice: random.Random) -> str:
    """About 100 words and numbers. `number` differs in every copy, so the index has more words as it grows."""
    deals = (
        f"Deal {dice.randrange(10**6)} 11/{day:02}/2025 {dice.choice(_HUBS)} {dice.randrange(5, 90) * 100:,} Dth "
        f"${dice.randrange(200, 2000) / 100:.4f}"
        for day in range(1, 9)
    )
    terms = "Payment is due by wire on the 25th of the month after delivery, under the base contract."
    return "\n".join([f"Example Gas Supply invoice INV-{number}", *deals, terms])


def _keep(extraction: Extraction, text: str) -> None:
    rows = tuple(Row((Span(line),)) for line in text.splitlines())
    keep(extraction, Text((Page("page 1", rows),)), Suggestion())


def _plant_rare_word() -> None:
    everything = Extraction.objects.order_by("pk")
    for place in range(0, total := everything.count(), total // _RARE_IN):
        extraction = everything[place]
        _keep(extraction, f"{extraction.plain}\nLess a {_RARE}.")
    catch_up()
