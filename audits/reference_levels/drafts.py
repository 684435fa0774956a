"""Draft determinations that wait for a countersignature. For audit staff alone."""

from django.db import models
from django.db.models import OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.lookups import Exact

from audits.cases.models import Case, Event
from audits.reference_levels.determinations import DETERMINED, DRAFTED, RETURNED
from compliance.accounts.models import Role, User
from rules.engine.standard import CLOSED

# Not EXISTS, for which PostgreSQL reads every case's events to show one page.
_LATEST = Event.objects.filter(case=OuterRef("pk"), type__in=[DRAFTED, RETURNED, DETERMINED]).order_by("-at", "-pk")
_WAITING = ~Q(status=CLOSED) & Q(Exact(Subquery(_LATEST.values("type")[:1]), DRAFTED))


def with_waiting_drafts(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.annotate(waits_for=models.Case(When(_WAITING, then=Value(Role.AUDIT_LEAD.value))))


def to_countersign(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Nobody countersigns their own draft."""
    drafted = cases.filter(_WAITING).alias(drafter=Subquery(_LATEST.values("actor")[:1]))
    return drafted.filter(~Q(drafter=lead.pk))
