"""How an audit's page slows as the audit gains requests and documents."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from functools import partial

from django.core.files.base import ContentFile
from django.utils import timezone

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.cases.models import Case
from audits.cases.services.recording import add_documents
from audits.demo import market
from audits.demo.cast import COMPANIES, Cast, make_cast
from audits.request_audits.services import auditing
from benchmarks.databases import Database
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, medians, require_same
from compliance.evidence.services.intake import Upload
from rules.dates import pacific

FEW, MANY = 3, 30
_DAY = timedelta(days=1)


def measure(database: Database, rounds: int = 50) -> dict[str, Ratio]:
    with database.in_use():
        cases = answered_audits(timezone.localdate(), (FEW, MANY))
        with serving(database) as port:
            auditor, runs = Caller(port, credentials("auditor")), {}
            for size, case in cases.items():
                runs[f"{size} requests, ms"] = page = partial(auditor.get, case.get_absolute_url())
                require_same("requests shown as passing", page().count(b">Pass<"), size)
            ms = {name: 1000 * seconds for name, seconds in medians(runs, rounds).items()}
    return {"case_page_growth": Ratio(ms[f"{MANY} requests, ms"] / ms[f"{FEW} requests, ms"], ms)}


def answered_audits(today: date, sizes: Sequence[int]) -> dict[int, Case]:
    """Audits that are alike but for their size. Each has a calculation, and an invoice for each daily request."""
    cast = make_cast(since=today - 365 * _DAY)
    market.load_reference_data(cast, today)
    units = (names[0] for _, names in COMPANIES.values())  # each of another coordinator
    return {size: _answered(cast, unit, size, today) for size, unit in zip(sizes, units, strict=False)}


def _answered(cast: Cast, resource_id: str, size: int, today: date) -> Case:
    (resource, coordinator, trader), auditor = cast.resources[resource_id], cast.users["auditor"]
    requests, uploads = [], [Upload(ContentFile(b"80 x price + 100", "calculation.txt"), "calculation")]
    for day in (today - back * _DAY for back in range(size + 1, 1, -1)):
        price, filed = market.delivered_price(day) + 1, pacific.at_time(day - _DAY, time(9))
        terms = Terms("DAM", day, "minimum_load", market.minimum_load_cost(price), fuel_price=price)
        requests.append(filing.file_request(coordinator, resource, terms, by=trader, now=filed))
        invoice = ContentFile(f"{resource}: ${price}/MMBtu on {day}".encode(), f"invoice-{day}.txt")
        uploads.append(Upload(invoice, "invoice", day - _DAY, time(7, 40), day, price))
    now = pacific.at_time(today - _DAY, time(10))
    case = auditing.open_audit(requests, by=auditor, now=now)
    add_documents(case, uploads, by=trader, now=now)
    auditing.submit_response(case, by=trader, now=now)
    checked = {request.pk: {"includes_imbalance_penalty": False} for request in requests}
    auditing.enter_facts(case, by=auditor, requests=checked, now=now)
    return case
