from datetime import date

from django.db import transaction

from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import Role, User
from compliance.registry.models import Assignment, Contact, Coordinator, Resource
from rules.errors import InputError
from rules.source import PlacedError

MOST_CONTACTS = 20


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


@transaction.atomic
def add_contact(coordinator: Coordinator, *, email: str, name: str = "", by: User) -> Contact:
    require_acting_for(by, coordinator, to="add a contact")
    Coordinator.objects.select_for_update(no_key=True).get(pk=coordinator.pk)
    if email.lower() == coordinator.email.lower() or coordinator.contacts.filter(email__iexact=email).exists():
        raise PlacedError(("email",), f"{email} already receives the notices of {coordinator.code}.")
    if coordinator.contacts.count() >= MOST_CONTACTS:
        raise InputError(f"A coordinator may have {MOST_CONTACTS} contacts. Remove one first.")
    return coordinator.contacts.create(email=email, name=name)


def remove_contact(contact: Contact, *, by: User) -> None:
    require_acting_for(by, contact.coordinator, to="remove a contact")
    contact.delete()
