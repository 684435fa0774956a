from decimal import Decimal
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.thresholds.choices import BidType, Market
from audits.thresholds.models import RuleSet
from compliance.evidence.models import Document
from compliance.ledger.sealed import Sealed
from compliance.prices.models import CODE_LENGTH
from compliance.registry.models import Coordinator, Resource


class ManualRequest(Sealed):
    """A manual Reference Level Change Request (30.11.4). It stays with the coordinator that made it."""

    mutable = ("status", "trace", "decided_at", "decided_by", "reasons", "revised_levels", "inputs", "revised_under")
    revised = (*mutable, "documents")

    class Status(models.TextChoices):
        PENDING = "pending", "Pending"
        ACCEPTED = "accepted", "Accepted"
        DENIED = "denied", "Denied"
        REFUSED = "refused", "Refused"

    class Basis(models.TextChoices):
        GAS = "gas", "Gas, without transport"
        HYDRO = "hydro", "Gas, for a Hydro Default Energy Bid"
        OTHER = "other", "Fuel or fuel-equivalent cost"

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="manual_requests")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="manual_requests")
    market = models.CharField(max_length=3, choices=Market)
    trading_day = models.DateField()
    bid_types = models.JSONField()
    fuel_price = models.DecimalField(max_digits=12, decimal_places=5, help_text="For gas, without transport.")
    volume = models.DecimalField(max_digits=14, decimal_places=2, null=True, help_text="MMBtu at that price.")
    includes_imbalance_penalties = models.BooleanField()
    explanation = models.TextField(blank=True)
    documents = models.ManyToManyField(Document, related_name="manual_requests")
    submitted_at = models.DateTimeField()
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    due_at = models.DateTimeField()

    # What the rules saw. A request that was refused before it was priced has only the trace.
    region = models.CharField(max_length=CODE_LENGTH, blank=True)
    basis = models.CharField(max_length=5, choices=Basis, blank=True)
    unit = models.CharField(max_length=10, blank=True)
    caiso_price = models.DecimalField(max_digits=20, decimal_places=8, null=True)
    trace = models.JSONField(default=list)
    pack = models.ForeignKey("rulebook.PackVersion", models.PROTECT, related_name="+")
    calendar = models.ForeignKey("rulebook.CalendarVersion", models.PROTECT, related_name="+")
    rule_set = models.ForeignKey(RuleSet, models.PROTECT, related_name="+", editable=False, db_index=False)

    status = models.CharField(max_length=10, choices=Status)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    reasons = models.TextField(blank=True)
    revised_levels = models.JSONField(default=list)
    inputs = models.JSONField(null=True, help_text="What the revised levels were computed from, as a levels file.")
    revised_under = models.ForeignKey(
        RuleSet, models.PROTECT, null=True, related_name="+", editable=False, db_index=False
    )

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["status", "due_at"])]

    def __str__(self) -> str:
        return f"Manual request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("manual-request", args=[self.pk])

    @property
    def chain(self) -> str:
        return f"coordinator/{self.coordinator_id}"

    @property
    def bids(self) -> str:
        return ", ".join(BidType(bid_type).label for bid_type in self.bid_types)

    @property
    def capped_levels(self) -> list[dict[str, Any]]:
        """Return the revised levels that were held below their cost at the accepted price."""
        costed = (level for level in self.revised_levels if level["cost"] and level["bid_type"] in self.bid_types)
        hydro = self.basis == self.Basis.HYDRO  # its bid is not its cost
        return [] if hydro else [level for level in costed if Decimal(level["default"]) < Decimal(level["cost"])]
