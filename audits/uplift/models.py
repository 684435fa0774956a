from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case
from compliance.ledger.sealed import Sealed
from compliance.rulebook.models import PackVersion


class UpliftStudy(Sealed):
    """A Trading Day's uplift as settled and with other bids. The case's latest for a day is the one that counts."""

    class Purpose(models.TextChoices):
        OVERPAYMENT = "overpayment", "Overpaid"
        RESETTLEMENT = "resettlement", "To resettle"

    case = models.ForeignKey(Case, models.PROTECT, related_name="uplift_studies")
    trading_day = models.DateField()
    purpose = models.CharField(max_length=20, choices=Purpose)
    rests_on = models.CharField(
        max_length=200, help_text="Tells the determination, or the amounts allowed, from others."
    )
    inputs = models.JSONField(help_text="The `day` as an `uplift` file, the pack's `parameters`, and `basis` in words.")
    result = models.JSONField()
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["trading_day", "-id"]

    def __str__(self) -> str:
        return f"Uplift study {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("uplift-study", args=[self.case_id, self.pk])

    @property
    def chain(self) -> str:
        return f"case/{self.case_id}"
