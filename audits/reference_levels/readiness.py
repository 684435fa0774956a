"""What a response still lacks, on the coordinator's own statements alone. It warns, and never blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Q

from audits.automated_requests.locker import first_lodged
from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.cases.histories import history_of
from audits.cases.models import Case
from audits.cases.selectors import documents_of
from compliance.evidence.models import Document, DocumentKind
from rules import documentation, pacific, words
from rules.calendar import Calendar
from rules.documentation import Claim, DocumentReview, Finding
from rules.engine.pack import Pack
from rules.engine.trace import Step

KINDS = ("calculation", "supporting_document", "document_details", "trading_day", "lodged_document")
# What a document may lack, its name on the form, and the test that needs it.
_DETAILS = (
    ("dated", "date", "procurement_period"),
    ("gas_day", "gas day", "procurement_period"),
    ("price", "price", "document_price"),
)


@dataclass(frozen=True)
class Gap:
    kind: str
    problem: str
    remedy: str
    trace: tuple[Step, ...] = ()
    document: int | None = None
    trading_day: date | None = None
    lodgement: Lodgement | None = None


def gaps_in(case: Case) -> list[Gap]:
    history, produced = history_of(case), list(documents_of(case))
    pack, calendar = history.pack, history.events[0].calendar
    offered = [document for document in produced if document.kind != DocumentKind.CALCULATION]
    lodged = first_lodged(case.coordinator_id, (document.sha256 for document in offered))
    requests = list(case.requests.order_by("trading_day", "pk"))
    stated = [_stated(document, lodged.get(document.sha256)) for document in offered]
    reviews = {
        claim: [documentation.review_document(pack, calendar, claim, document) for document in stated]
        for claim in map(_claim, requests)
    }
    return [
        *_no_calculation(pack, _claim(requests[0]), len(produced) - len(offered)),
        *_unsupported_days(pack, reviews),
        *_missing_details(offered, list(reviews.values())),
        *_not_produced(case, requests, calendar, produced),
    ]


def _claim(request: AutomatedRequest) -> Claim:
    return Claim(
        request.market, request.trading_day, request.submitted_at, request.requested_amount, request.fuel_price
    )


def _stated(document: Document, lodged_at: datetime | None) -> documentation.Document:
    price = None if document.excludes_transport else document.price  # the claim's price has transport in it
    return documentation.Document(
        document.pk, document.kind, document.dated, document.time_of_day, document.gas_day, price, lodged_at=lodged_at
    )


def _completeness(pack: Pack, claim: Claim, documents: Sequence[DocumentReview], calculations: int) -> Finding:
    review = documentation.review_claim(pack, claim, documents, calculations=calculations)
    return next(finding for finding in review.findings if finding.test == "calculation_and_document")


def _no_calculation(pack: Pack, claim: Claim, calculations: int) -> Iterator[Gap]:
    # The pack names only the first thing lacking, so each half is asked with the other taken as given.
    sound = DocumentReview(documentation.Document(0, DocumentKind.QUOTE), (), "pass")
    if (finding := _completeness(pack, claim, [sound], calculations)).result == "fail":
        remedy = "Upload the calculation behind the amounts that you requested."
        yield Gap("calculation", "There is no cost calculation.", remedy, (finding.step,))


def _unsupported_days(pack: Pack, reviews: dict[Claim, list[DocumentReview]]) -> Iterator[Gap]:
    reported = set()
    for claim, documents in reviews.items():
        finding, day = _completeness(pack, claim, documents, 1), claim.trading_day
        if finding.result != "fail" or day in reported:
            continue
        if not documents:
            remedy = "Upload a quote, an invoice, a failed bid or other evidence for each Trading Day."
            yield Gap("supporting_document", "No document supports the fuel price.", remedy, (finding.step,))
            return
        reported.add(day)
        nearest = [review for review in documents if review.document.gas_day == day] or documents
        faults = {f.step.because: f.step for review in nearest for f in review.findings if f.result == "fail"}
        problem = f"As described, no document supports the request for Trading Day {words.day(day)}."
        remedy = "Upload one that does. If a description is wrong, upload the file again with the right one."
        yield Gap("trading_day", problem, remedy, (finding.step, *faults.values()), trading_day=day)


def _missing_details(offered: list[Document], reviews: list[list[DocumentReview]]) -> Iterator[Gap]:
    lacking = {document: _lacks(document, results) for document, *results in zip(offered, *reviews, strict=True)}
    mended = {document.sha256 for document, lacks in lacking.items() if not lacks}
    for document, lacks in lacking.items():
        if document.sha256 not in mended:
            problem = f"{document} has no {words.either(lacks)}."
            steps = tuple({step.rule: step for step in lacks.values()}.values())
            yield Gap("document_details", problem, "Upload it again with that filled in.", steps, document.pk)


def _lacks(document: Document, reviews: list[DocumentReview]) -> dict[str, Step]:
    """Each detail left out that keeps a test undecided."""
    likely = [review for review in reviews if review.result != "fail"] or reviews
    undecided = {f.test: f.step for review in likely for f in review.findings if f.result == "needs_review"}
    details = [*_DETAILS, *([("time_of_day", "time of day", "existed_in_time")] if document.dated else [])]
    return {
        name: undecided[test] for field, name, test in details if getattr(document, field) is None and test in undecided
    }


def _not_produced(
    case: Case, requests: list[AutomatedRequest], calendar: Calendar, produced: list[Document]
) -> Iterator[Gap]:
    """Those lodged with an audited request, or on their own while its gas was being bought."""
    related = Q(request__in=requests)
    for day in {request.trading_day for request in requests}:
        related |= Q(request=None, lodged_at__range=(pacific.start_of(calendar.add(day, -1)), pacific.end_of(day)))
    seen = {document.sha256 for document in produced}
    for lodgement in Lodgement.objects.filter(related, coordinator=case.coordinator_id).order_by("-filename", "pk"):
        if lodgement.sha256 in seen:
            continue
        seen.add(lodgement.sha256)
        name = lodgement.filename or f"The document whose SHA-256 starts {lodgement.sha256[:12]}"
        problem = f"{name} was lodged on {words.instant(lodgement.lodged_at)}, but is not in this case."
        remedy = "Staff cannot read it until you produce it." if lodgement.filename else "Upload the file itself."
        yield Gap("lodged_document", problem, remedy, lodgement=lodgement)
