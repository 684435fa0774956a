"""The documentation tests (30.11.2, 30.11.3). This gathers the facts; the audit pack lists the tests and judges."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import MAXYEAR, MINYEAR, date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from rules.costs.working import rounded
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.fallback import declared
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.errors import InputError

_BEST_FIRST = ("pass", "needs_review", "fail")
_ALL_TESTS, _MATCH = "all_tests", "document_match"
# A test that reads one of these is run on each document. Any other is run once on the request.
_DOCUMENT_FACTS = frozenset(
    {"kind", "dated", "made_no_earlier_than", "made_no_later_than", "lodged_at"}
    | {"gas_day", "first_gas_day", "last_gas_day", "price", "volume", "accepted_by_auditor", "backed_denied_request"}
)


@dataclass(frozen=True)
class Claim:
    """An automated request, as the documentation tests see it.

    `claimed_price` is the fuel price that the coordinator gave, and `caiso_price` the one that CAISO used. Both include
    transport. `recomputed_cost` is the cost at the documented price. A value of None is unknown, and is never taken for
    a pass.
    """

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
class Line:
    """A delivered price for a run of gas days. With no `last_gas_day` the run is one day. None is unknown."""

    gas_day: date | None = None
    last_gas_day: date | None = None
    price: Decimal | None = None
    hub: str = ""
    volume: Decimal | None = None
    basis: str = ""

    def __post_init__(self) -> None:
        if self.last_gas_day and not self.gas_day:
            raise InputError(f"The run of gas days that ends on {self.last_gas_day} needs its first day.")
        if self.gas_day and self.last_gas_day and self.last_gas_day < self.gas_day:
            raise InputError(f"The run of gas days ends on {self.last_gas_day}, before it starts on {self.gas_day}.")

    def covers(self, day: date) -> bool | None:
        return None if self.gas_day is None else self.gas_day <= day <= (self.last_gas_day or self.gas_day)


@dataclass(frozen=True)
class Link:
    """Whether people have tied a document to a request.

    `ruled` is the auditor's word. `stated` is the coordinator's: False if it chose other requests only.
    """

    stated: bool | None = None
    ruled: bool | None = None


@dataclass(frozen=True)
class Document:
    """A quote, an invoice or other evidence that is offered in support of a request.

    `dated` and `time_of_day` say when it was made, in Pacific time, and `lodged_at` when the locker received it. Its
    prices are its `lines`. If it has none, `gas_day` and `price` are its one line. A value of None is unknown.
    """

    id: int
    kind: str
    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None
    lodged_at: datetime | None = None
    lines: Sequence[Line] = ()

    @property
    def price_lines(self) -> Sequence[Line]:
        return self.lines or (Line(self.gas_day, price=self.price),)


@dataclass(frozen=True)
class Finding:
    """The result of one documentation test: pass, fail or needs_review."""

    test: str
    title: str
    result: str
    step: FiredRule

    def as_json(self) -> dict[str, Any]:
        return {"test": self.test, "title": self.title, "result": self.result, **self.step.as_json()}


@dataclass(frozen=True)
class DocumentReview:
    """`line` is the document's best line for the request. `match` says why the document was tested."""

    document: Document
    findings: tuple[Finding, ...]
    result: str
    line: Line | None = None
    match: FiredRule | None = None

    @property
    def price(self) -> Decimal | None:
        return self.line.price if self.line else self.document.price


@dataclass(frozen=True)
class ClaimReview:
    claim: Claim
    documents: tuple[DocumentReview, ...]
    findings: tuple[Finding, ...]
    result: str

    @property
    def relies_on(self) -> tuple[DocumentReview, ...]:
        """The documents that pass, or else those that still may."""
        passing = tuple(document for document in self.documents if document.result == "pass")
        return passing or tuple(document for document in self.documents if document.result == "needs_review")

    @property
    def first_reason(self) -> Finding:
        """The first test result that gives the request its own. Where documents are the cause, it is theirs."""
        first = next((tested for tested in self.findings if tested.result == self.result), self.findings[0])
        if self.result != "pass" and first.step.facts.keys() & {"qualifying_documents", "undecided_documents"}:
            nearest = sorted(self.documents, key=_best_first)[:1]
            return next((f for each in nearest for f in each.findings if f.result == self.result), first)
        return first


def review_if_matched(
    pack: Pack, calendar: Calendar, claim: Claim, document: Document, link: Link | None = None
) -> DocumentReview | None:
    """Test a document for a request, or return None if it is for other requests.

    A pack with no rules for matching tests every document.
    """
    if _MATCH not in pack.decisions:
        return review_document(pack, calendar, claim, document)
    fired = match(pack, claim, document, link)
    if not given(fired, "matches", bool):
        return None
    return replace(review_document(pack, calendar, claim, document), match=fired)


def match(pack: Pack, claim: Claim, document: Document, link: Link | None = None) -> FiredRule:
    """Decide whether the request is tested against the document. The rule that is returned gives `matches`."""
    answers = {line.covers(claim.trading_day) for line in document.price_lines}
    return _match(pack, next(answer for answer in (True, None, False) if answer in answers), link or Link())


