"""Role checks for work outside a case. Inside one, the case's pack says who may do what."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from compliance import prepared
from compliance.accounts.models import Role, User
from compliance.registry.models import Coordinator
from rules import words
from rules.files.source import PlacedError


def require_role(user: User, *roles: Role, to: str) -> None:
    """Raise PermissionDenied unless the user has one of the roles. `to` ends the message's sentence."""
    if user.role not in roles:
        raise PermissionDenied(f"Only the {words.either(map(words.name, roles))} role may {to}.")


def require_acting_for(user: User, coordinator: Coordinator, *, to: str) -> None:
    """Raise PermissionDenied unless the user acts for the coordinator."""
    require_role(user, Role.COORDINATOR, to=to)
    if coordinator not in _acted_for(user.pk):
        raise PermissionDenied(f"Only someone who acts for {coordinator.code} may {to} in its name.")


def acting_coordinator(user: User, code: str | None) -> Coordinator:
    """Return the coordinator in whose name the user acts. One who acts for only one need not name it."""
    require_role(user, Role.COORDINATOR, to="act for a Scheduling Coordinator")
    own = {coordinator.code: coordinator for coordinator in _acted_for(user.pk)}
    if not code and len(own) == 1:
        return own.popitem()[1]
    if found := own.get((code or "").upper()):
        return found
    raise PlacedError(("coordinator",), f"Name one that you act for: {', '.join(own)}.")


@prepared.Query
def _acted_for(user: int) -> QuerySet[Coordinator]:
    return Coordinator.objects.filter(pk__in=User.coordinators.through.objects.filter(user=user).values("coordinator"))


def own_records(user: User) -> Q:
    """Return a filter for what a coordinator's user may see. For other roles it narrows nothing."""
    return Q(coordinator__in=user.coordinators.all()) if user.is_coordinator else Q()
