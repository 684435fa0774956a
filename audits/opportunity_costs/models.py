from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case, Event
from compliance.ledger.sealed import Sealed
from compliance.master_file.models import CostData
from compliance.rulebook.models import PackVersion


class QueuedCalculation(models.Model):
    """A calculation that waits for the worker."""

    case = models.ForeignKey(Case, models.CASCADE, related_name="queued_calculations", db_index=False)
    month = models.DateField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="calculation_queued_once", fields=["case", "month"])]

    def __str__(self) -> str:
        return f"{self.case} for {self.month:%b %Y}"


class Calculation(Sealed):
    """The Opportunity Costs that are proposed for a registration from a month on, or the reason why there are none."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="calculations")
    month = models.DateField(help_text="Its first day.")
    made_at = models.DateTimeField()
    problem = models.TextField(blank=True, help_text="Why nothing could be calculated.")
    basis = models.CharField(max_length=64, help_text="The SHA-256 of the limits, use and settings that it rests on.")
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    inputs = models.JSONField(
        default=dict, help_text="A file for the `opportunity_cost` command, with forecast prices."
    )
    result = models.JSONField(default=dict, help_text="As that command gives it, with the forecast's working.")
    adders = models.JSONField(default=dict, help_text="By kind of limit. A kind that is left out keeps its value.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Opportunity Costs of {self.case.resource} for {self.month:%b %Y}"

    def get_absolute_url(self) -> str:
        return reverse("opportunity-calculation", args=[self.pk])

    @property
    def chain(self) -> str:
        return f"opportunity-costs/{self.case_id}"


class Approval(Sealed):
    """Makes a calculation's adders the resource's cost data."""

    calculation = models.OneToOneField(Calculation, models.PROTECT, related_name="approval")
    cost_data = models.ForeignKey(CostData, models.PROTECT, related_name="+")
    event = models.OneToOneField(Event, models.PROTECT, related_name="+")
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Approval of {self.calculation}"

    @property
    def chain(self) -> str:
        return self.calculation.chain
