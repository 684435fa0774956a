"""Role checks for work outside a case. Inside one, the case's pack says who may do what."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q

from compliance.accounts.models import Role, User
from rules import words


def require_role(user: User, *roles: Role, to: str) -> None:
    if user.role not in roles:
        raise PermissionDenied(f"Only the {words.either(map(words.name, roles))} role may {to}.")


def own_records(user: User, field: str = "coordinator") -> Q:
    """Narrows a query to what a coordinator's user may see. For other roles it narrows nothing."""
    return Q(**{f"{field}__in": user.coordinators.all()}) if user.is_coordinator else Q()
