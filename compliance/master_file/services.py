from datetime import date, datetime
from typing import TYPE_CHECKING

from django.db import transaction
from django.utils import timezone

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.master_file.models import CostData
from compliance.registry.models import Resource

if TYPE_CHECKING:
    from rules.costs.inputs import ResourceData


@transaction.atomic
def record_cost_data(
    resource: Resource,
    data: "ResourceData",
    starts: date,
    by: User | None = None,
    *,
    fuel_region: str = "",
    at: datetime | None = None,
) -> CostData:
    """Add a version, unless the last one from that day says the same. `by` is None for the operator."""
    if by is not None:
        require_role(by, Role.ADMINISTRATOR, to="record cost data")
    Resource.objects.select_for_update(no_key=True).get(pk=resource.pk)
    fuel_region = fuel_region.strip().upper()
    last = resource.cost_data.filter(starts=starts).first()
    if last and (last.fuel_region, last.resource_data) == (fuel_region, data):
        return last
    return resource.cost_data.create(
        starts=starts,
        fuel_region=fuel_region,
        data=data.model_dump(mode="json", exclude_defaults=True),
        recorded_at=at or timezone.now(),
        recorded_by=by,
    )
