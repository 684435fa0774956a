"""A user's next action in an audit. It is the case page's primary button."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.urls import reverse

from audits.cases.models import Case, Event
from audits.cases.proceedings import Offer
from audits.request_audits.selectors.determinations import DETERMINED, DRAFTED, VOIDED, WITHDRAWN
from audits.request_audits.selectors.review import Review
from compliance.accounts.models import User


def next_action(user: User, page: Mapping[str, Any], offered: Sequence[Offer]) -> Offer | None:
    """Choose the user's next action, or None if someone else owes it. `page` is the case page's context."""

    def first(*events: str) -> Offer | None:
        return next((step for event in events for step in offered if step.event == event), None)

    facts = page["assessment"].standing.facts
    if user.is_coordinator:
        if first("responded"):
            return first("responded" if page["has_documents"] else "document_added")
        return first("information_provided", "adr_requested")
    if not user.is_audit_staff:
        return first("adr_resolved")
    if facts.get("void_proposed"):
        return first(VOIDED)
    draft = page["draft"]
    if draft and not (draft.returned or page["overtaken"]):
        return first(DETERMINED)
    drafting = first(DRAFTED)
    if drafting is None or facts.get("information_clock") == "open":
        return None
    review: Review = page["review"]
    # An auditor who has drafted with facts missing has chosen to go on without them.
    if review.responded and review.undecided and not draft:
        return _to_review(page["case"].pk, review, offered)
    return drafting


def unanswered(case: Case) -> list[Event]:
    """Return the requests for more information that still wait. Each answer meets the oldest."""
    types = ["information_requested", "information_provided", DETERMINED, VOIDED, WITHDRAWN]
    waiting, is_over = [], False
    for event in case.events.filter(type__in=types).defer("assessment", "details"):
        if event.type == "information_requested":
            waiting.append(event)
        elif event.type == "information_provided":
            waiting = waiting[1:]
        else:
            is_over = event.type != VOIDED
    return [] if is_over else waiting


def _to_review(case: int, review: Review, offered: Sequence[Offer]) -> Offer:
    confirming = reverse("audit-confirm", args=[case])
    if step := next((step for step in offered if step.url == confirming), None):
        return step
    request = review.undecided[0].request
    return Offer("facts_entered", f"Review request {request.pk}", reverse("audit-request", args=[case, request.pk]))
