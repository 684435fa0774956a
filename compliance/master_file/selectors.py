from datetime import date, datetime, timedelta
from itertools import pairwise

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import Http404

from compliance import prepared
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.master_file.models import CostData, Dispatch
from compliance.prices.selectors import latest
from compliance.registry.models import Resource


def cost_data_on(resource: Resource, day: date, known_at: datetime | None = None) -> CostData | None:
    """Return the cost data that held on the day. With `known_at`, what was recorded later is left out."""
    if found := _cost_data.first(resource.pk, day, known_at):
        found.resource = resource
    return found


@prepared.Query
def _cost_data(resource: int, day: date, known_at: datetime | None) -> QuerySet[CostData]:
    rows = CostData.objects.filter(resource=resource, starts__lte=day)
    return (rows.filter(recorded_at__lte=known_at) if known_at else rows)[:1]


def cost_data_of(resources: QuerySet[Resource], day: date) -> dict[int, CostData]:
    """Return what `cost_data_on` gives for each of the resources that has any, by the resource's key."""
    rows = CostData.objects.filter(resource__in=resources.values("pk"), starts__lte=day)
    return {row.resource_id: row for row in rows.order_by("resource_id", "-starts", "-id").distinct("resource_id")}


def has_dispatches(resource: Resource) -> bool:
    """Tell whether any dispatch of the resource is stored."""
    return bool(_any_dispatch(resource.pk))


@prepared.Query
def _any_dispatch(resource: int) -> QuerySet[Dispatch, tuple[int]]:
    return Dispatch.objects.filter(resource=resource).values_list("resource")[:1]


def dispatches_between(
    resource: Resource, market: str, start: datetime, end: datetime, known_at: datetime | None = None
) -> list[Dispatch]:
    """Return the dispatches that begin at `start` or later and before `end`. The caller decides who may see them."""
    rows = resource.dispatches.filter(market=market, start__gte=start, start__lt=end)
    return [row for row in latest(rows, known_at) if row.mwh]


def resources_in_region(region_code: str, day: date) -> QuerySet[Resource]:
    """Return the resources whose cost data puts them in the fuel region on the day."""
    ever = CostData.objects.filter(fuel_region=region_code.upper()).values("resource")
    then = CostData.objects.filter(resource=OuterRef("pk"), starts__lte=day).values("fuel_region")[:1]
    return Resource.objects.filter(pk__in=ever).alias(region=Subquery(then)).filter(region=region_code.upper())


def history_for(user: User, resource_pk: int, today: date) -> tuple[Resource, list[CostData]]:
    """Return the resource and its versions, latest first.

    A coordinator sees those that held while it had the resource.
    """
    require_role(user, *AUDIT_STAFF, Role.ADMINISTRATOR, Role.COORDINATOR, to="read cost data")
    resource = Resource.objects.filter(pk=resource_pk).first()
    terms = _terms(user, resource, today) if resource else []
    if not resource or not terms:
        raise Http404("You can see no such resource.")
    versions = list(resource.cost_data.select_related("recorded_by"))
    ends = dict(pairwise([*sorted({each.starts for each in versions}), date.max]))
    return resource, [
        each for each in versions if any(each.starts <= last and first < ends[each.starts] for first, last in terms)
    ]


def _terms(user: User, resource: Resource, today: date) -> list[tuple[date, date]]:
    """The first and last day of each period that the user may read about."""
    if not user.is_coordinator:
        return [(date.min, date.max)]
    own = set(user.coordinators.values_list("pk", flat=True))
    holders = dict(resource.assignments.order_by("starts", "id").values_list("starts", "coordinator"))
    return [
        (first, end - timedelta(days=1))
        for first, end in pairwise([*holders, date.max])
        if holders[first] in own and first <= today
    ]
