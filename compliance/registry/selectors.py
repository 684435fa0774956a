from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.http import Http404

from compliance import prepared
from compliance.accounts.access import own_records, require_role
from compliance.accounts.models import Role, User
from compliance.registry.models import Assignment, Coordinator, Organisation, Resource
from compliance.web.statuses import UnknownId
from rules.errors import InputError


@dataclass(frozen=True)
class Letterhead:
    office: str
    lines: tuple[str, ...] = ()


def letterhead() -> Letterhead:
    """Return what heads letters and dossiers now. A stored office comes before the setting."""
    if not (stored := Organisation.objects.first()):
        return Letterhead(settings.ISSUING_OFFICE)
    office = stored.office or settings.ISSUING_OFFICE
    return Letterhead(office, tuple(line for line in (stored.name, *stored.address.splitlines()) if line != office))


def coordinators_for(user: User) -> QuerySet[Coordinator]:
    """Return the coordinators that the user may see: its own for a coordinator's user, and all for staff."""
    return user.coordinators.all() if user.is_coordinator else Coordinator.objects.all()


def notice_addresses(coordinator: Coordinator) -> list[str]:
    """Return where a coordinator's formal notices go besides its users: its own address, then its contacts'."""
    contacts = coordinator.contacts.exclude(email__iexact=coordinator.email)
    return [coordinator.email, *contacts.values_list("email", flat=True)]


def resources_for(user: User, today: date) -> QuerySet[Resource]:
    """Return the resources that the user may see, each with `coordinator_code`.

    A coordinator sees those that it has or once had, but not who has them now.
    """
    current = Assignment.objects.filter(resource=OuterRef("pk"), starts__lte=today)
    resources = Resource.objects.all()
    if user.is_coordinator:
        own = Assignment.objects.filter(own_records(user))
        latest = Assignment.objects.filter(resource=OuterRef("resource"), starts__lte=today).values("pk")[:1]
        current = current.filter(own_records(user), pk=Subquery(latest))
        resources = resources.filter(pk__in=own.values("resource"))
    return resources.annotate(coordinator_code=Subquery(current.values("coordinator__code")[:1]))


def assignments_for(user: User, resource: Resource) -> QuerySet[Assignment]:
    """Return the resource's assignments that the user may see, latest first."""
    return resource.assignments.filter(own_records(user)).select_related("coordinator")


def assignments_on(day: date) -> QuerySet[Assignment]:
    """Return the assignment that holds for each resource on the day."""
    begun = Assignment.objects.filter(starts__lte=day)
    later = Q(starts__gt=OuterRef("starts")) | Q(starts=OuterRef("starts"), pk__gt=OuterRef("pk"))
    return begun.filter(~Exists(begun.filter(later, resource=OuterRef("resource"))))


def coordinator_on(resource: Resource, day: date) -> Coordinator | None:
    """Return the coordinator that has the resource on the day, if any has."""
    assignment = resource.assignments.filter(starts__lte=day).select_related("coordinator").first()
    return assignment.coordinator if assignment else None


def coordinator_coded(code: str) -> Coordinator:
    """Return the coordinator with this ID, in any case, or raise InputError."""
    if found := Coordinator.objects.filter(code=code.strip().upper()).first():
        return found
    raise UnknownId("coordinator", f"There is no Scheduling Coordinator with the ID {code}.")


def coordinator_for(user: User, code: str) -> Coordinator:
    """Return a coordinator that the user may see. A rival's ID gets the same answer as one that does not exist."""
    if found := coordinators_for(user).filter(code=code.strip().upper()).first():
        return found
    raise no_such_coordinator(code)


def no_such_coordinator(code: str) -> Http404:
    """Return the error for a coordinator that does not exist, or that the user may not see."""
    return Http404(f"You can see no Scheduling Coordinator with the ID {code}.")


def own_coordinator(user: User, code: str) -> Coordinator:
    """Return a coordinator whose team the user may manage."""
    require_role(user, Role.COORDINATOR, to="manage a coordinator's team")
    return coordinator_for(user, code)


def resource_named(resource_id: str) -> Resource:
    """Return the resource with this ID, in any case, or raise InputError."""
    if found := _resource.first(resource_id.strip().upper()):
        return found
    raise no_such_resource(resource_id)


@prepared.Query
def _resource(resource_id: str) -> QuerySet[Resource]:
    return Resource.objects.filter(resource_id=resource_id)


def no_such_resource(resource_id: str) -> InputError:
    """Return the error for a resource ID that is not known."""
    return UnknownId("resource", f"There is no resource with the ID {resource_id}.")


def matching(text: str) -> Q:
    """Return a filter for the resources whose ID, name or owner holds the text."""
    return Q(resource_id__icontains=text) | Q(name__icontains=text) | Q(owner__icontains=text)


def coordinator_counts() -> dict[str, int]:
    """Return how many coordinators there are in `all`, and how many have `joined` by having an active user."""
    return Coordinator.objects.aggregate(
        all=Count("pk", distinct=True), joined=Count("pk", distinct=True, filter=Q(users__is_active=True))
    )
