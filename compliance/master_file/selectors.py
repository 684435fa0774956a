from datetime import date, datetime

from django.db.models import OuterRef, QuerySet, Subquery

from compliance.master_file.models import CostData
from compliance.registry.models import Resource


def cost_data_on(resource: Resource, day: date, known_at: datetime | None = None) -> CostData | None:
    """What held on the day. With `known_at`, what was recorded later is left out."""
    rows = resource.cost_data.filter(starts__lte=day)
    return (rows.filter(recorded_at__lte=known_at) if known_at else rows).first()


def resources_in_region(region_code: str, day: date) -> QuerySet[Resource]:
    ever = CostData.objects.filter(fuel_region=region_code.upper()).values("resource")
    then = CostData.objects.filter(resource=OuterRef("pk"), starts__lte=day).values("fuel_region")[:1]
    return Resource.objects.filter(pk__in=ever).alias(region=Subquery(then)).filter(region=region_code.upper())
