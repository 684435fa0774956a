"""Drafts, and proposals to strike out, that wait for an audit lead. For audit staff alone."""

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.lookups import Exact

from audits.cases.models import Case, Event
from audits.request_audits.selectors.determinations import DETERMINED, DRAFTED, RETURNED, VOIDED
from compliance.accounts.models import Role, User
from rules.engine.standard import CLOSED

# Not EXISTS, for which PostgreSQL reads every case's events to show one page.
_LATEST = Event.objects.filter(case=OuterRef("pk"), type__in=[DRAFTED, RETURNED, DETERMINED]).order_by("-at", "-pk")
_WAITING = ~Q(status=CLOSED) & Q(Exact(Subquery(_LATEST.values("type")[:1]), DRAFTED))


def with_waiting_drafts(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Set `waits_for` to the audit lead's role on each case with a draft to countersign."""
    return cases.annotate(waits_for=models.Case(When(_WAITING, then=Value(Role.AUDIT_LEAD.value))))


def to_countersign(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Keep the cases with a draft that this lead can countersign. Nobody countersigns their own."""
    drafted = cases.filter(_WAITING).alias(drafter=Subquery(_LATEST.values("actor")[:1]))
    return drafted.filter(~Q(drafter=lead.pk))


def to_strike_out(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Keep the cases whose determination someone else has proposed to strike out."""
    settled = Event.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"), type__in=[VOIDED, "adr_resolved"])
    proposals = Event.objects.filter(~Exists(settled), ~Q(actor=lead), type="void_proposed")
    return cases.filter(pk__in=list(proposals.values_list("case", flat=True)))
