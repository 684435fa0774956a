"""Draft determinations that wait for a countersignature. For audit staff alone."""

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Value, When

from audits.cases.models import Case, Event
from audits.cases.selectors import CLOSED
from compliance.accounts.models import Role, User

_EVENTS = Event.objects.filter(case=OuterRef("pk"))
_DRAFTS = _EVENTS.filter(type="determination_drafted").order_by("-at", "-pk")
_WAITING = ~Q(status=CLOSED) & Exists(_DRAFTS) & ~Exists(_EVENTS.filter(type="determined"))


def with_waiting_drafts(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.annotate(waits_for=models.Case(When(_WAITING, then=Value(Role.AUDIT_LEAD.value))))


def to_countersign(cases: QuerySet[Case], lead: User) -> QuerySet[Case]:
    """Nobody countersigns their own draft."""
    drafted = cases.filter(_WAITING).alias(drafter=Subquery(_DRAFTS.values("actor")[:1]))
    return drafted.filter(~Q(drafter=lead.pk))
