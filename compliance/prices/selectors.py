"""Prices are public, so no selector takes a user. With `known_at`, what was recorded later is left out."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from compliance import prepared
from compliance.imports.models import Import
from compliance.prices import models

V = TypeVar("V", bound=models.Version)
D = TypeVar("D", bound=models.DailyVersion)


def fuel_price_on(
    region_code: str, day: date, known_at: datetime | None = None, market: str = ""
) -> models.FuelPrice | None:
    """Return the day's fuel price, or else the last earlier day's.

    Within a day, the market's own beats one that serves both.
    """
    return _last_fuel_price.first(region_code.upper(), market, day, known_at)


def monday_only_index(region_code: str, day: date, known_at: datetime | None, market: str) -> Decimal | None:
    """Return the day's Monday-only index: that of the market's own price, or else of the one that serves both."""
    row = _monday_only.first(region_code.upper(), market, day, known_at)
    return row.monday_only_price if row else None


def has_fuel_prices(region_code: str) -> bool:
    """Tell whether any fuel price is stored for the region."""
    return models.FuelPrice.objects.filter(region=region_code.upper()).exists()


def transport_rate_on(region_code: str, day: date, known_at: datetime | None = None) -> models.TransportRate | None:
    """Return the region's last transport rate from the day or before."""
    return _on(models.TransportRate, day, known_at, region_code.upper())


def electricity_price_on(
    region_code: str, day: date, known_at: datetime | None = None
) -> models.ElectricityPrice | None:
    """Return the region's last price of start-up energy from the day or before."""
    return _on(models.ElectricityPrice, day, known_at, region_code.upper())


def ghg_price_on(day: date, known_at: datetime | None = None) -> models.GhgPrice | None:
    """Return the last price of an allowance from the day or before."""
    return _on(models.GhgPrice, day, known_at)


def projected_gas_on(region_code: str, day: date, known_at: datetime | None = None) -> models.ProjectedGasPrice | None:
    """Return the region's last projected gas price from the day or before."""
    return _on(models.ProjectedGasPrice, day, known_at, region_code.upper())


def projected_ghg_on(day: date, known_at: datetime | None = None) -> models.ProjectedGhgPrice | None:
    """Return the last projected price of an allowance from the day or before."""
    return _on(models.ProjectedGhgPrice, day, known_at)


def charges_on(day: date, known_at: datetime | None = None) -> models.MarketCharges | None:
    """Return the grid management charge and the Bid Segment Fee that hold on the day."""
    return _on(models.MarketCharges, day, known_at)


def gas_on(
    region_code: str, day: date, known_at: datetime | None, market: str
) -> tuple[models.FuelPrice | None, models.TransportRate | None]:
    """Return what `fuel_price_on` and `transport_rate_on` would, in one query."""
    price, transport = _gas(region_code.upper(), market, day, known_at)
    return price, transport


def others_on(
    region_code: str, day: date, ghg_day: date, known_at: datetime | None
) -> tuple[models.MarketCharges | None, models.GhgPrice | None, models.ElectricityPrice | None]:
    """Return what `charges_on`, `ghg_price_on` for `ghg_day` and `electricity_price_on` would, in one query."""
    charges, allowance, power = _others(region_code.upper(), day, ghg_day, known_at)
    return charges, allowance, power


def lmps_between(
    node: str, start: datetime, end: datetime, known_at: datetime | None = None, market: str = models.Market.DAY_AHEAD
) -> list[models.Lmp]:
    """Return the LMPs of one market whose intervals begin at `start` or later and before `end`, earliest first."""
    return latest(
        models.Lmp.objects.filter(node=node.upper(), market=market, start__gte=start, start__lt=end), known_at
    )


def lmp_prices(node: str, market: str, start: datetime, end: datetime) -> list[tuple[datetime, Decimal]]:
    """Return only the start and the price of what `lmps_between` would, for a long period."""
    rows = models.Lmp.objects.filter(node=node.upper(), market=market, start__gte=start, start__lt=end)
    return list(rows.order_by("start", "-id").distinct("start").values_list("start", "price"))


def first_lmp_at(node: str, market: str) -> datetime | None:
    """Return when the node's earliest LMP in the market begins."""
    rows = models.Lmp.objects.filter(node=node.upper(), market=market)
    return rows.order_by("start").values_list("start", flat=True).first()


def futures_price_on(product: str, hub: str, month: date, day: date) -> models.FuturesPrice | None:
    """Return the last price for a month of delivery from the day or before."""
    rows = models.FuturesPrice.objects.filter(product=product, hub=hub.upper(), month=month, day__lte=day)
    return rows.order_by("-day", "-id").first()


def region_coded(code: str) -> models.FuelRegion | None:
    """Return the description of a fuel region, if one has been imported."""
    return models.FuelRegion.objects.filter(code=code.upper()).first()


def versions_of(model: type[models.Version]) -> QuerySet[models.Version]:
    """Return every version, with `superseded`: whether a correction has replaced it.

    `source` and `import_id` are those of the import that stored it, whose time it shares, or None if there is none.
    """
    rows = model._default_manager.all()
    later = rows.filter(pk__gt=OuterRef("pk"), **{name: OuterRef(name) for name in model.key})
    imports = Import.objects.filter(imported_at=OuterRef("recorded_at"))[:1]
    return rows.annotate(
        superseded=Exists(later), source=Subquery(imports.values("source")), import_id=Subquery(imports.values("pk"))
    )


def _known(rows: QuerySet[V], known_at: datetime | None) -> QuerySet[V]:
    return rows.filter(recorded_at__lte=known_at) if known_at else rows


def _serving(region: str, market: str, known_at: datetime | None) -> QuerySet[models.FuelPrice]:
    rows = models.FuelPrice.objects.filter(region=region, market__in=["", market])
    return _known(rows, known_at).order_by("-day", "-market", "-id")


def _fuel_prices(region: str, market: str, day: date, known_at: datetime | None) -> QuerySet[models.FuelPrice]:
    return _serving(region, market, known_at).filter(day__lte=day)[:1]


def _daily(model: Any, day: date, known_at: datetime | None, region: str | None = None) -> QuerySet[Any]:
    rows = model.objects.all() if region is None else model.objects.filter(region=region)
    return _known(rows, known_at).filter(day__lte=day).order_by("-day", "-id")[:1]


_last_fuel_price, _last_daily = prepared.Query(_fuel_prices), prepared.Query(_daily)


@prepared.Firsts
def _gas(region: str, market: str, day: date, known_at: datetime | None) -> list[QuerySet[Any]]:
    return [_fuel_prices(region, market, day, known_at), _daily(models.TransportRate, day, known_at, region)]


@prepared.Firsts
def _others(region: str, day: date, ghg_day: date, known_at: datetime | None) -> list[QuerySet[Any]]:
    return [
        _daily(models.MarketCharges, day, known_at),
        _daily(models.GhgPrice, ghg_day, known_at),
        _daily(models.ElectricityPrice, day, known_at, region),
    ]


@prepared.Query
def _monday_only(region: str, market: str, day: date, known_at: datetime | None) -> QuerySet[models.FuelPrice]:
    return _serving(region, market, known_at).filter(day=day).exclude(monday_only_price=None)[:1]


def _on(model: type[D], day: date, known_at: datetime | None, region: str | None = None) -> D | None:
    found: D | None = _last_daily.first(model, day, known_at, region)
    return found


def latest(rows: QuerySet[V], known_at: datetime | None) -> list[V]:
    """Return the version that holds for each key."""
    key = rows.model.key
    return list(_known(rows, known_at).order_by(*key, "-id").distinct(*key))
