"""Drafts, and proposals to strike out, that wait for an audit lead. For audit staff alone."""

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet, Value, When
from django.utils import timezone

from audits.cases.models import Case, Event, Span
from audits.cases.selectors.next_actions import with_due
from audits.request_audits.selectors.determinations import DETERMINED, DRAFTED, RETURNED, VOIDED
from compliance.accounts.models import Role, User
from rules.engine.standard import CLOSED


def drafter_of(case: Case) -> int | None:
    """Return the ID of the user whose draft has been neither returned nor issued, if there is such a draft."""
    steps = case.events.filter(type__in=[DRAFTED, RETURNED, DETERMINED]).order_by("-at", "-pk")
    latest = steps.values_list("type", "actor").first()
    return latest[1] if latest and latest[0] == DRAFTED else None


def with_waiting_drafts(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Set `waits_for` to the audit lead's role on each case with a draft to countersign."""
    waiting = ~Q(status=CLOSED) & Exists(Span.objects.filter(case=OuterRef("pk"), drafter__isnull=False))
    return cases.annotate(waits_for=models.Case(When(waiting, then=Value(Role.AUDIT_LEAD.value))))


def for_signature(lead: User) -> Q:
    """Match the cases with a draft that this lead can countersign. Nobody countersigns their own.

    The query must have been through `with_due`.
    """
    return Q(drafter__isnull=False) & ~Q(drafter=lead.pk)


def to_countersign(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Keep the cases that are `for_signature`. Kept for programs written for 0.1.0."""
    return with_due(cases, timezone.now()).filter(for_signature(lead))


def to_strike_out(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Keep the cases whose determination someone else has proposed to strike out."""
    settled = Event.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"), type__in=[VOIDED, "adr_resolved"])
    proposals = Event.objects.filter(~Exists(settled), ~Q(actor=lead), type="void_proposed")
    return cases.filter(pk__in=list(proposals.values_list("case", flat=True)))
