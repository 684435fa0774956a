"""Records prices without a file. `by` is None for the operator; `at` is when they became known, by default now."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.imports.kinds import Counts
from compliance.prices.models import FuelPrice, GasMarket, GhgPrice, MarketCharges, TransportRate, Version
from compliance.prices.versions import add_versions
from rules import words
from rules.files.source import PlacedError


def record_fuel_prices(
    region_code: str,
    prices: Mapping[date, Decimal],
    *,
    delivered: bool,
    monday_only: Mapping[date, Decimal] | None = None,
    market: str = "",
    by: User | None = None,
    at: datetime | None = None,
) -> Counts:
    """Record a region's fuel prices by day. With no `market`, they serve both."""
    if market and market not in GasMarket.values:
        raise PlacedError(("market",), f"should be {words.either(GasMarket.values)}, not {market!r}")
    mondays = monday_only or {}
    rows = ((region_code.upper(), day, market, price, delivered, mondays.get(day)) for day, price in prices.items())
    return _record(FuelPrice, rows, by, at)


def record_transport_rate(
    region_code: str, starts: date, rate: Decimal, *, by: User | None = None, at: datetime | None = None
) -> Counts:
    """Record a region's transport rate from a day on."""
    return _record(TransportRate, [(region_code.upper(), starts, rate)], by, at)


def record_ghg_prices(prices: Mapping[date, Decimal], *, by: User | None = None, at: datetime | None = None) -> Counts:
    return _record(GhgPrice, prices.items(), by, at)


def record_charges(
    starts: date,
    gmc: Decimal,
    bid_segment_fee: Decimal = Decimal(0),
    *,
    by: User | None = None,
    at: datetime | None = None,
) -> Counts:
    """Record the grid management charge and the Bid Segment Fee from a day on."""
    return _record(MarketCharges, [(starts, gmc, bid_segment_fee)], by, at)


def _record(model: type[Version], rows: Iterable[Sequence[object]], by: User | None, at: datetime | None) -> Counts:
    if by is not None:
        require_role(by, Role.ADMINISTRATOR, to="record prices")
    return add_versions(model, rows, by, at)
