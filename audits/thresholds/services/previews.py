"""What a condition would do to levels and thresholds. It is recorded and rolled back, so it meets the real checks."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db import transaction

from audits.thresholds import models
from audits.thresholds.choices import Market
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.changes import LevelChange, level_changes
from compliance.master_file.models import CostData
from compliance.master_file.selectors import cost_data_of, resources_in_region
from compliance.registry.models import Resource
from rules.costs.results import Levels

# Each is priced four times, while other writers of the same condition wait.
MOST_PRICED = 20


@dataclass(frozen=True)
class Moved:
    resource: Resource
    market: str
    levels: list[LevelChange]


@dataclass(frozen=True)
class Effect:
    """Of the `concerned` resources, the first were `tried` for `trading_day`. `unpriced` of those lack data."""

    entry: models.Condition
    trading_day: date
    concerned: int
    tried: int
    unpriced: int
    moved: list[Moved]


def preview(service: Callable[..., models.Condition], **data: Any) -> Effect:
    """Return what calling the service would move on the condition's first Trading Day, and record nothing."""
    with transaction.atomic():
        entry = service(**data)
        day, concerned = _concerned(entry)
        at = max(entry.effective_at, entry.recorded_at)
        tried = [(resource, market) for resource in concerned[:MOST_PRICED] for market in Market.values]
        after = [_levels(resource, day, market, at) for resource, market in tried]
        transaction.set_rollback(True)
    moved, priced = [], set()
    for (resource, market), levels in zip(tried, after, strict=True):
        priced |= {resource} if levels else set()
        if changes := level_changes(_levels(resource, day, market, at), levels):
            moved.append(Moved(resource, market, changes))
    count = min(len(concerned), MOST_PRICED)
    return Effect(entry, day, len(concerned), count, count - len(priced), moved)


def _concerned(entry: models.Condition) -> tuple[date, list[Resource]]:
    match entry:
        case models.PersistentAdjustment():
            return entry.starts, [entry.resource]
        case models.IndexMark() | models.SameDayUpdate() | models.MondayLiquidity():
            day = entry.trading_day
            found = resources_in_region(entry.region, day) if entry.region else Resource.objects.all()
            costs = cost_data_of(found, day)
            return day, [each for each in found if each.pk in costs and _uses_gas_price(costs[each.pk])]
        case models.HubPrice() | models.TurbineHeatRate():
            found = Resource.objects.filter(pk__in=CostData.objects.filter(data__has_key="hydro").values("resource"))
            costs, hub = cost_data_of(found, entry.starts), entry.hub if isinstance(entry, models.HubPrice) else ""
            return entry.starts, [each for each in found if each.pk in costs and _bids_as_hydro(costs[each.pk], hub)]
    raise TypeError(f"{type(entry).__name__} has no preview.")


def _uses_gas_price(costs: CostData) -> bool:
    return costs.resource_data.is_gas or costs.resource_data.hydro is not None


def _bids_as_hydro(costs: CostData, hub: str) -> bool:
    if (hydro := costs.resource_data.hydro) is None:
        return False
    return not hub or hub.lower() in {name.lower() for name in (hydro.default_hub, *hydro.transmission_rights)}


def _levels(resource: Resource, day: date, market: str, at: datetime) -> Levels | None:
    try:
        return pricing.price(resource, day, market, at=at).levels
    except pricing.Unpriced:
        return None
