"""Which gas price index applies to a day (39.7.1.1.1.3), and when same-day trading replaces it (30.11.1.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from rules.costs.working import exact, fact
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.errors import InputError
from rules.library import Library

PACK = "reasonableness_thresholds"
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True)
class MondayIndex:
    """A Monday-only index, with what shows its liquidity."""

    price: Decimal
    average_volume: Decimal | None = None  # MMBtu
    transactions: int | None = None


@dataclass(frozen=True)
class IndexChoice:
    """`source` is monday_only, daily, most_recent or none. With none, `day` and `price` are None: a gap."""

    source: str
    day: date | None
    price: Decimal | None
    step: FiredRule


@dataclass(frozen=True)
class Purchase:
    """The commodity price and the MMBtu of a verified manual request."""

    price: Decimal
    volume: Decimal


@dataclass(frozen=True)
class Update:
    """`price` is the new commodity price for the region, or None if the trigger was not met."""

    price: Decimal | None
    step: FiredRule


def applicable_index(
    trading_day: date,
    market: str,
    daily: Mapping[date, Decimal],
    library: Library,
    monday_only: MondayIndex | None = None,
) -> IndexChoice:
    """Choose the gas price index that applies to a Trading Day and market.

    `daily` holds that market's prices by the day of delivery. The latest on or before the trading day is enough.
    """
    latest = max((day for day in daily if day <= trading_day), default=None)
    facts: Facts = {
        "trading_day": trading_day,
        "market": market,
        "weekday": WEEKDAYS[trading_day.weekday()],
        "latest_index_day": latest,
        "monday_volume": monday_only.average_volume if monday_only else None,
        "monday_transactions": monday_only.transactions if monday_only else None,
    }
    fired = library.in_force(PACK, trading_day).decide("gas_index", facts)
    source = given(fired, "source", str)
    if monday_only and source == "monday_only":
        return IndexChoice(source, trading_day, monday_only.price, fired)
    return IndexChoice(source, latest, daily[latest] if latest else None, fired)


def same_day_update(
    trading_day: date,
    market: str,
    index_price: Decimal,
    library: Library,
    exchange_price: Decimal | None = None,
    verified: Sequence[Purchase] = (),
) -> Update:
    """Decide whether same-day trading raises a region's gas price, and to what.

    All prices are for the commodity alone. `index_price` is the one that the thresholds now use.
    """
    offers = [] if exchange_price is None else [exact(exchange_price)]
    if any(purchase.volume <= 0 for purchase in verified):
        raise InputError("A verified request needs a volume above zero to count in the same-day average.")
    if verified:
        paid = sum(exact(purchase.price) * exact(purchase.volume) for purchase in verified)
        offers.append(exact(paid) / sum(exact(purchase.volume) for purchase in verified))
    price = fact(max(offers)) if offers else None
    pack = library.in_force(PACK, trading_day)
    rise = abs(exact(index_price)) * exact(pack.parameter("update_percent", Decimal)) / 100
    facts: Facts = {
        "market": market,
        "index_price": fact(index_price),
        "trigger_price": fact(exact(index_price) + rise),
        "same_day_price": price,
    }
    fired = pack.decide("same_day_update", facts)
    return Update(price if given(fired, "updated", bool) else None, fired)
