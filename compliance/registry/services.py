from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db import transaction

from compliance import locks
from compliance.accounts.access import require_acting_for, require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import Topic, changes_between, log, seal, seal_all
from compliance.registry import assigning
from compliance.registry.models import Assignment, Contact, Coordinator, Organisation, Resource
from rules import words
from rules.errors import InputError
from rules.files.source import PlacedError

MOST_CONTACTS = 20
MOST_ADDRESS_LINES = 6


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
def assign_all(wanted: Sequence[assigning.Wanted], *, by: User | None) -> list[assigning.Change]:
    """Record all the assignments that change anything, or none. `by` is None for the operator's command."""
    if by is not None:
        require_role(by, Role.ADMINISTRATOR, to="assign a resource")
    resources = Resource.objects.filter(pk__in={each.resource.pk for each in wanted})
    list(resources.select_for_update(no_key=True).order_by("pk").values_list("pk"))
    changes = assigning.plan(wanted)
    rows = [
        Assignment(resource=each.resource, coordinator=each.coordinator, starts=each.starts, recorded_by=by)
        for each in changes
        if each.is_needed
    ]
    seal_all(Assignment.objects.bulk_create(rows, batch_size=500))
    given: dict[tuple[Coordinator | None, date], list[str]] = defaultdict(list)
    for row in rows:
        given[row.coordinator, row.starts].append(str(row.resource))
    for (coordinator, starts), names in given.items():
        text = f"Assigned {words.first_few(names)} to {coordinator or 'no coordinator'} from {starts}"
        log(Topic.REFERENCE, text, by=by, details={"resources": names})
    return changes


@transaction.atomic
def set_organisation(*, name: str, office: str = "", address: str = "", by: User) -> Organisation:
    """Store what heads letters from now on. Those already issued stay as they are."""
    require_role(by, Role.ADMINISTRATOR, to="change the letterhead")
    lines = [" ".join(line.split()) for line in address.splitlines() if line.strip()]
    if len(lines) > MOST_ADDRESS_LINES:
        raise PlacedError(("address",), f"A letterhead has room for {MOST_ADDRESS_LINES} lines of address.")
    locks.take_turn("organisation")
    old = Organisation.objects.first() or Organisation()
    new = Organisation(pk=1, name=name, office=office, address="\n".join(lines))
    new.save()
    before, after = (
        {"name": each.name, "office": each.office, "address": each.address.replace("\n", ", ")} for each in (old, new)
    )
    if said := changes_between(before, after):
        log(Topic.REFERENCE, f"Changed the organisation: {said}", by=by)
    return new


@transaction.atomic
def add_coordinator(*, code: str, name: str, email: str, by: User) -> Coordinator:
    """Create a coordinator, and log it. Only an administrator may."""
    require_role(by, Role.ADMINISTRATOR, to="add a Scheduling Coordinator")
    locks.take_turn("add a coordinator")
    if taken := Coordinator.objects.filter(code=code).first():
        raise PlacedError(("code",), f"{taken} already has this ID.")
    coordinator = Coordinator.objects.create(code=code, name=name, email=email)
    log(Topic.REFERENCE, f"Added {coordinator}, with notices to {email}", by=by)
    return coordinator


@transaction.atomic
def change_coordinator(coordinator: Coordinator, *, name: str = "", email: str = "", by: User) -> Coordinator:
    """Change a coordinator's name, its address for notices, or both. Its ID cannot change."""
    require_role(by, Role.ADMINISTRATOR, to="change a Scheduling Coordinator")
    coordinator = Coordinator.objects.select_for_update(no_key=True).get(pk=coordinator.pk)
    before = {"name": coordinator.name, "email": coordinator.email}
    coordinator.name, coordinator.email = name or coordinator.name, email or coordinator.email
    coordinator.save(update_fields=["name", "email"])
    if said := changes_between(before, {"name": coordinator.name, "email": coordinator.email}):
        log(Topic.REFERENCE, f"Changed the Scheduling Coordinator {coordinator}: {said}", by=by)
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
