"""Finds, among a coordinator's documents that audit staff may open, those that one of them may repeat."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from django.db.models import Count, Exists, F, OuterRef, QuerySet, Window
from django.db.models.functions import RowNumber
from django.urls import reverse

from audits.cases.models import Case, Exhibit
from audits.cases.selectors.documents import still_current
from audits.leads.models import KEYS, Fingerprint
from audits.leads.outlines import Outline
from audits.manual_requests.models import ManualRequest
from compliance.evidence.models import Document, DocumentKind

MOST_ALIKE = 200  # the latest files that are compared, of those that share one key


@dataclass(frozen=True)
class Other:
    """Another document, and the case or the manual request through which staff can open it."""

    document: Document
    case: Case | None = None
    manual_request: ManualRequest | None = None

    def __str__(self) -> str:
        if request := self.manual_request:
            return f"{self.document} in {'denied ' * self.is_denied}manual request {request.pk}"
        return f"{self.document} in {self.case}"

    @property
    def is_denied(self) -> bool:
        return bool(self.manual_request and self.manual_request.status == ManualRequest.Status.DENIED)

    @property
    def address(self) -> str:
        if self.case:
            return reverse("case-document-page", args=[self.case.pk, self.document.pk])
        return self.manual_request.get_absolute_url() if self.manual_request else ""


class Neighbours:
    """What some files of one coordinator may repeat. It takes the same few queries however many files there are.

    A changed copy keeps the prices, the dates or the reference of its original. Only files that share one of those
    are fetched, so a supplier's thousands of daily quotes on one form cost nothing.
    """

    def __init__(self, coordinator: int, hashes: Collection[str]) -> None:
        documents = Document.objects.filter(coordinator=coordinator)
        prints = Fingerprint.objects.filter(coordinator=coordinator)
        prints = prints.filter(Exists(documents.filter(sha256=OuterRef("sha256"))))
        denied = set(
            documents.filter(manual_requests__status=ManualRequest.Status.DENIED).values_list("sha256", flat=True)
        )
        self._own = {each.sha256: each for each in prints.filter(sha256__in=hashes)}
        self._sharing = {key: _sharing(prints, key, self._own.values()) for key in KEYS}
        near = {sha256 for groups in self._sharing.values() for group in groups.values() for sha256 in group}
        unread = documents.filter(
            ~Exists(Fingerprint.objects.filter(coordinator=coordinator, sha256=OuterRef("sha256")))
        )
        unread = unread.exclude(kind=DocumentKind.CALCULATION).order_by("-pk")
        self._unread = set(unread.values_list("sha256", flat=True)[:MOST_ALIKE])
        self._open = _open_to_staff(documents.filter(sha256__in=near | denied | self._unread))
        self._denied = {sha256: other for sha256 in denied for other in self._open[sha256] if other.is_denied}
        wanted = prints.filter(sha256__in={*hashes, *(near | denied) & {k for k, v in self._open.items() if v}})
        self._outlines = {sha256: Outline(**stored) for sha256, stored in wanted.values_list("sha256", "outline")}
        alike = prints.filter(wording_key__in={each.wording_key for each in self._own.values()})
        self._alike = Counter(dict(alike.values_list("wording_key").annotate(Count("pk"))))

    def outline(self, sha256: str) -> Outline | None:
        """Return the outline of one of the files, or None if it has no text."""
        return self._outlines.get(sha256)

    def alike(self, sha256: str) -> int:
        """Count the coordinator's files that have just this wording, with the file itself."""
        return self._alike[self._own[sha256].wording_key] if sha256 in self._own else 0

    def sharing(self, sha256: str, key: str) -> list[str]:
        """Return the other files that share a key with this one, latest first."""
        group = self._sharing[key].get(getattr(self._own.get(sha256), key, None), [])
        return [other for other in group if other != sha256 and self._open[other] and other in self._outlines]

    def near(self, sha256: str, keys: Iterable[str]) -> tuple[list[tuple[Other, Outline]], bool]:
        """Return the documents that share one of the keys, and whether any other could not be compared."""
        found = {key: self.sharing(sha256, key) for key in keys}
        hashes = dict.fromkeys(other for group in found.values() for other in group)
        too_many = any(len(group) >= MOST_ALIKE - 1 for group in found.values())
        unread = any(self._open[other] for other in self._unread)
        return [(self._open[other][0], self._outlines[other]) for other in hashes], too_many or unread

    def denied(self) -> tuple[list[tuple[Other, Outline]], bool]:
        """Return the documents behind denied manual requests, and whether any has no text."""
        ordered = sorted(self._denied.items(), key=lambda pair: -pair[1].document.pk)
        found = [(other, self._outlines[sha256]) for sha256, other in ordered if sha256 in self._outlines]
        return found, len(found) < len(self._denied)


def _sharing(prints: QuerySet[Fingerprint], key: str, own: Iterable[Fingerprint]) -> dict[int | None, list[str]]:
    rows = prints.filter(**{f"{key}__in": {getattr(each, key) for each in own}})
    latest = rows.annotate(place=Window(RowNumber(), partition_by=key, order_by="-pk")).filter(place__lte=MOST_ALIKE)
    pairs = latest.order_by(key, "-pk").values_list(key, "sha256")
    return {value: [sha256 for _, sha256 in group] for value, group in groupby(pairs, itemgetter(0))}


def _open_to_staff(documents: QuerySet[Document]) -> dict[str, list[Other]]:
    """By SHA-256, each place where a file is current in a case or backs a manual request, unless it is quarantined."""
    rows = {each.pk: each for each in documents if not each.scan.quarantined}
    found: dict[str, list[Other]] = defaultdict(list)
    for exhibit in still_current(Exhibit.objects.filter(document__in=rows)).select_related("case").order_by("-pk"):
        document = rows[exhibit.document_id]
        found[document.sha256].append(Other(document, exhibit.case))
    backed = ManualRequest.objects.filter(documents__in=rows).only("status").annotate(backing=F("documents"))
    for request in backed:
        if rows[request.backing].kind != DocumentKind.CALCULATION:
            found[rows[request.backing].sha256].append(Other(rows[request.backing], manual_request=request))
    return found
