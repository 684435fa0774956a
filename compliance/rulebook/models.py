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


class Amendment(Sealed):
    """A change to a pack that a second person has published."""

    pack = models.CharField(max_length=60)
    title = models.CharField(max_length=200)
    docket = models.CharField(max_length=60)
    effective = models.DateField()
    sections = models.JSONField(help_text="The tariff sections of what it changes.")
    touches = models.JSONField(help_text="The places of the provisions that it changes.")
    shipped = models.JSONField(help_text="The digests of the shipped versions that the pack has taken in so far.")
    published_at = models.DateTimeField()
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.docket}: {self.title}"


class PublishedVersion(Sealed):
    """An amendment makes one for each period in which other amendments hold beside it."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="versions")
    pack = models.CharField(max_length=60)
    number = models.PositiveIntegerField()
    text = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    replaces = models.PositiveIntegerField(null=True, help_text="The version that the amendment was carried into.")
    holds = models.JSONField(help_text="The ids of all the amendments in it.")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="one_version_a_number", fields=["pack", "number"])]

    def __str__(self) -> str:
        return f"{self.pack} version {self.number}"
