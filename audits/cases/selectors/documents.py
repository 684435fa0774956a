"""What a case says of each of its documents. It is read from the events, so nothing is ever erased."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.http import Http404

from audits.cases.models import Case, Event, Exhibit
from compliance.accounts.models import Role
from compliance.evidence.descriptions import Description
from compliance.evidence.models import Document
from rules.engine.standard import DOCUMENT_ADDED, DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN

CURRENT, WITHDRAWN, TAKEN_BACK = "standing", "withdrawn", "taken_back"
STATES = {CURRENT: "Current", WITHDRAWN: "Withdrawn", TAKEN_BACK: "Taken back"}
STATE_AFTER = {
    DOCUMENT_ADDED: CURRENT,
    DOCUMENT_DESCRIBED: CURRENT,
    DOCUMENT_WITHDRAWN: WITHDRAWN,
    DOCUMENT_TAKEN_BACK: TAKEN_BACK,
}

# An event's fields as the ledger has them, with `exhibited`, the document of its exhibit if it has one.
Step = Mapping[str, Any]


@dataclass(frozen=True)
class Produced:
    """A document as one case describes it. `requests` are those that the coordinator linked it to."""

    document: Document
    state: str = CURRENT
    requests: frozenset[int] = frozenset()
    by_staff: bool = False

    @property
    def is_current(self) -> bool:
        return self.state == CURRENT

    @property
    def state_label(self) -> str:
        return STATES[self.state]

    @property
    def description(self) -> Description:
        return Description.of(self.document)

    @property
    def identity(self) -> tuple[str, bool]:
        return self.description.identity(self.document.sha256)


def produced_in(case: Case, as_of: datetime | None = None, *, before: int | None = None) -> list[Produced]:
    """Return every document produced in the case, earliest first. `before` is the id of an event to stop at.

    A file that has been taken back shows so at any earlier moment too, so that looking back cannot open it.
    """
    steps, rows = _steps(case.events.all())
    if not (as_of or before):
        return read(rows, steps)
    gone = {each.document.pk for each in read(rows, steps) if each.state == TAKEN_BACK}
    earlier = (step for step in steps if (not as_of or step["at"] <= as_of) and (not before or step["id"] < before))
    return [replace(each, state=TAKEN_BACK) if each.document.pk in gone else each for each in read(rows, earlier)]


def current_in(case: Case, as_of: datetime | None = None) -> list[Produced]:
    """Return the case's documents that have not been withdrawn, replaced or taken back."""
    return [produced for produced in produced_in(case, as_of) if produced.is_current]


def still_current(exhibits: QuerySet[Exhibit]) -> QuerySet[Exhibit]:
    """Narrow exhibits as `current_in` would, in the database. A test holds the two together."""
    steps = Event.objects.filter(case=OuterRef("case"), type__in=STATE_AFTER).alias(named=KT("particulars__document"))
    about = steps.filter(named=Cast(OuterRef("document"), TextField())).order_by().values("case")
    ending = Q(type__in=[step for step, state in STATE_AFTER.items() if state != CURRENT])
    last = about.annotate(last=Max("pk"), last_ending=Max("pk", filter=ending))
    return exhibits.filter(~Exists(last.filter(last=F("last_ending"))))


def find(case: Case, document: int) -> Produced:
    """Return one of the case's documents, whatever its state, or raise Http404."""
    if found := next((each for each in produced_in(case) if each.document.pk == document), None):
        return found
    raise Http404(f"Case {case} has no such document.")


def produced_elsewhere(case: Case) -> list[tuple[Case, Produced]]:
    """Return what the coordinator has produced in its other cases, latest case first."""
    others = Case.objects.filter(coordinator=case.coordinator_id, disclosed=True).exclude(pk=case.pk)
    steps, rows = _steps(Event.objects.filter(case__in=others))
    by_case = defaultdict(list)
    for step in steps:
        by_case[step["case_id"]].append(step)
    found = ((other, each) for other in others.filter(pk__in=by_case) for each in read(rows, by_case[other.pk]))
    return [(other, each) for other, each in found if not each.by_staff]


def reusable_in(case: Case) -> list[tuple[Case, Produced]]:
    """Return each file that is current in another of the coordinator's cases and not here, as last produced."""
    here = {produced.identity for produced in current_in(case)}
    offered: dict[object, tuple[Case, Produced]] = {}
    for other, produced in produced_elsewhere(case):
        if produced.is_current and produced.identity not in here:
            offered.setdefault(produced.identity, (other, produced))
    return list(offered.values())


def read(rows: Mapping[int, Document], steps: Iterable[Step]) -> list[Produced]:
    """Work out each document's state and description from one case's events, in the order of their recording."""
    found: dict[int, Produced] = {}
    for step in steps:
        particulars = step.get("particulars", {})
        if step["type"] not in STATE_AFTER or not (pk := step["exhibited"] or particulars.get("document")):
            continue
        if pk not in found:
            document = copy(rows[pk])
            document.received_at = step["at"]  # another case may have had it first
            found[pk] = Produced(document, by_staff=step["role"] != Role.COORDINATOR)
        produced = replace(found[pk], state=STATE_AFTER[step["type"]])
        if "description" in particulars:
            described = Description.from_json(particulars["description"]).applied_to(produced.document)
            produced = replace(produced, document=described, requests=frozenset(particulars["requests"]))
        found[pk] = produced
    return list(found.values())


def sealed_off(produced: Iterable[Produced]) -> set[str]:
    """Return the SHA-256 of each file that was taken back, and has not been uploaded again."""
    produced = list(produced)
    still_open = {each.document.sha256 for each in produced if each.state != TAKEN_BACK}
    return {each.document.sha256 for each in produced} - still_open


def particulars_of(
    document: Document, description: Description | None = None, requests: Iterable[int] = ()
) -> dict[str, Any]:
    """Return what an event says of a document, in the form that `read` takes."""
    named = {"document": document.pk, "filename": document.filename}
    return {**named, "description": description.as_json(), "requests": sorted(requests)} if description else named


def _steps(events: QuerySet[Event]) -> tuple[list[Step], dict[int, Document]]:
    about = events.filter(type__in=STATE_AFTER).order_by("pk")
    fields = ("id", "case_id", "type", "at", "role", "particulars")
    steps: list[Step] = list(about.values(*fields, exhibited=F("exhibit__document")))
    return steps, Document.objects.in_bulk({step["exhibited"] for step in steps} - {None})
