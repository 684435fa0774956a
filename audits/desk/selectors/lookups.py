from datetime import datetime

from django.db.models import F, Q, QuerySet

from audits.cases.models import Case, Suspension
from audits.cases.selectors import next_actions
from audits.cases.selectors.lookups import cases_for, in_force, suspensions_for
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.selectors import requests_for
from audits.request_audits.selectors.drafts import with_waiting_drafts
from compliance.accounts.models import AUDIT_STAFF, User


def named_cases(user: User, now: datetime) -> QuerySet[Case]:
    """Return the user's cases, with their parties prefetched and not joined.

    Beside a subquery, PostgreSQL can plan a join as a pass over all resources for each case.
    """
    return cases_for(user, now).select_related(None).prefetch_related("coordinator", "resource", "assignee")


def listed_cases(user: User, now: datetime) -> QuerySet[Case]:
    """Return the user's cases with what a list shows of them. Only audit staff learn that a draft is waiting."""
    cases = next_actions.with_due(named_cases(user, now), now, first=user.role if user.is_coordinator else "")
    return with_waiting_drafts(cases) if user.is_audit_staff else cases


def queue(user: User, now: datetime) -> QuerySet[Case]:
    """Return the user's open cases, most urgent first."""
    return next_actions.by_urgency(listed_cases(user, now))


def staff_to_move(now: datetime) -> Q:
    """Match the cases in a staff member's `queue` that wait on whoever has them, and not on a lead's signature."""
    return Q(drafter__isnull=True) & next_actions.waits_on(AUDIT_STAFF, now)


def suspensions_in_force(user: User, now: datetime) -> QuerySet[Suspension]:
    """Return the suspensions that hold now and that the user may see, soonest to end first."""
    return suspensions_for(user).filter(in_force(now)).order_by(F("ends").asc(nulls_last=True), "pk")


def waiting_requests(user: User) -> QuerySet[ManualRequest]:
    """Return the undecided manual requests that the user may see."""
    return requests_for(user).filter(status=ManualRequest.Status.PENDING)


def audit_staff() -> QuerySet[User]:
    """Return the auditors and audit leads, active or not."""
    return User.objects.filter(role__in=AUDIT_STAFF)
