"""Rows of a `Version` are only ever added. Of those with the same key, the last recorded holds."""

from typing import Any, ClassVar

from django.conf import settings
from django.db import models

from compliance.ledger.sealed import AppendOnly

CODE_LENGTH = 64

_DIGITS: dict[str, Any] = {"max_digits": 16, "decimal_places": 8}


class FuelRegion(models.Model):
    """A row of CAISO's fuel region workbook. It describes a region; a price needs no such row."""

    code = models.CharField(max_length=CODE_LENGTH, unique=True)
    pricing_hub = models.TextField(blank=True)
    transportation_cost = models.TextField(blank=True)
    fuel_reimbursement_rate = models.TextField(blank=True)
    cap_and_trade_credit = models.BooleanField(null=True)
    miscellaneous_costs = models.TextField(blank=True)
    balancing_authority = models.TextField(blank=True)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class Version(AppendOnly):
    key: ClassVar[tuple[str, ...]]
    figures: ClassVar[tuple[str, ...]]
    parts: ClassVar[tuple[str, ...]] = ()  # figures that add up to the first, and lapse when it is corrected

    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return " ".join(str(getattr(self, name)) for name in (*self.key, self.figures[0]))


class DailyVersion(Version):
    """It holds from `day` until a later day has a row."""

    key: ClassVar[tuple[str, ...]] = ("day",)

    day = models.DateField()

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["day", "id"])]


class RegionalVersion(DailyVersion):
    """Each fuel region has rows of its own."""

    key: ClassVar[tuple[str, ...]] = ("region", "day")

    region = models.CharField(max_length=CODE_LENGTH)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["region", "day", "id"])]


class GasMarket(models.TextChoices):
    """Each has its own gas price index (39.7.1.1.1.3)."""

    DAY_AHEAD = "DAM", "Day-ahead"
    REAL_TIME = "RTM", "Real-time"


class FuelPrice(RegionalVersion):
    key = ("region", "day", "market")
    figures = ("price", "delivered", "monday_only_price")

    market = models.CharField(
        max_length=3, choices=GasMarket, blank=True, db_default="", help_text="Empty if the price serves both."
    )
    price = models.DecimalField(**_DIGITS, help_text="$/MMBtu")
    delivered = models.BooleanField(help_text="Whether the price includes transport.")
    monday_only_price = models.DecimalField(**_DIGITS, null=True, help_text="The Monday-only commodity index, $/MMBtu.")


class TransportRate(RegionalVersion):
    figures = ("rate",)

    rate = models.DecimalField(**_DIGITS, help_text="All that a delivered price adds to the commodity price, $/MMBtu.")


class ElectricityPrice(RegionalVersion):
    figures = ("price",)

    price = models.DecimalField(**_DIGITS, help_text="Of start-up energy, $/MWh.")


class GhgPrice(DailyVersion):
    figures = ("price",)

    price = models.DecimalField(**_DIGITS, help_text="Of an allowance, $/tonne.")


class ProjectedGasPrice(RegionalVersion):
    figures = ("price",)

    price = models.DecimalField(**_DIGITS, help_text="With transport, $/MMBtu (39.6.1.6.1).")


class ProjectedGhgPrice(DailyVersion):
    figures = ("price",)

    price = models.DecimalField(**_DIGITS, help_text="Of an allowance, $/tonne (39.6.1.6.2).")


class MarketCharges(DailyVersion):
    figures = ("gmc", "bid_segment_fee")

    gmc = models.DecimalField(**_DIGITS, help_text="The Market Services and System Operations Charges, $/MWh.")
    bid_segment_fee = models.DecimalField(**_DIGITS, help_text="$ a bid segment.")


class FuturesPrice(Version):
    """The price for a month of delivery, as it stood on `day` (30.4.6.2.2)."""

    class Product(models.TextChoices):
        POWER = "power", "Power future"
        GAS = "gas", "Gas future"
        PAST_POWER = "past_power", "Power in a past month"

    key = ("product", "hub", "month", "day")
    figures = ("price",)

    product = models.CharField(max_length=10, choices=Product)
    hub = models.CharField(max_length=CODE_LENGTH, help_text="An electric pricing hub, or for gas a fuel region.")
    month = models.DateField(help_text="Its first day.")
    day = models.DateField()
    price = models.DecimalField(**_DIGITS, help_text="$/MWh, or for gas $/MMBtu without transport.")

    class Meta:
        indexes = [models.Index(fields=["product", "hub", "month", "day", "id"])]


class Market(models.TextChoices):
    DAY_AHEAD = "DAM", "Day-ahead"
    RESIDUAL = "RUC", "Residual unit commitment"
    HOUR_AHEAD = "HASP", "Hour-ahead"
    FIFTEEN_MINUTE = "RTPD", "Fifteen-minute"
    REAL_TIME = "RTM", "Real-time"


class Lmp(Version):
    key = ("node", "market", "start")
    figures = ("price", "energy", "congestion", "loss", "ghg")
    parts = figures[1:]

    node = models.CharField(max_length=CODE_LENGTH)
    market = models.CharField(max_length=4, choices=Market)
    start = models.DateTimeField()
    price = models.DecimalField(**_DIGITS, help_text="$/MWh")
    energy = models.DecimalField(**_DIGITS, null=True)
    congestion = models.DecimalField(**_DIGITS, null=True)
    loss = models.DecimalField(**_DIGITS, null=True)
    ghg = models.DecimalField(**_DIGITS, null=True)

    class Meta:
        indexes = [models.Index(fields=["node", "market", "start", "id"])]
