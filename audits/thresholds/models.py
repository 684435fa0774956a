"""What moves a threshold besides prices and cost data. Rows are only added: a mistake is mended by a later one."""

from django.conf import settings
from django.db import models

from audits.thresholds.choices import Market
from compliance.ledger.sealed import AppendOnly, Sealed
from compliance.prices.models import CODE_LENGTH
from compliance.registry.models import Resource
from compliance.rulebook.models import CalendarVersion


class RuleSet(AppendOnly):
    """The packs and the calendar behind a decision, named by the SHA-256 of their digests."""

    digest = models.CharField(max_length=64, primary_key=True)
    packs = models.JSONField(help_text="Their digests, in order.")
    calendar = models.ForeignKey(CalendarVersion, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.digest[:12]


class Condition(Sealed):
    """Of those about the same thing, the last to take effect holds."""

    effective_at = models.DateTimeField()
    reason = models.TextField()
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        abstract = True
        ordering = ["-effective_at", "-id"]


class IndexMark(Condition):
    """Says that no daily gas index was published for a day, or takes that back (30.11.1.2.1)."""

    trading_day = models.DateField(db_index=True)
    region = models.CharField(max_length=CODE_LENGTH, blank=True, help_text="Blank for every fuel region.")
    no_index = models.BooleanField(help_text="False takes a mark back.")

    def __str__(self) -> str:
        return f"{self.trading_day} {self.region}".strip()


class MondayLiquidity(Condition):
    """What decides whether a region's Monday-only index is used (39.7.1.1.1.3)."""

    trading_day = models.DateField(db_index=True)
    region = models.CharField(max_length=CODE_LENGTH)
    average_volume = models.DecimalField(max_digits=12, decimal_places=2, help_text="Historical average, MMBtu.")
    transactions = models.PositiveIntegerField(help_text="Behind that day's index.")

    def __str__(self) -> str:
        return f"{self.trading_day} {self.region}"


class SameDayUpdate(Condition):
    """A fuel region's gas price for the rest of a day's Real-Time Market (30.11.1.3)."""

    mutable = revised = ("hydro_bids",)

    trading_day = models.DateField(db_index=True)
    region = models.CharField(max_length=CODE_LENGTH)
    price = models.DecimalField(
        max_digits=16, decimal_places=8, null=True, help_text="$/MMBtu. Null withdraws the day's earlier updates."
    )
    previous_price = models.DecimalField(max_digits=16, decimal_places=8, help_text="The one used until then.")
    exchange_price = models.DecimalField(max_digits=16, decimal_places=8, null=True)
    manual_price = models.DecimalField(
        max_digits=16, decimal_places=8, null=True, help_text="The volume-weighted average of verified requests."
    )
    unweighted_requests = models.PositiveIntegerField(default=0, help_text="Verified, but left out: no volume.")
    hydro_bids = models.JSONField(default=list)
    trace = models.JSONField(default=list)
    rule_set = models.ForeignKey(RuleSet, models.PROTECT, related_name="+", editable=False, db_index=False)

    def __str__(self) -> str:
        return f"{self.trading_day} {self.region}"


class PersistentAdjustment(Condition):
    """Percentage points added to a resource's fuel price scalar (30.11.1.4)."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="persistent_adjustments")
    points = models.DecimalField(max_digits=5, decimal_places=2, help_text="0 ends an earlier adjustment.")
    starts = models.DateField(help_text="The first Trading Day.")
    ends = models.DateField(null=True, help_text="The last Trading Day, if it has one.")

    def __str__(self) -> str:
        return f"{self.resource} from {self.starts}"


class VerifiedCost(Condition):
    """The fuel cost of an accepted manual request. It sets the level and the threshold of its bids (30.11.5)."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="verified_costs")
    trading_day = models.DateField(db_index=True)
    market = models.CharField(max_length=3, choices=Market)
    bid_types = models.JSONField()
    price = models.DecimalField(max_digits=12, decimal_places=5)
    gas_region = models.CharField(max_length=CODE_LENGTH, blank=True, help_text="Blank for any other fuel.")
    volume = models.DecimalField(max_digits=14, decimal_places=2, null=True, help_text="MMBtu")

    def __str__(self) -> str:
        return f"{self.resource} {self.market} {self.trading_day}"


class TurbineHeatRate(Condition):
    """The average heat rate of a typical gas turbine, for the gas floor of hydro bids (39.7.1.7.1.1)."""

    starts = models.DateField(help_text="The first Trading Day.")
    btu_per_kwh = models.DecimalField(max_digits=8, decimal_places=2)

    def __str__(self) -> str:
        return f"{self.btu_per_kwh} Btu/kWh from {self.starts}"


class HubPrice(Condition):
    """On-peak prices at an electric pricing hub in $/MWh, for hydro bids (39.7.1.7.1.2 and 39.7.1.7.1.3)."""

    hub = models.CharField(max_length=100)
    starts = models.DateField(help_text="The first Trading Day.")
    day_ahead = models.DecimalField(max_digits=12, decimal_places=5)
    balance_of_month = models.DecimalField(max_digits=12, decimal_places=5)
    monthly_futures = models.JSONField(help_text="Next month first.")

    def __str__(self) -> str:
        return f"{self.hub} from {self.starts}"
