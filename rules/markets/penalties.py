"""The prices at which a market day's limits give way (27.4.3), from the packs."""

from dataclasses import dataclass
from decimal import Decimal

from rules.engine.pack import Pack, given
from rules.library import Library, shipped
from rules.markets.day import MarketDay

PACK = "market_parameters"


@dataclass(frozen=True)
class Penalties:
    """The scheduling run's prices in $/MWh, and what the pricing run puts in their place."""

    transmission: Decimal
    self_schedule: Decimal
    existing_right: Decimal
    reserve: Decimal
    balance: Decimal
    threshold: float = 0  # the least shift factor that is effective
    margin_mw: float = 0
    maximum_price: Decimal = Decimal(0)
    minimum_price: Decimal = Decimal(0)
    scarcity: Pack | None = None

    def pricing(self, kind: str, name: str, mw: Decimal) -> Decimal:
        """Return the pricing run's price for a relaxation."""
        if kind == "reserve" and self.scarcity:
            step = self.scarcity.decide("curve", {"service": name, "region": None, "shortage_mw": mw})
            return self.maximum_price * given(step, "percent", Decimal) / 100
        return -self.minimum_price if kind in ("surplus", "self_schedule") else self.maximum_price


def pack_for(day: MarketDay, library: Library, name: str = PACK) -> Pack:
    """Return the version of a pack that covers the Trading Day, or the latest if the day has none."""
    return library.in_force(name, day.trading_day) if day.trading_day else library.versions(name)[-1]


def penalties_of(day: MarketDay, library: Library | None = None) -> Penalties | None:
    """Return a day's penalty prices, or None if its limits are firm."""
    if not day.penalties:
        return None
    packs = library or shipped()
    pack, scarcity = pack_for(day, packs), pack_for(day, packs, "scarcity_values")
    transmission = given(pack.decide("transmission", {"market": day.market}), "price", Decimal)
    return Penalties(
        transmission=transmission,
        self_schedule=transmission * pack.parameter("self_schedule_multiple", Decimal),
        existing_right=transmission * pack.parameter("existing_right_multiple", Decimal),
        reserve=transmission * pack.parameter("reserve_multiple", Decimal),
        balance=transmission * pack.parameter("balance_multiple", Decimal),
        threshold=float(pack.parameter("effectiveness_percent", Decimal)) / 100,
        margin_mw=float(pack.parameter("pricing_margin_mw", Decimal)),
        maximum_price=day.maximum_price or pack.parameter("maximum_price", Decimal),
        minimum_price=pack.parameter("minimum_price", Decimal),
        scarcity=scarcity,
    )
