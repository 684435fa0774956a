from functools import cached_property

from django.conf import settings
from django.db import models

from compliance.ledger.sealed import Sealed
from compliance.prices.models import CODE_LENGTH, Version
from compliance.registry.models import Resource
from rules.costs.inputs import ResourceData


class CostData(Sealed):
    """What the Master File holds for a resource from `starts` on. A change or a correction is a new row."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="cost_data", db_index=False)
    starts = models.DateField()
    fuel_region = models.CharField(max_length=CODE_LENGTH, blank=True, db_index=True)
    data = models.JSONField()
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-starts", "-id"]
        indexes = [models.Index(fields=["resource", "-starts", "-id"])]
        verbose_name_plural = "cost data"

    def __str__(self) -> str:
        return f"{self.resource} from {self.starts}"

    @property
    def chain(self) -> str:
        return f"cost-data/{self.resource_id}"

    @cached_property
    def resource_data(self) -> ResourceData:
        return ResourceData.model_validate(self.data)


class Dispatch(Version):
    """Energy dispatched within one bid segment in one interval. Unlike a price, it is confidential."""

    key = ("resource_id", "market", "start", "configuration", "segment")
    figures = ("mwh", "lmp", "on_peak")

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="dispatches", db_index=False)
    market = models.CharField(max_length=3)
    start = models.DateTimeField()
    configuration = models.CharField(max_length=100, blank=True)
    segment = models.PositiveSmallIntegerField()
    mwh = models.DecimalField(max_digits=16, decimal_places=8, help_text="0 takes a dispatch back.")
    lmp = models.DecimalField(max_digits=16, decimal_places=8, help_text="$/MWh")
    on_peak = models.BooleanField(null=True, help_text="Null counts in the bids for both periods.")

    class Meta:
        indexes = [models.Index(fields=["resource", "market", "start", "id"])]
        verbose_name_plural = "dispatches"