def review_document(pack: Pack, calendar: Calendar, claim: Claim, document: Document) -> DocumentReview:
    """Run the documentation tests on one document, for one request.

    Each line that may cover the Trading Day is tested, and the best is kept. If none may, the nearest is tested. The
    review's `result` is pass, fail or needs_review, and its `findings` are the results of the single tests.
    """
    day, lines = claim.trading_day, document.price_lines
    possible = [line for line in lines if line.covers(day) is not False]
    possible = possible or [min(lines, key=lambda line: abs((line.gas_day or day) - day))]
    reviews = (_review_line(pack, calendar, claim, document, line) for line in possible)
    return min(reviews, key=_best_first)


def review_claim(pack: Pack, claim: Claim, documents: Sequence[DocumentReview], *, calculations: int) -> ClaimReview:
    """Run the documentation tests on a request, given the reviews of the documents that match it.

    `calculations` is the number of cost calculations that the coordinator sent. The review's `result` is pass, fail or
    needs_review, and `relies_on` names the documents behind it.
    """
    results = Counter(document.result for document in documents)
    facts: Facts = {
        **_claim_facts(claim),
        **_nearest_multiplied_cost(claim),
        "calculations": calculations,
        "matching_documents": len(documents),
        "qualifying_documents": results["pass"],
        "undecided_documents": results["needs_review"],
    }
    tests = _run_tests(pack, facts, of_document=False)
    return ClaimReview(claim, tuple(documents), tests, _overall(pack, tests))


def documented_price(documents: Sequence[DocumentReview]) -> Decimal | None:
    """Return the highest price among the documents with the best result.

    A doubtful document thus cannot raise a sound one's price.
    """
    for result in _BEST_FIRST:
        if prices := [p for d in documents if d.result == result and (p := d.price) is not None]:
            return max(prices)
    return None


def recommend(pack: Pack, claims: Sequence[ClaimReview]) -> FiredRule:
    """Recommend an audit's outcome from the reviews of its requests.

    The rule that is returned gives `recommendation`. It is only advice, and a person decides.
    """
    return pack.decide("recommendation", _tally([claim.result for claim in claims]))


@lru_cache(maxsize=256)
def _match(pack: Pack, covers: bool | None, link: Link) -> FiredRule:
    facts = {"covers_trading_day": covers, "linked_by_coordinator": link.stated, "linked_by_auditor": link.ruled}
    return pack.decide(_MATCH, facts)


def _review_line(pack: Pack, calendar: Calendar, claim: Claim, document: Document, line: Line) -> DocumentReview:
    earliest, latest = _when_made(document)
    facts: Facts = {
        **_claim_facts(claim),
        "day_before": claim.trading_day - timedelta(days=1),
        "last_gas_trading_day": calendar.add(claim.trading_day, -_gas_window_days(pack)),
        "kind": document.kind,
        "dated": document.dated,
        "made_no_earlier_than": earliest,
        "made_no_later_than": latest,
        "lodged_at": document.lodged_at,
        "gas_day": claim.trading_day if line.covers(claim.trading_day) else line.gas_day,
        "first_gas_day": line.gas_day,
        "last_gas_day": line.last_gas_day or line.gas_day,
        "price": line.price,
        "volume": line.volume,
        "accepted_by_auditor": document.accepted_by_auditor,
        "backed_denied_request": document.backed_denied_request,
    }
    tests = _run_tests(pack, facts, of_document=True)
    return DocumentReview(document, tests, _overall(pack, tests), line)


def _gas_window_days(pack: Pack) -> int:
    """A pack stored before the parameter existed was applied with one Business Day."""
    return int(str(pack.parameters.get("gas_window_days", 1)))


def _best_first(review: DocumentReview) -> tuple[int, int, Decimal]:
    """By result, then by how few tests stand in its way, then by the highest price."""
    hindrances = 0 if review.result == "pass" else sum(tested.result == review.result for tested in review.findings)
    return _BEST_FIRST.index(review.result), hindrances, -(review.price or Decimal())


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


def _run_tests(pack: Pack, facts: Facts, *, of_document: bool) -> tuple[Finding, ...]:
    """Every decision of the pack that gives a `result` is a test, but for the one that sums them up."""
    known = declared(pack, facts)
    tests = []
    for test, compiled in pack.decisions.items():
        is_test = "result" in compiled.decision.gives and test != _ALL_TESTS
        if is_test and _DOCUMENT_FACTS.isdisjoint(compiled.uses) != of_document:
            fired = pack.decide(test, known)
            tests.append(Finding(test, compiled.decision.title, given(fired, "result", str), fired))
    return tuple(tests)


def _overall(pack: Pack, tests: Sequence[Finding]) -> str:
    return given(pack.decide(_ALL_TESTS, _tally([tested.result for tested in tests])), "result", str)


def _tally(results: Sequence[str]) -> Facts:
    return {
        "passed": results.count("pass"),
        "failed": results.count("fail"),
        "undecided": results.count("needs_review"),
    }
