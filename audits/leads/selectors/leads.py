"""What the pack's screens make of an audit's documents. Nothing here is stored, so no record or dossier holds it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services.locker import first_lodged
from audits.cases.models import Case
from audits.leads import outlines
from audits.leads.models import KEYS
from audits.leads.selectors import facts
from audits.leads.selectors.neighbours import Neighbours, Other
from audits.request_audits.selectors.review import RequestReview, Review, as_stated, delivered, review_of
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.evidence.lines import PriceLine
from compliance.evidence.models import Document, DocumentKind
from compliance.extraction.selectors import extractions_of
from compliance.extraction.text import FileDate
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.audit.documentation import DocumentReview
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts

PACK = "document_leads"
LEAD, NOT_CHECKED, NOTHING_SEEN = OUTCOMES = ("lead", "not_checked", "nothing_seen")  # the most telling first
MOST_REPEATS = 5  # that are named for one document by one screen
_SUBJECTS = {
    "file_dates": "The file's own dates",
    "near_repeat": "Repeats of other documents",
    "denied_repeat": "Repeats from denied manual requests",
    "hub": "The hub",
    "index": "The price against the index",
}


@dataclass(frozen=True)
class Observation:
    """What one screen saw. `requests` are those that it concerns, and `other` is the document that is repeated."""

    screen: str
    title: str
    fired: FiredRule
    requests: tuple[int, ...] = ()
    other: Other | None = None

    @property
    def subject(self) -> str:
        """What the screen looks at. Its title says what a lead would be, and so misleads where there is none."""
        return _SUBJECTS[self.screen]

    @property
    def outcome(self) -> str:
        return given(self.fired, "outcome", str)

    @property
    def innocent_explanations(self) -> str | None:
        return given(self.fired, "innocent_explanation", str) + "." if self.outcome == LEAD else None


@dataclass(frozen=True)
class DocumentLeads:
    """Every screen has at least one observation."""

    document: Document
    observations: list[Observation]

    @property
    def leads(self) -> list[Observation]:
        return [each for each in self.observations if each.outcome == LEAD]

    @property
    def not_checked(self) -> list[Observation]:
        return [each for each in self.observations if each.outcome == NOT_CHECKED]

    @property
    def nothing_seen(self) -> list[Observation]:
        return [each for each in self.observations if each.outcome == NOTHING_SEEN]


def leads_in(
    user: User,
    case: Case,
    *,
    documents: Collection[int] | None = None,
    request: int | None = None,
    review: Review | None = None,
) -> list[DocumentLeads]:
    """Screen an audit's current documents, or some of them, but for calculations and quarantined files.

    With `request`, a document that is tested for it is screened for it alone. `review` saves running the tests again.
    """
    require_role(user, *AUDIT_STAFF, to="see leads")
    review = review or review_of(case)
    current = (each.document for each in review.produced if documents is None or each.document.pk in documents)
    chosen = [each for each in current if each.kind != DocumentKind.CALCULATION and not each.scan.quarantined]
    if not chosen:
        return []
    screening = _Screening(case, review, chosen)
    return [DocumentLeads(each, list(screening.observe(each, request))) for each in chosen]


class _Screening:
    def __init__(self, case: Case, review: Review, documents: list[Document]) -> None:
        hashes = {each.sha256 for each in documents}
        self.review, self.calendar = review, current_calendar()
        self.pack = pack_in_force(PACK, timezone.localdate())
        self.read = extractions_of(documents, without=("pages", "plain"))
        self.lodged = first_lodged(case.coordinator_id, hashes)
        self.neighbours, self.markets = Neighbours(case.coordinator_id, hashes), facts.Markets()

    def observe(self, document: Document, request: int | None) -> Iterator[Observation]:
        tested = [
            (item, result) for item in self.review.requests for each, result in item.documents if each == document
        ]
        tested = [pair for pair in tested if pair[0].request.pk == request] or tested
        lines = [(item.request, self._line(document, item, result)) for item, result in tested]
        yield from self._by_request("file_dates", [(each, self._dates(document, each)) for each, _ in lines])[:1]
        yield from self._repeats(document)
        yield from self._by_request("hub", [(each, self._hubs(document, each, line)) for each, line in lines])
        prices = [(each, [facts.of_price(each.trading_day, line, self.markets.of(each).index)]) for each, line in lines]
        yield from self._by_request("index", prices)

    def _line(self, document: Document, item: RequestReview, result: DocumentReview) -> PriceLine:
        """The line that the tests took for the request, as it was before transport was added."""
        lines = self.review.by_auditor.lines_of(document)
        return next((line for line in lines if delivered(line, item.arithmetic) == result.line), PriceLine())

    def _dates(self, document: Document, request: AutomatedRequest) -> Iterator[Facts]:
        extraction = self.read.get(document.pk)
        dates = [FileDate.from_json(each) for each in extraction.file_dates] if extraction else []
        stated = replace(as_stated(document, None), **self.review.by_auditor.about(document))
        held_since = min(document.received_at, self.lodged.get(document.sha256, document.received_at))
        return ({**each, "file_read": bool(extraction)} for each in facts.of_dates(request, stated, dates, held_since))

    def _hubs(self, document: Document, request: AutomatedRequest, line: PriceLine) -> Iterator[Facts]:
        read = self.read[document.pk].suggested.lines if document.pk in self.read else ()
        return facts.of_hubs(request.trading_day, line, read, self.markets.of(request).region, self.markets.hubs)

    def _by_request(self, screen: str, asked: Iterable[tuple[AutomatedRequest, Iterable[Facts]]]) -> list[Observation]:
        """The most telling observation for each request, leads first. A package's one price gives one lead."""
        found: dict[object, Observation] = {}
        for request, alternatives in asked:
            seen = min(
                (self._decide(screen, {**each, "request": str(request).lower()}) for each in alternatives), key=_rank
            )
            key = seen.fired.rule, seen.fired.facts.get("price"), seen.fired.facts.get("document_hub")
            first = found.get(key, seen)
            found[key] = replace(first, requests=(*first.requests, request.pk))
        return sorted(found.values(), key=_rank) or [self._decide(screen, {})]

    def _repeats(self, document: Document) -> Iterator[Observation]:
        sha256, neighbours = document.sha256, self.neighbours
        own = neighbours.outline(sha256)
        # A reference that many documents share is an account's or a contract's, and tells nothing about a deal.
        sharing = len(neighbours.sharing(sha256, "references_key")) + 1
        is_standing = sharing > self.pack.parameter("most_sharing_a_reference", int)
        keys = [key for key in KEYS if not (is_standing and key == "references_key")]
        common = {
            "file_read": document.pk in self.read,
            "figures_found": bool(own and own.has_figures),
            "others_left_uncompared": False,
            "alike_documents": neighbours.alike(sha256),
        }
        denied, denied_unread = neighbours.denied()
        for screen, (others, uncompared) in {
            "near_repeat": neighbours.near(sha256, keys),
            "denied_repeat": (denied, denied_unread or bool(denied and not common["figures_found"])),
        }.items():
            found = []
            for other, theirs in others:
                if not (own and own.shares_figures_with(theirs)):
                    continue
                pair = outlines.compare(own, theirs, self.calendar)
                if is_standing and pair["reference"] == "identical":
                    pair["reference"] = "absent"
                seen = self._decide(screen, {**common, **pair, "other_document": str(other)})
                if seen.outcome == LEAD:
                    found.append(replace(seen, other=other))
                if len(found) == MOST_REPEATS:
                    break
            yield from found or [self._decide(screen, {**common, "others_left_uncompared": uncompared})]

    def _decide(self, screen: str, known: Facts) -> Observation:
        return Observation(screen, self.pack.file.decisions[screen].title, self.pack.decide(screen, known))


def _rank(observation: Observation) -> int:
    return OUTCOMES.index(observation.outcome)
