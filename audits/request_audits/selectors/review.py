"""What the documentation tests make of a case, on what the coordinator stated and the auditor entered."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import locker
from audits.cases.models import Case
from audits.cases.selectors.documents import Produced, current_in
from audits.cases.selectors.histories import history_of
from audits.manual_requests.selectors import first_denied
from audits.request_audits.selectors.auditor_facts import AuditorFacts, auditor_facts_of
from audits.request_audits.selectors.recomputed_costs import Arithmetic, multiplied_costs
from compliance.evidence.lines import COMMODITY, PriceLine
from compliance.evidence.models import Document, DocumentKind
from compliance.rulebook.selectors import current_calendar
from rules import words
from rules.amending.impact import Results
from rules.audit import documentation
from rules.audit.documentation import Claim, ClaimReview, DocumentReview, Finding, Link
from rules.costs.levels import Level
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import plain

OUTCOME_OF_RESULT = {"pass": "supported", "fail": "unsupported"}


@dataclass(frozen=True)
class RequestReview:
    """`documents` are those that match the request."""

    request: AutomatedRequest
    review: ClaimReview
    documents: list[tuple[Document, DocumentReview]]
    arithmetic: Arithmetic
    documented_price: Decimal | None
    recomputed: Level | None
    corrected: frozenset[int] = frozenset()  # the documents whose lines an auditor has corrected

    @property
    def relies_on(self) -> list[Document]:
        relied_on = {review.document.id for review in self.review.relies_on}
        return [document for document, _ in self.documents if document.pk in relied_on]

    @property
    def reason(self) -> str:
        """The first reason for its result, with the name of the document if the reason is about one."""
        first = self.review.first_reason
        for document, result in self.documents:
            if first in result.findings:  # the letter must account for a price that the coordinator never stated
                read = ", as audit staff read it" * (document.pk in self.corrected)
                added = "price" in first.step.facts and result.line and result.line.basis == COMMODITY
                return f"{document}{read}{', with transport added' if added else ''}: {first.step.because}"
        return first.step.because

    @property
    def outcome_by_rules(self) -> str | None:
        return OUTCOME_OF_RESULT.get(self.review.result)

    @property
    def excess(self) -> Decimal | None:
        cost = self.review.claim.recomputed_cost
        return None if cost is None else self.request.requested_amount - cost

    @property
    def amount_result(self) -> Finding:
        return next(result for result in self.review.findings if result.test == "amount_requested")

    @property
    def cautions(self) -> tuple[str, ...]:
        """Later amendments of what the recomputed cost rests on."""
        return self.recomputed.cautions if self.recomputed else ()

    def figures(self) -> dict[str, Any]:
        claim = self.review.claim
        figures = {
            "requested_amount": claim.requested_amount,
            "recomputed_cost": claim.recomputed_cost,
            "excess": self.excess,
            "caiso_price": claim.caiso_price,
            "implied_price": self.arithmetic.implied_price,
            "claimed_price": claim.claimed_price,
            "documented_price": self.documented_price,
        }
        working = [line.as_json() for line in self.recomputed.working] if self.recomputed else []
        notes = {"working": working, "gap": self.arithmetic.gap, "cautions": list(self.cautions)}
        return {**{name: plain(v) for name, v in figures.items()}, **notes}


@dataclass(frozen=True)
class Review:
    """`produced` are the current documents, matched or not."""

    requests: list[RequestReview]
    fired: FiredRule
    responded: bool
    produced: list[Produced]
    by_auditor: AuditorFacts

    @property
    def recommendation(self) -> str:
        return given(self.fired, "recommendation", str)

    @property
    def undecided(self) -> list[RequestReview]:
        return [item for item in self.requests if item.review.result == "needs_review"]

    @property
    def penalties_unchecked(self) -> list[AutomatedRequest]:
        """The requests for which test 7 waits for an auditor."""
        return [item.request for item in self.requests if item.review.claim.includes_imbalance_penalty is None]

    @property
    def denials_unchecked(self) -> list[Document]:
        """The matched documents for which test 8 waits for an auditor."""
        tested = (pair for item in self.requests for pair in item.documents)
        return list(dict.fromkeys(d for d, result in tested if result.document.backed_denied_request is None))

    def as_json(self) -> dict[str, Any]:
        return {
            "recommendation": self.recommendation,
            "responded": self.responded,
            "trace": [self.fired.as_json()],
            "requests": [
                {
                    "request": item.request.pk,
                    **_result(item.review),
                    "reason": item.reason,
                    "relies_on": [document.pk for document in item.relies_on],
                    "arithmetic": item.figures(),
                    "documents": [{"document": document.pk, **_result(result)} for document, result in item.documents],
                }
                for item in self.requests
            ],
        }


@dataclass(frozen=True)
class _Offered:
    """A supporting document, with all that is known of it whatever the request."""

    produced: Produced
    facts: documentation.Document
    lines: tuple[PriceLine, ...]
    denied_at: datetime | None


def review_of(case: Case, pack: Pack | None = None) -> Review:
    """Run the documentation tests under the case's own rules, or under `pack` to see what a move would change."""
    history, by_auditor, produced = history_of(case), auditor_facts_of(case), current_in(case)
    pack, counted_on = pack or history.pack, history.events[0].calendar
    denied, calendar = first_denied(case.coordinator), current_calendar()
    supporting = [each for each in produced if each.document.kind != DocumentKind.CALCULATION]
    lodged = locker.first_lodged(case.coordinator_id, (each.document.sha256 for each in supporting))
    offered = [_offered(each, by_auditor, lodged, denied) for each in supporting]
    reviews = []
    for request in case.requests.select_related("resource", "later_screening").order_by("trading_day", "pk"):
        arithmetic = Arithmetic(request, calendar)
        claim = replace(_claim(request, arithmetic), **by_auditor.requests.get(request.pk, {}))
        # Another hash may be the same paper saved again, and a past request's manual ones may not be on record.
        none_denied = request.source == request.Source.FILED and all(d >= request.submitted_at for d in denied.values())
        documents = []
        for each in offered:
            document, linked = each.produced.document, each.produced.requests
            link = Link(request.pk in linked if linked else None, by_auditor.links.get((request.pk, document.pk)))
            facts = _facts(each, request, arithmetic, none_denied=none_denied)
            if result := documentation.review_if_matched(pack, counted_on, claim, facts, link):
                documents.append((document, result))
        reviewed = _reviewed(pack, request, arithmetic, claim, documents, len(produced) - len(supporting))
        corrected = frozenset(document.pk for document, _ in documents if by_auditor.corrects_lines(document))
        reviews.append(replace(reviewed, corrected=corrected))
    fired = documentation.recommend(pack, [item.review for item in reviews])
    return Review(reviews, fired, any(event.type == "responded" for event in history.events), produced, by_auditor)


