from datetime import date

from django.db import transaction

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.registry.models import Assignment, Coordinator, Resource


@transaction.atomic
def assign(resource: Resource, coordinator: Coordinator | None, *, starts: date, by: User) -> Assignment:
    """Requests, cases and suspensions stay with the coordinator that acted."""
    require_role(by, Role.ADMINISTRATOR, to="assign a resource")
    Resource.objects.select_for_update(no_key=True).get(pk=resource.pk)
    same_day = resource.assignments.filter(starts=starts).first()
    if same_day and same_day.coordinator == coordinator:
        return same_day
    return resource.assignments.create(coordinator=coordinator, starts=starts, recorded_by=by)


def add_coordinator(*, code: str, name: str, email: str, by: User) -> Coordinator:
    require_role(by, Role.ADMINISTRATOR, to="add a Scheduling Coordinator")
    return Coordinator.objects.create(code=code, name=name, email=email)
