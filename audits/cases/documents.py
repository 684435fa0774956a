"""What a case says of each of its documents. It is read from the events, so nothing is ever erased."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from audits.cases.models import Case
from compliance.evidence.descriptions import Description
from compliance.evidence.models import Document
from rules.engine.standard import DOCUMENT_ADDED, DOCUMENT_DESCRIBED, DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN

STANDING, WITHDRAWN, TAKEN_BACK = "standing", "withdrawn", "taken_back"
STATES = {STANDING: "Standing", WITHDRAWN: "Withdrawn", TAKEN_BACK: "Taken back"}
_STATE_AFTER = {
    DOCUMENT_ADDED: STANDING,
    DOCUMENT_DESCRIBED: STANDING,
    DOCUMENT_WITHDRAWN: WITHDRAWN,
    DOCUMENT_TAKEN_BACK: TAKEN_BACK,
}


@dataclass(frozen=True)
class Produced:
    """A document as one case describes it. `requests` are those that the coordinator linked it to."""

    document: Document
    state: str = STANDING
    requests: frozenset[int] = frozenset()

    @property
    def stands(self) -> bool:
        return self.state == STANDING

    @property
    def state_label(self) -> str:
        return STATES[self.state]


def produced_in(case: Case, as_of: datetime | None = None, *, before: int | None = None) -> list[Produced]:
    """Every document ever produced in the case, earliest first. `before` is the id of an event to stop at."""
    events = case.events.filter(type__in=_STATE_AFTER).order_by("pk")
    if as_of:
        events = events.filter(at__lte=as_of)
    if before:
        events = events.filter(pk__lt=before)
    steps = list(events.values_list("type", "at", "particulars", "exhibit__document"))
    rows = Document.objects.in_bulk({document for *_, document in steps if document})
    for _, at, _, document in steps:
        if document:  # another case may have had it first
            rows[document].received_at = at
    return read(rows, ((type, particulars, document) for type, _, particulars, document in steps))


def read(rows: Mapping[int, Document], steps: Iterable[tuple[str, Mapping[str, Any], int | None]]) -> list[Produced]:
    """Each step is an event's type, its particulars, and the document of its exhibit if it has one."""
    found: dict[int, Produced] = {}
    for type, particulars, exhibited in steps:
        if type not in _STATE_AFTER or not (pk := exhibited or particulars.get("document")):
            continue
        produced = replace(found.get(pk) or Produced(rows[pk]), state=_STATE_AFTER[type])
        if "description" in particulars:
            described = Description.from_json(particulars["description"]).applied_to(produced.document)
            produced = replace(produced, document=described, requests=frozenset(particulars.get("requests", ())))
        found[pk] = produced
    return list(found.values())


def standing_in(case: Case, as_of: datetime | None = None) -> list[Produced]:
    return [produced for produced in produced_in(case, as_of) if produced.stands]
