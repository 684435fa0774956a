"""The eight documentation tests (30.11.2, 30.11.3). This gathers the facts; the audit pack judges them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from rules import pacific
from rules.calendar import Calendar
from rules.costs.working import rounded
from rules.engine.pack import Pack, given
from rules.engine.trace import Step
from rules.engine.values import Facts

DOCUMENT_TESTS = ("document_kind", "existed_in_time", "procurement_period", "document_price", "not_denied_before")
CLAIM_TESTS = ("amount_requested", "no_imbalance_penalty")


@dataclass(frozen=True)
class Claim:
    """An automated request and what is known about it. None is unknown. Fuel prices include transport."""

    market: str
    trading_day: date
    submitted_at: datetime
    requested_amount: Decimal
    claimed_price: Decimal | None = None
    caiso_price: Decimal | None = None
    recomputed_cost: Decimal | None = None
    includes_imbalance_penalty: bool | None = None
    multiplied_costs: Sequence[tuple[Decimal, Decimal]] = ()  # a multiplier, and what the cost comes to with it


@dataclass(frozen=True)
class Document:
    """A document offered in support, and what is known about it. None is unknown."""

    id: int
    kind: str
    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None
    lodged_at: datetime | None = None


@dataclass(frozen=True)
class Finding:
    test: str
    title: str
    result: str
    step: Step

    def as_json(self) -> dict[str, Any]:
        return {"test": self.test, "title": self.title, "result": self.result, **self.step.as_json()}


@dataclass(frozen=True)
class DocumentReview:
    document: Document
    findings: tuple[Finding, ...]
    result: str


@dataclass(frozen=True)
class ClaimReview:
    claim: Claim
    documents: tuple[DocumentReview, ...]
    findings: tuple[Finding, ...]
    result: str


def review_document(pack: Pack, calendar: Calendar, claim: Claim, document: Document) -> DocumentReview:
    earliest, latest = _when_made(document)
    facts: Facts = {
        **_claim_facts(claim),
        "day_before": claim.trading_day - timedelta(days=1),
        "last_gas_trading_day": calendar.add(claim.trading_day, -1),
        "kind": document.kind,
        "dated": document.dated,
        "made_no_earlier_than": earliest,
        "made_no_later_than": latest,
        "lodged_at": document.lodged_at,
        "gas_day": document.gas_day,
        "price": document.price,
        "accepted_by_auditor": document.accepted_by_auditor,
        "backed_denied_request": document.backed_denied_request,
    }
    findings = tuple(_finding(pack, test, facts) for test in DOCUMENT_TESTS)
    return DocumentReview(document, findings, _overall(pack, findings))


def review_claim(pack: Pack, claim: Claim, documents: Sequence[DocumentReview], *, calculations: int) -> ClaimReview:
    results = Counter(document.result for document in documents)
    facts: Facts = {
        **_claim_facts(claim),
        **_nearest_multiplied_cost(claim),
        "calculations": calculations,
        "qualifying_documents": results["pass"],
        "undecided_documents": results["needs_review"],
    }
    findings = tuple(_finding(pack, test, facts) for test in ("calculation_and_document", *CLAIM_TESTS))
    return ClaimReview(claim, tuple(documents), findings, _overall(pack, findings))


def documented_price(documents: Sequence[DocumentReview]) -> Decimal | None:
    """The highest price among the best placed documents, so that a doubtful one cannot raise a sound one's."""
    for result in ("pass", "needs_review", "fail"):
        if prices := [p for d in documents if d.result == result and (p := d.document.price) is not None]:
            return max(prices)
    return None


def recommend(pack: Pack, claims: Sequence[ClaimReview]) -> Step:
    """Gives `recommendation`. A person decides."""
    return pack.decide("recommendation", _tally([claim.result for claim in claims]))


def _claim_facts(claim: Claim) -> Facts:
    return {
        "market": claim.market,
        "trading_day": claim.trading_day,
        "submitted_at": claim.submitted_at,
        "requested_amount": claim.requested_amount,
        "claimed_price": claim.claimed_price,
        "caiso_price": claim.caiso_price,
        "recomputed_cost": claim.recomputed_cost,
        "includes_imbalance_penalty": claim.includes_imbalance_penalty,
    }


def _nearest_multiplied_cost(claim: Claim) -> Facts:
    if not claim.multiplied_costs:
        return {}
    distance, multiplier = min((abs(claim.requested_amount - cost), m) for m, cost in claim.multiplied_costs)
    return {"distance_from_multiplied_cost": rounded(distance), "multiplier_percent": multiplier * 100}


def _when_made(document: Document) -> tuple[datetime | None, datetime | None]:
    if document.dated is None:
        return None, None
    # A mistyped year such as 9999 must fail its test, not overflow.
    day = min(max(document.dated, date(MINYEAR + 1, 1, 1)), date(MAXYEAR - 1, 1, 1))
    if document.time_of_day is None:
        return pacific.start_of(day), pacific.end_of(day)
    made = pacific.at_time(day, document.time_of_day)
    return made, made


def _finding(pack: Pack, test: str, facts: Facts) -> Finding:
    step = pack.decide(test, facts)
    return Finding(test, pack.decisions[test].decision.title, given(step, "result", str), step)


def _overall(pack: Pack, findings: Sequence[Finding]) -> str:
    return given(pack.decide("all_tests", _tally([finding.result for finding in findings])), "result", str)


def _tally(results: Sequence[str]) -> Facts:
    return {
        "passed": results.count("pass"),
        "failed": results.count("fail"),
        "undecided": results.count("needs_review"),
    }
