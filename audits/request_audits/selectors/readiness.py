"""What a response still lacks, on the coordinator's own statements alone. It warns, and never blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from django.db.models import Q

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.automated_requests.services.locker import first_lodged
from audits.cases.models import Case
from audits.cases.proceedings import Support
from audits.cases.selectors.documents import Produced, current_in
from audits.cases.selectors.histories import history_of
from audits.request_audits.selectors.recomputed_costs import Arithmetic
from audits.request_audits.selectors.review import as_stated, delivered
from compliance.evidence.lines import COMMODITY
from compliance.evidence.models import Document, DocumentKind
from rules import words
from rules.audit import documentation
from rules.audit.documentation import Claim, DocumentReview, Finding, Line, Link
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule

KINDS = ("calculation", "supporting_document", "document_details", "trading_day", "lodged_document")


@dataclass(frozen=True)
class Gap:
    kind: str
    problem: str
    remedy: str
    trace: tuple[FiredRule, ...] = ()
    document: int | None = None
    trading_day: date | None = None
    lodgement: Lodgement | None = None


class _Tested:
    """Each request of a case, tested against the documents that match it."""

    def __init__(self, case: Case, produced: Sequence[Produced]) -> None:
        history = history_of(case)
        self.pack, self.calendar = history.pack, history.events[0].calendar
        offered = [each for each in produced if each.document.kind != DocumentKind.CALCULATION]
        self.offered = {each.document.pk: each.document for each in offered}
        lodged = first_lodged(case.coordinator_id, (each.document.sha256 for each in offered))
        needs_transport = any(line.basis == COMMODITY for each in offered for line in each.document.price_lines)
        self.reviews: dict[AutomatedRequest, list[DocumentReview]] = {}
        for request in case.requests.select_related("resource", "later_screening").order_by("trading_day", "pk"):
            claim, arithmetic = _claim(request), Arithmetic(request) if needs_transport else None
            stated = [(_stated(p.document, lodged.get(p.document.sha256), arithmetic), p.requests) for p in offered]
            links = ((document, Link(request.pk in linked if linked else None)) for document, linked in stated)
            reviews = (documentation.review_if_matched(self.pack, self.calendar, claim, *pair) for pair in links)
            self.reviews[request] = list(filter(None, reviews))

    def shortfall(self, request: AutomatedRequest) -> tuple[FiredRule, ...]:
        """Why no document can support the request, or nothing if one may."""
        reviews = self.reviews[request]
        if (test := _completeness(self.pack, _claim(request), reviews, 1)).result != "fail":
            return ()
        nearest = [each for each in reviews if each.line and each.line.covers(request.trading_day)] or reviews
        faults = {f.step.because: f.step for review in nearest for f in review.findings if f.result == "fail"}
        return test.step, *faults.values()


def gaps_in(case: Case) -> list[Gap]:
    """List what the case's current documents still lack, each with its remedy."""
    produced = current_in(case)
    tested = _Tested(case, produced)
    requests = list(tested.reviews)
    return [
        *_no_calculation(tested.pack, _claim(requests[0]), len(produced) - len(tested.offered)),
        *_unsupported_days(tested),
        *_missing_details(tested),
        *_not_produced(case, requests, tested.calendar, [each.document for each in produced]),
    ]


def support_of(case: Case, produced: Sequence[Produced]) -> list[Support]:
    """Return, for each request, the documents that could support it, or why none does.

    A document whose gas days or price are not given may yet support a request, but it does not show so here.
    """
    tested, found = _Tested(case, produced), []
    for request, reviews in tested.reviews.items():
        possible = {tested.offered[each.document.id]: each for each in reviews if each.result != "fail"}
        lacking = {document: _lacks(document, [review]) for document, review in possible.items()}
        described = [document for document, lacks in lacking.items() if not lacks]
        if shortfall := tested.shortfall(request):
            lack = " ".join(fired.because for fired in shortfall[1:2] or shortfall)
        else:
            lack = "" if described else _has_no(*next(iter(lacking.items())))
        label = f"{request.get_market_display()}, {request.level_name}"
        found.append(Support(request.pk, request.trading_day, label, described, lack))
    return found


def _claim(request: AutomatedRequest) -> Claim:
    return Claim(
        request.market, request.trading_day, request.submitted_at, request.requested_amount, request.fuel_price
    )


def _stated(document: Document, lodged_at: datetime | None, arithmetic: Arithmetic | None) -> documentation.Document:
    lines = tuple(delivered(each, arithmetic) for each in document.price_lines)
    return replace(as_stated(document, lodged_at), lines=lines)


def _completeness(pack: Pack, claim: Claim, documents: Sequence[DocumentReview], calculations: int) -> Finding:
    review = documentation.review_claim(pack, claim, documents, calculations=calculations)
    return next(each for each in review.findings if each.test == "calculation_and_document")


def _no_calculation(pack: Pack, claim: Claim, calculations: int) -> Iterator[Gap]:
    # The pack names only the first thing lacking, so each half is asked with the other taken as given.
    sound = DocumentReview(documentation.Document(0, DocumentKind.QUOTE), (), "pass")
    if (test := _completeness(pack, claim, [sound], calculations)).result == "fail":
        remedy = "Upload the calculation behind the amounts that you requested."
        yield Gap("calculation", "There is no cost calculation.", remedy, (test.step,))


def _unsupported_days(tested: _Tested) -> Iterator[Gap]:
    reported = set()
    for request in tested.reviews:
        if (day := request.trading_day) in reported or not (shortfall := tested.shortfall(request)):
            continue
        if not tested.offered:
            remedy = "Upload a quote, an invoice, a failed bid or other evidence for each Trading Day."
            yield Gap("supporting_document", "No document supports the fuel price.", remedy, shortfall)
            return
        reported.add(day)
        problem = f"As described, no document supports the request for Trading Day {words.day(day)}."
        remedy = "Upload one that does. If a description is wrong, open the document and correct it."
        yield Gap("trading_day", problem, remedy, shortfall, trading_day=day)


def _missing_details(tested: _Tested) -> Iterator[Gap]:
    for pk, document in tested.offered.items():
        reviews = [each for matched in tested.reviews.values() for each in matched if each.document.id == pk]
        if lacks := _lacks(document, reviews):
            trace = tuple({fired.rule: fired for fired in lacks.values()}.values())
            yield Gap("document_details", _has_no(document, lacks), "Correct its description.", trace, pk)


def _has_no(document: Document, lacks: dict[str, FiredRule]) -> str:
    return f"{document} has no {words.either(lacks)}."


def _lacks(document: Document, reviews: list[DocumentReview]) -> dict[str, FiredRule]:
    """Each detail left out that keeps a test undecided."""
    likely = [review for review in reviews if review.result != "fail"] or reviews
    undecided = {f.test: f.step for review in likely for f in review.findings if f.result == "needs_review"}
    lines = [review.line or Line() for review in likely]
    # The price of a commodity line was stated, even where its transport is not known.
    priced = {(line.gas_day, line.basis) for line in document.price_lines if line.price is not None}
    details = (
        ("date", document.dated is None, "procurement_period"),
        ("gas day", any(line.gas_day is None for line in lines), "procurement_period"),
        ("price", any((line.gas_day, line.basis) not in priced for line in lines), "document_price"),
        ("time of day", document.dated is not None and document.time_of_day is None, "existed_in_time"),
    )
    return {name: undecided[test] for name, left_out, test in details if left_out and test in undecided}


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
