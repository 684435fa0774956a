from datetime import datetime

from django.db.models import Count, F, Q, QuerySet
from django.shortcuts import get_object_or_404

from audits.cases.models import Case
from audits.cases.selectors.lookups import with_status
from audits.cases.selectors.next_actions import by_urgency, still_open, with_due
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Invitation, Role, User
from compliance.accounts.services import administering, second_factor, teams
from compliance.registry.models import Coordinator


def require_administrator(user: User) -> None:
    """Raise PermissionDenied for any other role."""
    require_role(user, Role.ADMINISTRATOR, to="manage users and coordinators")


def users_for(user: User) -> QuerySet[User]:
    """Return every account, each with `enrolled`: whether it has a second factor."""
    require_administrator(user)
    return User.objects.annotate(enrolled=second_factor.held_by("pk")).prefetch_related("coordinators")


def user_for(user: User, pk: int | str) -> User:
    """Find the account that an address names."""
    return get_object_or_404(users_for(user), pk=pk)


def invitations_for(user: User, now: datetime) -> QuerySet[Invitation]:
    """Return all open invitations, the coordinators' own included."""
    require_administrator(user)
    return teams.open_invitations(now)


def coordinators_with_users(user: User) -> QuerySet[Coordinator]:
    """Return the coordinators, each with `user_count`: how many active users act for it."""
    require_administrator(user)
    return Coordinator.objects.annotate(user_count=Count("users", Q(users__is_active=True))).order_by("code")


def open_cases_of(user: User, now: datetime) -> QuerySet[Case]:
    """Return the open cases that are assigned to the user, most urgent first, each with `next_due`.

    An administrator is shown only the reference and that date, and never whom or what a case is about.
    """
    cases = with_due(with_status(Case.objects.filter(assignee=user), now), now)
    return by_urgency(cases).annotate(next_due=F("due"))


def left_with_cases(now: datetime) -> QuerySet[User]:
    """Return those who have open cases, but are no longer active members of the audit staff."""
    gone = User.objects.exclude(is_active=True, role__in=AUDIT_STAFF)
    cases = still_open(with_status(Case.objects.filter(assignee__in=gone), now))
    return User.objects.filter(pk__in=cases.values("assignee"))


def successors_of(user: User) -> QuerySet[User]:
    """Return those who could take over the user's cases."""
    return administering.able_to_sign_in().filter(role__in=AUDIT_STAFF).exclude(pk=user.pk)
