from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case
from compliance.registry.models import Coordinator, Resource


class Market(models.TextChoices):
    DAM = "DAM", "Day-Ahead Market"
    RTM = "RTM", "Real-Time Market"


class BidType(models.TextChoices):
    START_UP = "start_up", "Start-up"
    MINIMUM_LOAD = "minimum_load", "Minimum load"
    ENERGY = "energy", "Energy"


class AutomatedRequest(models.Model):
    """An automated Reference Level Change Request (30.11.3). It stays with the coordinator that made it."""

    class Status(models.TextChoices):
        RECEIVED = "received", "Received"
        REFUSED = "refused", "Refused"

    class Source(models.TextChoices):
        FILED = "filed", "Filed here"
        RECORDED = "recorded", "Recorded by staff"

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="automated_requests")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="automated_requests")
    market = models.CharField(max_length=3, choices=Market)
    trading_day = models.DateField()
    bid_type = models.CharField(max_length=20, choices=BidType)
    segment = models.PositiveSmallIntegerField(default=1)
    requested_amount = models.DecimalField(max_digits=12, decimal_places=2)
    fuel_price = models.DecimalField(
        max_digits=12, decimal_places=5, null=True, help_text="The delivered price claimed, in $/MMBtu."
    )
    submitted_at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    source = models.CharField(max_length=10, choices=Source)
    status = models.CharField(max_length=10, choices=Status)
    trace = models.JSONField(default=list)
    cases = models.ManyToManyField(Case, related_name="requests")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["resource", "trading_day"])]

    def __str__(self) -> str:
        return f"Request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])
