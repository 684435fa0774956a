from datetime import date

from django.db import transaction

from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import Topic, log, seal
from compliance.registry.models import Assignment, Contact, Coordinator, Resource
from rules.errors import InputError
from rules.files.source import PlacedError

MOST_CONTACTS = 20


@transaction.atomic
def assign(resource: Resource, coordinator: Coordinator | None, *, starts: date, by: User) -> Assignment:
    """Give a resource a coordinator, or none, from a day on.

    Requests, cases and suspensions stay with the coordinator that acted.
    """
    require_role(by, Role.ADMINISTRATOR, to="assign a resource")
    Resource.objects.select_for_update(no_key=True).get(pk=resource.pk)
    same_day = resource.assignments.filter(starts=starts).first()
    if same_day and same_day.coordinator == coordinator:
        return same_day
    assignment = seal(resource.assignments.create(coordinator=coordinator, starts=starts, recorded_by=by))
    log(Topic.REFERENCE, f"Assigned {resource} to {coordinator or 'no coordinator'} from {starts}", by=by)
    return assignment


@transaction.atomic
def add_coordinator(*, code: str, name: str, email: str, by: User) -> Coordinator:
    """Create a coordinator, and log it. Only an administrator may."""
    require_role(by, Role.ADMINISTRATOR, to="add a Scheduling Coordinator")
    coordinator = Coordinator.objects.create(code=code, name=name, email=email)
    log(Topic.REFERENCE, f"Added {coordinator}, with notices to {email}", by=by)
    return coordinator


@transaction.atomic
def add_contact(coordinator: Coordinator, *, email: str, name: str = "", by: User) -> Contact:
    """Add an address that will get the coordinator's formal notices."""
    require_acting_for(by, coordinator, to="add a contact")
    Coordinator.objects.select_for_update(no_key=True).get(pk=coordinator.pk)
    if email.lower() == coordinator.email.lower() or coordinator.contacts.filter(email__iexact=email).exists():
        raise PlacedError(("email",), f"{email} already receives the notices of {coordinator.code}.")
    if coordinator.contacts.count() >= MOST_CONTACTS:
        raise InputError(f"A coordinator may have {MOST_CONTACTS} contacts. Remove one first.")
    log(Topic.ACCESS, f"Added {email} to the contacts of {coordinator.code}", by=by)
    return coordinator.contacts.create(email=email, name=name)


@transaction.atomic
def remove_contact(contact: Contact, *, by: User) -> None:
    """Stop sending formal notices to a contact."""
    require_acting_for(by, contact.coordinator, to="remove a contact")
    contact.delete()
    log(Topic.ACCESS, f"Removed {contact} from the contacts of {contact.coordinator.code}", by=by)
