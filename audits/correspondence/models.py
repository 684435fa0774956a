from django.db import models
from django.urls import reverse

from audits.cases.models import Case, Event


class Letter(models.Model):
    """The PDF of a formal step, as it was issued. It is never made again."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="letters")
    event = models.OneToOneField(Event, models.PROTECT, related_name="letter")
    sha256 = models.CharField("SHA-256", max_length=64)
    filename = models.CharField(max_length=255)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("letter", args=[self.pk])