def results_under(case: Case, pack: Pack) -> Results:
    """Return each request's result under the pack, in words."""
    return {
        f"request {item.request.pk}": (
            f"{item.request}, for {words.day(item.request.trading_day)}",
            words.sentence_case(words.name(item.review.result)),
        )
        for item in review_of(case, pack).requests
    }


def _reviewed(
    pack: Pack,
    request: AutomatedRequest,
    arithmetic: Arithmetic,
    claim: Claim,
    documents: list[tuple[Document, DocumentReview]],
    calculations: int,
) -> RequestReview:
    results = [result for _, result in documents]
    documented = documentation.documented_price(results)
    filed_level = arithmetic.at(request.fuel_price)
    # With no priced document, the price that the coordinator itself stated still tests its arithmetic.
    level = filed_level if documented is None else arithmetic.at(documented)
    if claim.recomputed_cost is None and level:
        claim = replace(claim, recomputed_cost=level.cost)
    claim = replace(claim, multiplied_costs=multiplied_costs(request, claim.recomputed_cost, [level, filed_level]))
    review = documentation.review_claim(pack, claim, results, calculations=calculations)
    return RequestReview(request, review, documents, arithmetic, documented, level)


def _claim(request: AutomatedRequest, arithmetic: Arithmetic) -> Claim:
    return Claim(
        request.market,
        request.trading_day,
        request.submitted_at,
        request.requested_amount,
        claimed_price=arithmetic.least_price if request.fuel_price is None else request.fuel_price,
        caiso_price=arithmetic.caiso_price,
        # A coordinator's word settles this only where it is an admission.
        includes_imbalance_penalty=request.includes_imbalance_penalty or None,
    )


def _offered(
    produced: Produced, by_auditor: AuditorFacts, lodged: dict[str, datetime], denied: dict[str, datetime]
) -> _Offered:
    document = produced.document
    facts = replace(as_stated(document, lodged.get(document.sha256)), **by_auditor.about(document))
    return _Offered(produced, facts, by_auditor.lines_of(document), denied.get(document.sha256))


def _facts(
    offered: _Offered, request: AutomatedRequest, arithmetic: Arithmetic, *, none_denied: bool
) -> documentation.Document:
    backed = offered.facts.backed_denied_request
    if offered.denied_at and offered.denied_at < request.submitted_at:
        backed = True
    elif backed is None and none_denied:
        backed = False
    lines = tuple(delivered(line, arithmetic) for line in offered.lines)
    return replace(offered.facts, lines=lines, backed_denied_request=backed)


def as_stated(document: Document, lodged_at: datetime | None) -> documentation.Document:
    """Return what the coordinator says of a document, apart from its lines, as the documentation tests take it."""
    return documentation.Document(document.pk, document.kind, document.dated, document.time_of_day, lodged_at=lodged_at)


def delivered(line: PriceLine, arithmetic: Arithmetic | None) -> documentation.Line:
    """Return the line, with the request's transport added to a commodity price."""
    price = arithmetic.delivered(line.price) if arithmetic and line.basis == COMMODITY else line.price
    return documentation.Line(line.gas_day, line.last_gas_day, price, line.hub, line.volume, line.basis)


def _result(review: ClaimReview | DocumentReview) -> dict[str, Any]:
    return {"result": review.result, "findings": [result.as_json() for result in review.findings]}
