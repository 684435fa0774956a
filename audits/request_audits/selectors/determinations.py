"""Which draft and which determination count in a case. One that was struck out does not."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from audits.cases.models import Case, Event

DRAFTED, RETURNED, DETERMINED = "determination_drafted", "draft_returned", "determined"
CORRECTED, VOIDED = "determination_corrected", "determination_voided"
DROPPED, WITHDRAWN = "request_dropped", "withdrawn"


@dataclass(frozen=True)
class Determination:
    event: Event
    correction: Event | None = None
    # The latest correction that gave a request another reason.
    rewording: Event | None = None

    @property
    def outcome(self) -> str:
        return str(self.event.data["outcome"])

    @property
    def reasons(self) -> str:
        return (self.correction or self.event).data.get("reasons") or ""

    @property
    def outcomes(self) -> list[dict[str, Any]]:
        """One for each request. A determination of release 0.1.0 has none."""
        return list((self.rewording or self.event).particulars.get("outcomes", ()))


@dataclass(frozen=True)
class Draft:
    """`returned` is the event by which a lead sent it back."""

    event: Event
    returned: Event | None = None


def determination_of(case: Case, as_of: datetime | None = None) -> Determination | None:
    """Return the case's determination with its corrections, unless it has none or that was struck out."""
    found = None
    for event in _events(case, as_of, DETERMINED, CORRECTED, VOIDED):
        if event.type == DETERMINED:
            found = Determination(event)
        elif found and event.type == CORRECTED:
            found = Determination(found.event, event, event if event.particulars else found.rewording)
        else:
            found = None
    return found


def draft_of(case: Case, as_of: datetime | None = None) -> Draft | None:
    """Return the latest draft, unless it has been signed."""
    found = None
    for event in _events(case, as_of, DRAFTED, RETURNED, DETERMINED):
        if event.type == DRAFTED:
            found = Draft(event)
        else:
            found = Draft(found.event, event) if found and event.type == RETURNED else None
    return found


def waiting_draft(case: Case) -> Event | None:
    """Return the latest draft, if it has been neither returned nor signed."""
    draft = draft_of(case)
    return draft.event if draft and not draft.returned else None


def _events(case: Case, as_of: datetime | None, *types: str) -> list[Event]:
    events = case.events.filter(type__in=types).select_related("actor").defer("assessment", "details")
    return list(events.filter(at__lte=as_of) if as_of else events)
