"""What an audit adds to the case page and to its letters."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case, Event
from audits.cases.proceedings import Proceeding, StepPage, Table
from audits.cases.selectors.documents import current_in
from audits.request_audits.selectors import determinations, outcomes
from audits.request_audits.selectors.determinations import CORRECTED, DETERMINED, DRAFTED, DROPPED, RETURNED
from audits.request_audits.selectors.drafts import drafter_of
from audits.request_audits.selectors.next_action import next_action, unanswered
from audits.request_audits.selectors.readiness import support_of
from audits.request_audits.selectors.review import results_under, review_of
from audits.request_audits.services.auditing import part_played
from compliance.accounts.models import User
from rules.procedure.assessment import Assessment

Page = Mapping[str, Any]
# With more requests than this, each row of the table is kept to one line.
_ROOMY_ROWS = 12


def _may_ask_for_adr(assessment: Assessment, user: User) -> bool:
    return user.is_coordinator and assessment.standing.facts["adr_request_clock"] == "open"


def _letter_may_have_come(assessment: Assessment, user: User) -> bool:
    """A letter that came in time may be opened after the window has closed."""
    return not user.is_coordinator and assessment.standing.facts["adr_request_clock"] in {"open", "lapsed"}


def _may_sign(page: Page, user: User) -> bool:
    draft = page["draft"]
    return bool(draft and not draft.returned and not page["overtaken"] and draft.event.actor_id != user.pk)


def _has_unchecked_tests(page: Page, user: User) -> bool:
    review = page["review"]
    return bool(review.responded and (review.penalties_unchecked or review.denials_unchecked))


def _has_several_requests(page: Page, user: User) -> bool:
    return len(page["requests"]) > 1


def _context(case: Case, user: User, as_of: datetime | None) -> dict[str, Any]:
    marks = list(case.events.filter(type__in=["responded", DROPPED]).defer("assessment", "details"))
    past = [event for event in marks if not as_of or event.at <= as_of]
    dropped_since = [event.particulars["dropped"]["request"] for event in marks[len(past) :] if event.type == DROPPED]
    audited = [*case.requests.values_list("pk", flat=True), *dropped_since]
    found = AutomatedRequest.objects.filter(pk__in=audited).defer("inputs", "working", "trace")
    requests = list(found.select_related("later_screening").order_by("trading_day", "pk"))
    determination = determinations.determination_of(case, as_of)
    context: dict[str, Any] = {
        "requests": requests,
        "one_level": len({(request.market, request.level_name) for request in requests}) == 1,
        "one_line_rows": len(audited) > _ROOMY_ROWS,
        "dropped": [(outcomes.described(e.particulars["dropped"]), e) for e in past if e.type == DROPPED],
        "determination": determination,
        "outcomes": _dated(determination.outcomes) if determination else [],
        "responded": any(event.type == "responded" for event in past),
    }
    if not user.is_audit_staff:
        return {**context, "has_documents": bool(current_in(case)), "asked": [] if as_of else unanswered(case)}
    context["draft"] = draft = determinations.draft_of(case, as_of)
    if not as_of:
        context["review"] = review = review_of(case)
        context["overtaken"] = draft is not None and outcomes.is_overtaken(draft.event, review)
        decided = {each["request"]: each["outcome"] for each in context["outcomes"]}
        context["reviewed"] = [(item, decided.get(item.request.pk)) for item in review.requests]
    return context


def _initial(case: Case, event: str) -> dict[str, str]:
    determination = determinations.determination_of(case) if event == CORRECTED else None
    return {"reasons": determination.reasons} if determination else {}


def _dated(decided: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [{**each, "trading_day": date.fromisoformat(each["trading_day"])} for each in decided]


def _named(particulars: Mapping[str, Any]) -> dict[str, str]:
    return {"Request": outcomes.described(particulars["dropped"])} if "dropped" in particulars else {}


def _table(event: Event) -> Table | None:
    if audited := event.particulars.get("audited"):
        return outcomes.table_of_requests(audited)
    decided = event.particulars.get("outcomes")
    if event.type == CORRECTED and (corrected := determinations.determination_of(event.case, event.at)):
        decided = corrected.outcomes
    return outcomes.table(decided) if decided else None


AUDIT = Proceeding(
    steps=(
        StepPage("document_added", "case-upload", "Upload documents"),
        StepPage("responded", "audit-respond", "Submit the response"),
        StepPage("document_added", "audit-produce", "Produce from your locker"),
        StepPage(DETERMINED, "audit-countersign", "Countersign the draft", of_use=_may_sign),
        StepPage(RETURNED, "audit-return", "Return the draft", of_use=_may_sign),
        StepPage("facts_entered", "audit-confirm", "Confirm tests 7 and 8", of_use=_has_unchecked_tests),
        StepPage(DRAFTED, "audit-draft", "Draft the determination"),
        StepPage(DROPPED, "audit-drop", "Drop a request", of_use=_has_several_requests),
        StepPage(CORRECTED, "audit-reword", "Correct a request's reason", of_use=lambda page, _: page["outcomes"]),
        StepPage("adr_requested", "audit-adr-request", "Ask for ADR", _may_ask_for_adr),
        StepPage("adr_resolved", "audit-adr-outcome", "Record the ADR outcome"),
        StepPage("adr_requested", "audit-adr-letter", "Record an ADR letter", _letter_may_have_come),
    ),
    opens=StepPage("opened", "audit-candidates", "Choose requests to audit"),
    template="request_audits/case.html",
    fuel_documents=True,
    context=_context,
    facts=part_played,
    subject=lambda case: {"requests": sorted(case.requests.values_list("pk", flat=True))},
    next_step=next_action,
    drafter=drafter_of,
    answers=lambda case, event: unanswered(case)[:1] if event == "information_provided" else [],
    initial=_initial,
    named=_named,
    table=_table,
    support=support_of,
    results=results_under,
)
