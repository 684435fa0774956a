from django.conf import settings
from django.db import models

from compliance.ledger.sealed import AppendOnly, Sealed


class PackVersion(AppendOnly):
    """The text of a pack, named by its SHA-256, so that a case outlives changes to the shipped files."""

    digest = models.CharField(max_length=64, primary_key=True)
    name = models.CharField(max_length=60)
    version = models.PositiveIntegerField()
    source = models.TextField()

    def __str__(self) -> str:
        return f"{self.name} version {self.version}"


class CalendarVersion(AppendOnly):
    """Every holiday of a calendar, named by its SHA-256."""

    digest = models.CharField(max_length=64, primary_key=True)
    holidays = models.JSONField()

    def __str__(self) -> str:
        return self.digest[:12]


class CalendarChange(Sealed):
    day = models.DateField()
    is_holiday = models.BooleanField()
    reason = models.CharField(max_length=200)
    result = models.ForeignKey(CalendarVersion, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.day}: {self.reason}"
