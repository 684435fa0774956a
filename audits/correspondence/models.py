import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case, Event
from compliance.evidence.models import HoldsFile
from compliance.ledger.sealed import Sealed
from compliance.notices.models import Outgoing


class Letter(HoldsFile, Sealed):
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

    @property
    def chain(self) -> str:
        return f"case/{self.case_id}"


class CalendarFeed(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="calendar_feed")
    digest = models.CharField(max_length=64, unique=True, help_text="The SHA-256 of the secret in its address.")
    created_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Calendar feed of {self.user}"


class Webhook(models.Model):
    """A system that is told of suspensions."""

    name = models.CharField(max_length=100)
    url = models.CharField("address", max_length=500)
    secret = models.CharField(max_length=100, help_text="Signing needs it, so it cannot be stored hashed.")
    paused = models.BooleanField(default=False, help_text="Messages wait, and are sent when it is resumed.")
    created_at = models.DateTimeField()
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    removed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])


class Message(models.Model):
    """What webhooks are told. It is kept even if there are none, to show what was last said of a suspension."""

    class Type(models.TextChoices):
        STARTED = "suspension.started", "Suspension started"
        CHANGED = "suspension.changed", "End of suspension changed"
        ENDED = "suspension.ended", "Suspension ended"
        TEST = "test", "Test"

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    type = models.CharField(max_length=30, choices=Type)
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    data = models.JSONField(default=dict)
    created_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_type_display()


class Delivery(Outgoing):
    """One message on its way to one webhook."""

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    message = models.ForeignKey(Message, models.PROTECT, related_name="deliveries")

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(
                name="webhook_outbox", fields=["next_attempt_at"], condition=models.Q(next_attempt_at__isnull=False)
            )
        ]

    def __str__(self) -> str:
        return f"{self.message} to {self.webhook}"

    @property
    def destination(self) -> object:
        return self.webhook_id


class Attempt(models.Model):
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="log")
    at = models.DateTimeField()
    error = models.TextField(blank=True, help_text="Empty if it was delivered.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.error or "Delivered"
