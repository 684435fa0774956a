from datetime import datetime

from django.db import models
from django.db.models import F, Q, QuerySet, When
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from audits.cases.models import Case, Event, Suspension
from audits.cases.selectors.documents import TAKEN_BACK, Produced, current_in, find
from audits.cases.selectors.histories import pack_of
from compliance.accounts.access import own_records
from compliance.accounts.models import User
from compliance.evidence.models import Document


def with_status(cases: QuerySet[Case], now: datetime) -> QuerySet[Case]:
    """Add `status` to each case. It is right even if no sweep has run since a deadline passed."""
    changed = When(status_changes_at__lte=now, then=F("next_status"))
    return cases.annotate(status=models.Case(changed, default=F("recorded_status")))


def cases_for(user: User, now: datetime) -> QuerySet[Case]:
    """Return the cases that the user may see, each with its `status`.

    An ADR administrator sees only what can be disputed, and an administrator sees no case.
    """
    cases = Case.objects.filter(own_records(user), Q() if user.is_audit_staff else Q(disclosed=True))
    if user.is_adr_administrator:
        cases = cases.filter(suspension__isnull=False)
    elif user.is_administrator:
        cases = cases.none()
    return with_status(cases, now).select_related("coordinator", "resource", "assignee", "suspension")


def case_for(user: User, pk: int | str, kind: str = "") -> Case:
    """Find the case that an address names. Every route under a case calls this before it looks at anything else.

    A case that the user may not see is not found, exactly as one that does not exist. `kind` is the only kind of
    case that the route serves, if it has one.
    """
    case = get_object_or_404(cases_for(user, timezone.now()), pk=pk)
    if kind and case.kind != kind:
        raise Http404(f"Case {case} is of a kind that has no such route.")
    return case


def case_to_act_on(user: User, pk: int | str, event: str = "") -> Case:
    """Find a case as `case_for` does, and check that its pack has the step. Kept for programs written for 0.1.0."""
    case = case_for(user, pk)
    if event:
        require_step(case, event)
    return case


def require_step(case: Case, event: str) -> None:
    """Raise Http404 unless the case's pack has the step."""
    if event not in pack_of(case).procedure.events:
        raise Http404(f"Case {case} has no such step.")


def events_for(user: User, case: Case) -> QuerySet[Event]:
    """Return the case's events, without the internal ones unless the user is audit staff."""
    return readable_by(user, case.events.select_related("actor"))


def readable_by(user: User, events: QuerySet[Event]) -> QuerySet[Event]:
    """Narrow the events of cases that the user may see to those that the user may read."""
    return events if user.is_audit_staff else events.filter(internal=False)


def documents_of(case: Case, as_of: datetime | None = None) -> QuerySet[Document]:
    """Return the current documents as stored. `documents.produced_in` gives them as the case now describes them."""
    return Document.objects.filter(pk__in=[produced.document.pk for produced in current_in(case, as_of)])


def document_to_open(case: Case, pk: int) -> Produced:
    """Return a document of the case. A withdrawn one can still be opened, and one taken back is not found."""
    produced = find(case, pk)
    if produced.state == TAKEN_BACK:
        raise Http404(f"{produced.document} was taken back, and can no longer be opened.")
    return produced


def in_force(moment: datetime) -> Q:
    """Return the database's form of `suspensions.is_in_force`. A test holds the two together."""
    return Q(starts__lte=moment) & (Q(ends=None) | Q(ends__gt=moment))


def suspensions_for(user: User) -> QuerySet[Suspension]:
    """Return the suspensions, past and present, that the user may see. An administrator sees none."""
    suspensions = Suspension.objects.filter(own_records(user)).select_related("case", "coordinator", "resource")
    return suspensions.none() if user.is_administrator else suspensions
