from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case
from compliance.ledger.sealed import Sealed
from compliance.registry.models import Coordinator
from compliance.rulebook.models import PackVersion


class Distribution(Sealed):
    """A year's proceeds as worked out for FERC (37.9.4). A year may have several, and FERC approves one."""

    year = models.PositiveSmallIntegerField()
    inputs = models.JSONField()
    result = models.JSONField()
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    prepared_at = models.DateTimeField()
    prepared_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Distribution {self.pk} for {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("distribution", args=[self.pk])


class Approval(Sealed):
    distribution = models.OneToOneField(Distribution, models.PROTECT, related_name="approval")
    year = models.PositiveSmallIntegerField(unique=True)
    approved_on = models.DateField()
    order = models.CharField(max_length=200, help_text="FERC's order or docket.")
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.order


class AdjustmentReturn(Sealed):
    """A case's market adjustment, as shared among those affected (37.5.2.3). The latest replaces any before it."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="adjustment_returns")
    inputs = models.JSONField()
    result = models.JSONField()
    lines = models.JSONField(help_text="The ids of the lines for settlement that it added.")
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Return {self.pk} of the market adjustment in {self.case}"


class Charge(Sealed):
    """A line for settlement. A change to a sanction is a further line, for the difference."""

    class Code(models.IntegerChoices):
        PENALTY = 1591, "Penalty"
        ALLOCATION = 1592, "Allocation of penalties"
        METER_ADJUSTMENT = 1593, "Meter data market adjustment"

    code = models.PositiveSmallIntegerField(choices=Code)
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="+")
    participant = models.TextField()
    amount = models.DecimalField(max_digits=14, decimal_places=2, help_text="Below zero if paid to the coordinator.")
    trade_date = models.DateField(help_text="The date of the violation, or the last day of the year distributed.")
    section = models.CharField(max_length=20)
    description = models.TextField()
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="charges")
    distribution = models.ForeignKey(Distribution, models.PROTECT, null=True, related_name="charges")
    recorded_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.code}: {self.amount}"

    @property
    def chain(self) -> str:
        return f"charges/{self.coordinator_id}"

    @property
    def payment_tolled(self) -> bool:
        return self.case is not None and self.case.recorded_status == "under_appeal"
