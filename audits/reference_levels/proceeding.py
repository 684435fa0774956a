"""What an audit adds to the case page."""

from typing import Any

from audits.cases.models import Case
from audits.cases.proceedings import Proceeding, StepPage
from audits.reference_levels.review import review_of
from audits.reference_levels.services import latest_draft
from compliance.accounts.models import User
from rules.procedure.assessment import Assessment


def _draft_is_waiting(assessment: Assessment, user: User) -> bool:
    facts = assessment.standing.facts
    return bool(facts["determination_drafted"] and not facts["determined"])


def _may_ask_for_adr(assessment: Assessment, user: User) -> bool:
    return user.is_coordinator and assessment.standing.facts["adr_request_clock"] == "open"


def _letter_may_have_come(assessment: Assessment, user: User) -> bool:
    """A letter that came in time may be opened after the window has closed."""
    return not user.is_coordinator and assessment.standing.facts["adr_request_clock"] in {"open", "lapsed"}


def _panel(case: Case, user: User) -> dict[str, Any]:
    context: dict[str, Any] = {
        "requests": case.requests.order_by("trading_day", "pk"),
        "determination": case.events.filter(type="determined").first(),
    }
    if user.is_audit_staff:
        context.update(review=review_of(case), draft=latest_draft(case))
    return context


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
        StepPage("note_added", "case-note", "Add an internal note"),
    ),
    panel="reference_levels/panel.html",
    panel_context=_panel,
    subject=lambda case: {"requests": sorted(case.requests.values_list("pk", flat=True))},
)
