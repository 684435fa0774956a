"""What the documentation tests make of a case, on what the coordinator stated and the auditor entered."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from audits.automated_requests import locker
from audits.automated_requests.models import AutomatedRequest
from audits.cases.histories import history_of
from audits.cases.models import Case
from audits.cases.selectors import documents_of
from audits.manual_requests.selectors import denied_hashes
from audits.reference_levels.arithmetic import Arithmetic, multiplied_costs
from audits.reference_levels.entered import entered_facts
from compliance.evidence.models import Document, DocumentKind
from rules import documentation
from rules.costs.levels import Level
from rules.documentation import Claim, ClaimReview, DocumentReview, Finding
from rules.engine.pack import given
from rules.engine.trace import Step
from rules.engine.values import plain


@dataclass(frozen=True)
class RequestReview:
    request: AutomatedRequest
    review: ClaimReview
    documents: list[tuple[Document, DocumentReview]]
    arithmetic: Arithmetic
    documented_price: Decimal | None
    recomputed: Level | None

    @property
    def excess(self) -> Decimal | None:
        cost = self.review.claim.recomputed_cost
        return None if cost is None else self.request.requested_amount - cost

    @property
    def amount_finding(self) -> Finding:
        return next(finding for finding in self.review.findings if finding.test == "amount_requested")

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
        return {**{name: plain(v) for name, v in figures.items()}, "working": working, "gap": self.arithmetic.gap}


@dataclass(frozen=True)
class Review:
    requests: list[RequestReview]
    step: Step

    @property
    def recommendation(self) -> str:
        return given(self.step, "recommendation", str)

    def as_json(self) -> dict[str, Any]:
        return {
            "recommendation": self.recommendation,
            "trace": [self.step.as_json()],
            "requests": [
                {
                    "request": item.request.pk,
                    **_result(item.review),
                    "arithmetic": item.figures(),
                    "documents": [{"document": document.pk, **_result(result)} for document, result in item.documents],
                }
                for item in self.requests
            ],
        }


def review_of(case: Case) -> Review:
    history, entered = history_of(case), entered_facts(case)
    produced = list(documents_of(case))
    offered = [document for document in produced if document.kind != DocumentKind.CALCULATION]
    lodged = locker.first_lodged(case.coordinator_id, (document.sha256 for document in offered))
    reviews = []
    for request in case.requests.select_related("coordinator", "resource").order_by("trading_day", "pk"):
        arithmetic = Arithmetic(request)
        denied = denied_hashes(request.coordinator, request.submitted_at)
        claim = replace(_claim(request, arithmetic), **entered.requests.get(request.pk, {}))
        results = []
        for document in offered:
            facts = _facts(document, request, arithmetic, entered.documents.get(document.pk, {}), denied)
            facts = replace(facts, lodged_at=lodged.get(document.sha256))
            results.append(documentation.review_document(history.pack, history.events[0].calendar, claim, facts))
        documented = documentation.documented_price(results)
        # With no priced document, the price that the coordinator itself stated still tests its arithmetic.
        level = arithmetic.at(request.fuel_price if documented is None else documented)
        if claim.recomputed_cost is None and level:
            claim = replace(claim, recomputed_cost=level.cost)
        multiplied = multiplied_costs(request, claim.recomputed_cost, [level, arithmetic.at(request.fuel_price)])
        review = documentation.review_claim(
            history.pack,
            replace(claim, multiplied_costs=multiplied),
            results,
            calculations=len(produced) - len(offered),
        )
        documents = list(zip(offered, results, strict=True))
        reviews.append(RequestReview(request, review, documents, arithmetic, documented, level))
    return Review(reviews, documentation.recommend(history.pack, [item.review for item in reviews]))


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


def _facts(
    document: Document, request: AutomatedRequest, arithmetic: Arithmetic, entered: dict[str, Any], denied: set[str]
) -> documentation.Document:
    stated = documentation.Document(
        document.pk, document.kind, document.dated, document.time_of_day, document.gas_day, document.price
    )
    # Another hash may be the same paper saved again, and a past request's manual ones may not be on record.
    if not denied and request.source == AutomatedRequest.Source.FILED:
        stated = replace(stated, backed_denied_request=False)
    facts = replace(stated, **entered)
    if document.sha256 in denied:
        facts = replace(facts, backed_denied_request=True)
    if document.excludes_transport and "price" not in entered:
        facts = replace(facts, price=arithmetic.delivered(document.price))
    return facts


def _result(review: ClaimReview | DocumentReview) -> dict[str, Any]:
    return {"result": review.result, "findings": [finding.as_json() for finding in review.findings]}
