"""What audit staff record about thresholds. Each takes effect now, or at `effective_at`."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from audits.thresholds.choices import Market
from audits.thresholds.models import HubPrice, IndexMark, MondayLiquidity, PersistentAdjustment, TurbineHeatRate
from audits.thresholds.selectors.lookups import Moment, is_marked
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.ledger.services import seal
from compliance.prices.selectors import has_fuel_prices, monday_only_index, region_coded
from compliance.registry.models import Resource
from rules import words
from rules.files.source import PlacedError

MOST_POINTS = 100  # what the formulas take


def stamp(
    *, reason: str, by: User, effective_at: datetime | None = None, now: datetime | None = None
) -> dict[str, Any]:
    """Check the person and the reason, and return the fields that every condition has."""
    require_role(by, *AUDIT_STAFF, to="change thresholds")
    if not reason.strip():
        raise PlacedError(("reason",), "Give a reason.")
    now = now or timezone.now().replace(microsecond=0)
    return {"reason": reason.strip(), "recorded_by": by, "recorded_at": now, "effective_at": effective_at or now}


def known_region(code: str) -> str:
    """Return a fuel region's code in capitals, or refuse one that is not known."""
    code = code.strip().upper()
    if not (has_fuel_prices(code) or region_coded(code)):
        raise PlacedError(("region",), f"There is no fuel region with the code {code}.")
    return code


@transaction.atomic
def mark_day(trading_day: date, *, no_index: bool = True, region: str = "", **common: Any) -> IndexMark:
    """Say that no index was published, in one region or in all, or take that back."""
    stamped = stamp(**common)
    region = known_region(region) if region else ""
    moment = Moment(stamped["effective_at"])
    regions = [region] if region else moment.rows(IndexMark, trading_day=trading_day).values_list("region", flat=True)
    if not no_index and not any(is_marked(code, trading_day, moment) for code in regions):
        raise PlacedError(("trading_day",), f"{words.day(trading_day)} has no mark to take back.")
    return seal(IndexMark.objects.create(**stamped, trading_day=trading_day, region=region, no_index=no_index))


@transaction.atomic
def record_monday_liquidity(
    region: str, trading_day: date, *, average_volume: Decimal, transactions: int, **common: Any
) -> MondayLiquidity:
    """Record the figures that decide whether a region's Monday-only index is used."""
    stamped, region = stamp(**common), known_region(region)
    if all(monday_only_index(region, trading_day, None, market) is None for market in Market.values):
        raise PlacedError(("trading_day",), f"{region} has no Monday-only index for {words.day(trading_day)}.")
    figures = {"average_volume": average_volume, "transactions": transactions}
    return seal(MondayLiquidity.objects.create(**stamped, region=region, trading_day=trading_day, **figures))


@transaction.atomic
def adjust_resource(
    resource: Resource, points: Decimal, *, starts: date, ends: date | None = None, **common: Any
) -> PersistentAdjustment:
    """Add points to a resource's fuel price scalar. On the days that it covers, it replaces any earlier adjustment."""
    stamped = stamp(**common)
    if not 0 <= points <= MOST_POINTS:
        raise PlacedError(("points",), f"Give 0 to {MOST_POINTS} percentage points.")
    if ends and ends < starts:
        raise PlacedError(("ends",), "The last Trading Day is before the first.")
    return seal(
        PersistentAdjustment.objects.create(**stamped, resource=resource, points=points, starts=starts, ends=ends)
    )


@transaction.atomic
def record_turbine_heat_rate(btu_per_kwh: Decimal, *, starts: date, **common: Any) -> TurbineHeatRate:
    """Record the heat rate for the gas floor of hydro bids, from the Trading Day `starts`."""
    stamped = stamp(**common)
    if btu_per_kwh <= 0:
        raise PlacedError(("btu_per_kwh",), "The heat rate must be above zero.")
    return seal(TurbineHeatRate.objects.create(**stamped, btu_per_kwh=btu_per_kwh, starts=starts))


@transaction.atomic
def record_hub_prices(
    hub: str,
    *,
    starts: date,
    day_ahead: Decimal,
    balance_of_month: Decimal,
    monthly_futures: Sequence[Decimal],
    **common: Any,
) -> HubPrice:
    """Record an electric pricing hub's prices for hydro bids, from the Trading Day `starts`."""
    stamped = stamp(**common)
    if not monthly_futures:
        raise PlacedError(("monthly_futures",), "Give next month's price at least.")
    figures = {"day_ahead": day_ahead, "balance_of_month": balance_of_month}
    futures = [f"{price:f}" for price in monthly_futures]
    return seal(HubPrice.objects.create(**stamped, hub=hub.strip(), starts=starts, monthly_futures=futures, **figures))
