"""The receipt for a response. It is read from the events, so what is added later does not change it."""

from dataclasses import dataclass
from datetime import datetime

from django.http import Http404

from audits.cases.models import Case, Event
from audits.cases.selectors.documents import produced_in
from audits.cases.selectors.histories import assessment_of
from compliance.evidence.models import Document
from rules.procedure.clocks import Deadline


@dataclass(frozen=True)
class Receipt:
    case: Case
    response: Event
    deadline: Deadline
    determination: Deadline | None
    documents: list[Document]
    later_documents: list[Document]

    @property
    def in_time(self) -> bool:
        return self.deadline.state == "met"

    @property
    def statement(self) -> str:
        return self.response.data.get("statement") or ""


def receipt_of(case: Case, now: datetime) -> Receipt:
    """Return the receipt for the case's first response, or raise Http404 if there is none."""
    response = case.events.filter(type="responded").select_related("actor").first()
    if response is None:
        raise Http404(f"No response has been submitted in case {case}.")
    deadlines = assessment_of(case, max(now, response.at)).standing.deadlines
    if "response" not in deadlines:
        raise Http404(f"Case {case} sets no time for a response, so it has no receipt.")
    sent = [each.document for each in produced_in(case, before=response.pk) if each.is_current]
    later = [each.document for each in produced_in(case) if each.is_current and each.document not in sent]
    return Receipt(case, response, deadlines["response"], deadlines.get("determination"), sent, later)
