"""What the documentation tests make of a case, on what the coordinator stated and the auditor entered."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from typing import Any

from audits.automated_requests.models import AutomatedRequest
from audits.cases.histories import history_of
from audits.cases.models import Case
from audits.cases.selectors import documents_of
from compliance.evidence.models import Document, DocumentKind
from rules import documentation
from rules.documentation import Claim, ClaimReview, DocumentReview
from rules.engine.pack import given
from rules.engine.trace import Step
from rules.source import Model


class RequestFacts(Model):
    """What an auditor may enter about a request. None leaves what is otherwise known."""

    claimed_price: Decimal | None = None
    caiso_price: Decimal | None = None
    recomputed_cost: Decimal | None = None
    includes_imbalance_penalty: bool | None = None


class DocumentFacts(Model):
    """What an auditor may enter about a document. The first four correct what the coordinator stated."""

    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None


@dataclass(frozen=True)
class Entered:
    requests: dict[int, dict[str, Any]]
    documents: dict[int, dict[str, Any]]


@dataclass(frozen=True)
class RequestReview:
    request: AutomatedRequest
    review: ClaimReview
    documents: list[tuple[Document, DocumentReview]]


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
                    "documents": [{"document": document.pk, **_result(result)} for document, result in item.documents],
                }
                for item in self.requests
            ],
        }


def entered_facts(case: Case) -> Entered:
    """The latest entry of each fact wins."""
    latest: dict[str, dict[int, dict[str, Any]]] = {"requests": defaultdict(dict), "documents": defaultdict(dict)}
    for details in case.events.filter(type="facts_entered").values_list("details", flat=True):
        for group, entries in details.items():
            for pk, facts in entries.items():
                latest[group][int(pk)].update(facts)
    return Entered(
        {pk: RequestFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["requests"].items()},
        {pk: DocumentFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["documents"].items()},
    )


def review_of(case: Case) -> Review:
    history, entered = history_of(case), entered_facts(case)
    pack, calendar = history.pack, history.events[0].calendar
    produced = list(documents_of(case))
    offered = {
        d: replace(_stated(d), **entered.documents.get(d.pk, {}))
        for d in produced
        if d.kind != DocumentKind.CALCULATION
    }
    reviews = []
    for request in case.requests.order_by("trading_day", "pk"):
        claim = replace(_claim(request), **entered.requests.get(request.pk, {}))
        results = [documentation.review_document(pack, calendar, claim, facts) for facts in offered.values()]
        review = documentation.review_claim(pack, claim, results, calculations=len(produced) - len(offered))
        reviews.append(RequestReview(request, review, list(zip(offered, results, strict=True))))
    return Review(reviews, documentation.recommend(pack, [item.review for item in reviews]))


def _claim(request: AutomatedRequest) -> Claim:
    return Claim(
        request.market, request.trading_day, request.submitted_at, request.requested_amount, request.fuel_price
    )


def _stated(document: Document) -> documentation.Document:
    return documentation.Document(
        document.pk, document.kind, document.dated, document.time_of_day, document.gas_day, document.price
    )


def _result(review: ClaimReview | DocumentReview) -> dict[str, Any]:
    return {"result": review.result, "findings": [finding.as_json() for finding in review.findings]}
