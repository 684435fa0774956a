from datetime import datetime

from django.db import models
from django.db.models import F, Q, QuerySet, When
from django.http import Http404
from django.shortcuts import get_object_or_404

from audits.cases.documents import TAKEN_BACK, Produced, find, standing_in
from audits.cases.histories import pack_of
from audits.cases.models import Case, Event, Suspension
from compliance.accounts.access import own_records
from compliance.accounts.models import User
from compliance.evidence.models import Document


def with_status(cases: QuerySet[Case], now: datetime) -> QuerySet[Case]:
    """Adds `status`, which is right even if no sweep has run since a deadline passed."""
    changed = When(status_changes_at__lte=now, then=F("next_status"))
    return cases.annotate(status=models.Case(changed, default=F("recorded_status")))


def _known_to(user: User) -> QuerySet[Case]:
    return Case.objects.filter(own_records(user), Q() if user.is_audit_staff else Q(disclosed=True))


def cases_for(user: User, now: datetime) -> QuerySet[Case]:
    """An ADR administrator sees only what can be disputed, and an administrator sees no case."""
    cases = _known_to(user)
    if user.is_adr_administrator:
        cases = cases.filter(suspension__isnull=False)
    elif user.is_administrator:
        cases = cases.none()
    return with_status(cases, now).select_related("coordinator", "resource", "assignee", "suspension")


def case_to_act_on(user: User, pk: int | str, event: str = "") -> Case:
    """Wider than `cases_for`, so that staff in the wrong role are told the rule. A rival's case is still a 404."""
    case = get_object_or_404(_known_to(user).select_related("coordinator", "resource"), pk=pk)
    if event and event not in pack_of(case).procedure.events:
        raise Http404(f"Case {case} has no such step.")
    return case


def events_for(user: User, case: Case) -> QuerySet[Event]:
    events = case.events.select_related("actor")
    return events if user.is_audit_staff else events.filter(internal=False)


def documents_of(case: Case, as_of: datetime | None = None) -> QuerySet[Document]:
    """The stored rows of those that stand. `documents.produced_in` gives them as the case now describes them."""
    return Document.objects.filter(pk__in=[produced.document.pk for produced in standing_in(case, as_of)])


def document_to_open(case: Case, pk: int) -> Produced:
    """A withdrawn document can still be opened, and one that was taken back cannot."""
    produced = find(case, pk)
    if produced.state == TAKEN_BACK:
        raise Http404(f"{produced.document} was taken back, and can no longer be opened.")
    return produced


def in_force(moment: datetime) -> Q:
    return Q(starts__lte=moment) & (Q(ends=None) | Q(ends__gt=moment))


def suspensions_for(user: User) -> QuerySet[Suspension]:
    suspensions = Suspension.objects.filter(own_records(user)).select_related("case", "coordinator", "resource")
    return suspensions.none() if user.is_administrator else suspensions
