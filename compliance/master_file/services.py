from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.ledger.services import seal
from compliance.master_file.models import CostData
from compliance.prices.models import CODE_LENGTH
from compliance.registry.models import Resource
from compliance.rulebook.selectors import library
from rules.costs.inputs import ResourceData
from rules.costs.limits import breaches
from rules.files.source import PlacedError


@transaction.atomic
def record_cost_data(
    resource: Resource,
    data: ResourceData,
    starts: date,
    by: User | None = None,
    *,
    fuel_region: str = "",
    at: datetime | None = None,
) -> CostData:
    """Add a version, unless the last one from that day says the same. `by` is None for the operator."""
    if by is not None:
        require_role(by, Role.ADMINISTRATOR, to="record cost data")
    return _add_version(resource, data, starts, by, fuel_region, at)


@transaction.atomic
def record_opportunity_costs(resource: Resource, data: ResourceData, starts: date, by: User, at: datetime) -> CostData:
    """Add a version that carries Opportunity Costs which audit staff have approved (30.4.6.2.1)."""
    require_role(by, *AUDIT_STAFF, to="approve Opportunity Costs")
    return _add_version(resource, data, starts, by, "", at)


def _add_version(
    resource: Resource, data: ResourceData, starts: date, by: User | None, fuel_region: str, at: datetime | None
) -> CostData:
    if breach := next(iter(breaches(data, library(), starts)), None):
        raise breach
    if fuel_region:
        data = data.model_copy(update={"fuel_region": fuel_region})
    region = (data.fuel_region or "").upper()
    if len(region) > CODE_LENGTH:
        raise PlacedError(("data", "fuel_region"), f"is longer than {CODE_LENGTH} characters")
    if "\\u0000" in data.model_dump_json():  # PostgreSQL cannot store one
        raise PlacedError(("data",), "a name holds a null character")
    Resource.objects.select_for_update(no_key=True).get(pk=resource.pk)
    last = resource.cost_data.filter(starts=starts).first()
    if last and last.resource_data == data:
        return last
    version = resource.cost_data.create(
        starts=starts,
        fuel_region=region,
        data=data.model_dump(mode="json", exclude_defaults=True),
        recorded_at=at or timezone.now(),
        recorded_by=by,
    )
    return seal(version)
