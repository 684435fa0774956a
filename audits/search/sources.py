"""What is searched: for each table, the words of a row, who may open it, and how a result names it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import F, QuerySet, Value
from django.urls import reverse

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.automated_requests.selectors import lookups as automated
from audits.automated_requests.services.locker import own_lodgements
from audits.cases import step_fields
from audits.cases.models import Event, Exhibit
from audits.cases.selectors.documents import still_current
from audits.cases.selectors.histories import pack_of
from audits.cases.selectors.lookups import cases_for, readable_by
from audits.manual_requests import selectors as manual
from audits.manual_requests.models import ManualRequest
from audits.search.models import Kind
from compliance.accounts.models import User
from compliance.evidence.models import Document
from compliance.evidence.services.scanning import without_quarantined
from compliance.registry.models import Coordinator
from rules import words

_SEARCHED_FIELDS = ("text", "money", "number")


@dataclass(frozen=True)
class Heading:
    """How a result names a row. `file` is the row of its stored file, if it has one."""

    title: str
    url: str
    coordinator: Coordinator
    at: datetime
    within: str = ""
    within_url: str = ""
    file: Document | Lodgement | None = None
    staff_only: bool = False


class Said(NamedTuple):
    place: str
    text: str


class Source(ABC):
    kind: Kind
    has_viewer = False  # so that a result can open at its page
    version: F | Value = Value("")  # changes whenever the row's words do

    @abstractmethod
    def rows(self) -> QuerySet[Any]:
        """Return all the rows, with what `heading` and `said` read of them."""

    @abstractmethod
    def open_to(self, user: User, now: datetime) -> QuerySet[Any]:
        """Return the rows that a search may show the user. The selectors of their own pages decide."""

    @abstractmethod
    def heading(self, row: Any) -> Heading: ...

    def said(self, row: Any) -> Iterator[Said]:
        """Yield the row's own words. A file's name and text are added from `Heading.file`."""
        yield from ()


class Exhibits(Source):
    kind = Kind.DOCUMENT
    has_viewer = True

    def rows(self) -> QuerySet[Exhibit]:
        return Exhibit.objects.select_related("case__coordinator", "document").annotate(at=F("event__at"))

    def open_to(self, user: User, now: datetime) -> QuerySet[Exhibit]:
        current = still_current(Exhibit.objects.filter(case__in=cases_for(user, now)))
        return without_quarantined(current, "document__")

    def heading(self, row: Any) -> Heading:
        case, file = row.case, row.document
        url = reverse("case-document-page", args=[case.pk, file.pk])
        return Heading(file.filename, url, case.coordinator, row.at, case.reference, case.get_absolute_url(), file)


class ManualDocuments(Source):
    kind = Kind.DOCUMENT
    _links = ManualRequest.documents.through

    def rows(self) -> QuerySet[Any]:
        return self._links._default_manager.select_related("manualrequest__coordinator", "document")

    def open_to(self, user: User, now: datetime) -> QuerySet[Any]:
        return without_quarantined(
            self._links._default_manager.filter(manualrequest__in=manual.requests_for(user)), "document__"
        )

    def heading(self, row: Any) -> Heading:
        filed, file = row.manualrequest, row.document
        url = filed.get_absolute_url()
        return Heading(file.filename, url, filed.coordinator, filed.submitted_at, str(filed), url, file)


class Locker(Source):
    kind = Kind.DOCUMENT

    def rows(self) -> QuerySet[Lodgement]:
        return Lodgement._base_manager.filter(Lodgement.with_file).select_related("coordinator")

    def open_to(self, user: User, now: datetime) -> QuerySet[Lodgement]:
        return without_quarantined(own_lodgements(user))

    def heading(self, row: Lodgement) -> Heading:
        url, within = reverse("locker-file", args=[row.pk]), f"Evidence locker, receipt {row.pk}"
        return Heading(row.filename, url, row.coordinator, row.lodged_at, within, reverse("locker"), row)


class Events(Source):
    kind = Kind.STATEMENT

    def rows(self) -> QuerySet[Event]:
        return Event.objects.exclude(data={}).select_related("case__coordinator").defer("assessment", "details")

    def open_to(self, user: User, now: datetime) -> QuerySet[Event]:
        return readable_by(user, Event.objects.filter(case__in=cases_for(user, now)))

    def heading(self, row: Event) -> Heading:
        case, url = row.case, row.case.get_absolute_url()
        label = pack_of(case).procedure.events[row.type].label
        return Heading(label, f"{url}#event-{row.pk}", case.coordinator, row.at, str(case), url, None, row.internal)

    def said(self, row: Event) -> Iterator[Said]:
        for name, field in pack_of(row.case).procedure.events[row.type].fields.items():
            if field.type in _SEARCHED_FIELDS and row.data.get(name) is not None:
                yield Said(step_fields.label_of(name, field), field.say(field.read(row.data[name])))


class AutomatedRequests(Source):
    kind = Kind.REQUEST

    def rows(self) -> QuerySet[AutomatedRequest]:
        rows = AutomatedRequest._base_manager.select_related("coordinator", "resource")
        return rows.defer("inputs", "working", "trace")

    def open_to(self, user: User, now: datetime) -> QuerySet[AutomatedRequest]:
        return automated.requests_for(user)

    def heading(self, row: AutomatedRequest) -> Heading:
        return Heading(str(row), row.get_absolute_url(), row.coordinator, row.submitted_at)

    def said(self, row: AutomatedRequest) -> Iterator[Said]:
        fuel = "" if row.fuel_price is None else f", with fuel at {words.money(row.fuel_price)}"
        yield Said("", f"{_terms(row)}: {row.level_name} of {words.money(row.requested_amount)}{fuel}")


class ManualRequests(Source):
    kind = Kind.REQUEST
    version = F("status")

    def rows(self) -> QuerySet[ManualRequest]:
        return ManualRequest.objects.select_related("coordinator", "resource").defer("inputs", "trace")

    def open_to(self, user: User, now: datetime) -> QuerySet[ManualRequest]:
        return manual.requests_for(user)

    def heading(self, row: ManualRequest) -> Heading:
        return Heading(str(row), row.get_absolute_url(), row.coordinator, row.submitted_at)

    def said(self, row: ManualRequest) -> Iterator[Said]:
        yield Said("", f"{_terms(row)}: {row.bids}, with fuel at {words.money(row.fuel_price)}")
        yield Said("Explanation", row.explanation)
        yield Said("Reasons", row.reasons)


SOURCES: dict[str, Source] = {
    "exhibit": Exhibits(),
    "manual_document": ManualDocuments(),
    "lodgement": Locker(),
    "event": Events(),
    "manual_request": ManualRequests(),
    "automated_request": AutomatedRequests(),
}


def _terms(request: AutomatedRequest | ManualRequest) -> str:
    return f"{request} for {request.resource.resource_id}, {request.market}, {request.trading_day}"
