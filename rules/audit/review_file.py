"""Requests and their documents written as data: the input and the result of `review`."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from rules.audit import documentation
from rules.audit.documentation import Claim, ClaimReview, Document, DocumentReview, Line, Link
from rules.costs.fields import Amount, Market, Signed
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack, given
from rules.engine.schema import Text
from rules.engine.trace import FiredRule
from rules.engine.values import Day, Instant, plain
from rules.errors import InputError, PackError
from rules.files.bounds import LongList
from rules.files.source import Model, PlacedError, placing
from rules.library import Library

_PACK = "reference_level_audit"
_NO_TRANSPORT = (
    "Its price is for the commodity alone. Give the request's transport to compare it with delivered prices."
)


class RequestEntry(Model):
    id: Text
    market: Market
    trading_day: Day
    submitted_at: Instant
    requested_amount: Signed
    recomputed_cost: Signed | None = None
    claimed_price: Signed | None = None
    caiso_price: Signed | None = None
    transport: Signed | None = Field(None, description="What delivery adds to a commodity price, in $/MMBtu.")
    includes_imbalance_penalty: bool | None = None

    @property
    def claim(self) -> Claim:
        return Claim(**self.model_dump(exclude={"id", "transport"}))


class LineEntry(Model):
    gas_day: Day | None = None
    last_gas_day: Day | None = None
    price: Signed | None = None
    hub: str | None = None
    volume: Amount | None = None
    basis: Literal["commodity", "delivered"] | None = None

    @model_validator(mode="after")
    def _is_a_run_of_days(self) -> Self:
        try:
            self.delivered(None)
        except InputError as error:
            raise ValueError(str(error)) from error
        return self

    def delivered(self, transport: Decimal | None) -> Line:
        """Credits can make transport negative, so without it a commodity price tells nothing of the delivered one."""
        price = self.price
        if self.basis == "commodity":
            price = None if price is None or transport is None else price + transport
        return Line(self.gas_day, self.last_gas_day, price, self.hub or "", self.volume, self.basis or "")


class DocumentEntry(LineEntry):
    """A document that has one line may carry that line's fields itself."""

    id: Text
    kind: Literal["quote", "invoice", "failed_bid", "other", "calculation"] | None = None
    made_at: Instant | None = None
    dated: Day | None = Field(None, description="In place of `made_at`, where the time is not known.")
    lodged_at: Instant | None = Field(None, description="The time of its receipt from the evidence locker.")
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None
    requests: Annotated[tuple[Text, ...], LongList] | None = Field(
        None, description="The requests that the coordinator linked it to."
    )
    lines: Annotated[tuple[LineEntry, ...], LongList] | None = None

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        if self.lines and (own := [name for name in LineEntry.model_fields if getattr(self, name) is not None]):
            raise ValueError(f"has both lines and its own {own[0]}. Move that into a line.")
        if self.made_at and self.dated and self.dated != (day := pacific.day_of(self.made_at)):
            raise ValueError(
                f"is dated {self.dated}, but its made_at falls on {day} in Pacific time. Give one of them."
            )
        return self

    def for_request(self, number: int, request: RequestEntry) -> tuple[Document, Link]:
        # Not `wall_clock`, which forgets which of autumn's two 1:30s this is.
        made = self.made_at.astimezone(pacific.PACIFIC) if self.made_at else None
        document = Document(
            number,
            self.kind or "other",  # which the pack leaves to the auditor
            dated=made.date() if made else self.dated,
            time_of_day=made.time() if made else None,
            accepted_by_auditor=self.accepted_by_auditor,
            backed_denied_request=self.backed_denied_request,
            lodged_at=self.lodged_at,
            lines=[line.delivered(request.transport) for line in self.lines or (self,)],
        )
        return document, Link(stated=request.id in self.requests if self.requests else None)


class ReviewFile(Model):
    """The input of a review: automated requests, and the documents that are offered in support of them."""

    calculations: int = Field(0, ge=0, le=1_000_000, description="Cost calculations, besides any among `documents`.")
    requests: Annotated[tuple[RequestEntry, ...], LongList]
    documents: Annotated[tuple[DocumentEntry, ...], LongList] | None = None


@dataclass(frozen=True)
class FileReview:
    """`requests` are by their IDs. A document's number is its place in `document_ids`."""

    requests: dict[str, ClaimReview]
    document_ids: Sequence[str]
    step: FiredRule

    @property
    def recommendation(self) -> str:
        return given(self.step, "recommendation", str)

    def id_of(self, review: DocumentReview) -> str:
        return self.document_ids[review.document.id]

    def as_json(self) -> dict[str, Any]:
        requests = [
            {
                "id": name,
                "result": review.result,
                "relies_on": [self.id_of(document) for document in review.relies_on],
                "reason": review.first_reason.step.because,
                "findings": [tested.as_json() for tested in review.findings],
                "documents": [self._document(document) for document in review.documents],
            }
            for name, review in self.requests.items()
        ]
        return {"recommendation": self.recommendation, "requests": requests, "trace": [self.step.as_json()]}

    def _document(self, review: DocumentReview) -> dict[str, Any]:
        return {
            "id": self.id_of(review),
            "result": review.result,
            "delivered_price": plain(review.price),
            "notes": notes_on(review),
            "findings": [tested.as_json() for tested in review.findings],
        }


def review_file(file: ReviewFile, library: Library, calendar: Calendar) -> FileReview:
    """Review each request of a file against the documents that match it, and recommend an outcome.

    The audit pack is the one in force at the last submission. The result has the `recommendation`, each request's
    review by its ID in `requests`, and `as_json()`. A fault in the file is an InputError that names its place.
    """
    if not file.requests:
        raise PlacedError(("requests",), "should list at least one request")
    _check_ids(file)
    with placing(("requests",), PackError):
        pack = library.in_force(_PACK, pacific.day_of(max(request.submitted_at for request in file.requests)))
    offered = [document for document in file.documents or () if document.kind != "calculation"]
    calculations = file.calculations + len(file.documents or ()) - len(offered)
    reviews = {}
    for index, request in enumerate(file.requests):
        with placing(("requests", index), InputError):
            calendar.is_business_day(request.trading_day)  # names a year that is out of range
            reviews[request.id] = _review(pack, calendar, request, offered, calculations)
    fired = documentation.recommend(pack, list(reviews.values()))
    return FileReview(reviews, [document.id for document in offered], fired)


def notes_on(review: DocumentReview) -> list[str]:
    """Return what the test results cannot say: why a price that the file gives is unknown to them."""
    return [_NO_TRANSPORT] if review.line and review.line.basis == "commodity" and review.price is None else []


def _review(
    pack: Pack, calendar: Calendar, request: RequestEntry, offered: Sequence[DocumentEntry], calculations: int
) -> ClaimReview:
    claim = request.claim
    tested = (
        documentation.review_if_matched(pack, calendar, claim, *entry.for_request(number, request))
        for number, entry in enumerate(offered)
    )
    return documentation.review_claim(pack, claim, [each for each in tested if each], calculations=calculations)


def _check_ids(file: ReviewFile) -> None:
    requests, documents = [entry.id for entry in file.requests], file.documents or ()
    for noun, ids in (("request", requests), ("document", [entry.id for entry in documents])):
        seen: dict[str, int] = {}
        for index, name in enumerate(ids):
            if seen.setdefault(name, index) != index:
                raise PlacedError((f"{noun}s", index, "id"), f"another {noun} is already named {name}")
    for index, document in enumerate(documents):
        for position, name in enumerate(document.requests or ()):
            if name not in requests:
                raise PlacedError(("documents", index, "requests", position), f"no request is named {name}")
