"""What an audit adds to the case page."""

from datetime import datetime
from typing import Any

from audits.cases.models import Case
from audits.cases.proceedings import Proceeding, StepPage
from audits.cases.selectors import documents_of
from audits.reference_levels.review import review_of
from audits.reference_levels.services import part_played
from compliance.accounts.models import User
from compliance.evidence.previews import previews_of
from rules.procedure.assessment import Assessment


def _draft_is_waiting(assessment: Assessment, user: User) -> bool:
    facts = assessment.standing.facts
    return bool(facts["determination_drafted"] and not facts["determined"])


def _may_ask_for_adr(assessment: Assessment, user: User) -> bool:
    return user.is_coordinator and assessment.standing.facts["adr_request_clock"] == "open"


def _letter_may_have_come(assessment: Assessment, user: User) -> bool:
    """A letter that came in time may be opened after the window has closed."""
    return not user.is_coordinator and assessment.standing.facts["adr_request_clock"] in {"open", "lapsed"}


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    events = case.events.filter(at__lte=as_of) if as_of else case.events.all()
    context: dict[str, Any] = {
        "requests": case.requests.order_by("trading_day", "pk"),
        "determination": events.filter(type="determined").first(),
        "responded": events.filter(type="responded").exists(),
    }
    if user.is_audit_staff:
        context["draft"] = events.filter(type="determination_drafted").last()
        if not as_of:
            context.update(findings_context(case, user))
    return context


def findings_context(case: Case, user: User) -> dict[str, Any]:
    """The findings, with each document beside the tests that it answers."""
    review, evidence = review_of(case), []
    for document, preview in previews_of(documents_of(case), of=case, by=user).items():
        results = [(item.request, result) for item in review.requests for d, result in item.documents if d == document]
        evidence.append({"document": document, "preview": preview, "results": results})
    return {
        "review": review,
        "calculations": [each for each in evidence if not each["results"]],
        "evidence": [each for each in evidence if each["results"]],
    }


AUDIT = Proceeding(
    steps=(
        StepPage("document_added", "case-upload", "Upload documents"),
        StepPage("responded", "audit-respond", "Submit the response"),
        StepPage("document_added", "audit-produce", "Produce from your locker"),
        StepPage("determined", "audit-countersign", "Countersign the draft", _draft_is_waiting),
        StepPage("facts_entered", "audit-facts", "Enter review facts"),
        StepPage("determination_drafted", "audit-draft", "Draft the determination"),
        StepPage("adr_requested", "audit-adr-request", "Ask for ADR", _may_ask_for_adr),
        StepPage("adr_resolved", "audit-adr-outcome", "Record the ADR outcome"),
        StepPage("adr_requested", "audit-adr-letter", "Record an ADR letter", _letter_may_have_come),
    ),
    opens=StepPage("opened", "audit-candidates", "Choose requests to audit"),
    template="reference_levels/case.html",
    fuel_documents=True,
    context=_context,
    facts=part_played,
    subject=lambda case: {"requests": sorted(case.requests.values_list("pk", flat=True))},
)
