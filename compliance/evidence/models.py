from typing import ClassVar

from django.conf import settings
from django.db import models

from compliance.ledger.sealed import Sealed
from compliance.registry.models import Coordinator


class DocumentKind(models.TextChoices):
    CALCULATION = "calculation", "Cost calculation"
    QUOTE = "quote", "Supplier's quote"
    INVOICE = "invoice", "Invoice"
    FAILED_BID = "failed_bid", "Failed good-faith bid"
    OTHER = "other", "Other evidence of fuel cost"


class HoldsFile(models.Model):
    """Marks a model whose `sha256` names a file in the store. `verify` and `backup` find the files from this alone."""

    with_file: ClassVar[models.Q] = models.Q()  # the rows that have one

    class Meta:
        abstract = True


class Document(HoldsFile, Sealed):
    """A file that a coordinator supplied, with what the coordinator says of it."""

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="documents")
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    filename = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=DocumentKind)
    dated = models.DateField(null=True, blank=True, help_text="The day that the document was made.")
    time_of_day = models.TimeField(
        null=True, blank=True, help_text="Pacific. Needed if made on the day of the request."
    )
    gas_day = models.DateField(null=True, blank=True, help_text="The day of delivery that it prices.")
    price = models.DecimalField(max_digits=12, decimal_places=5, null=True, blank=True, help_text="$/MMBtu.")
    excludes_transport = models.BooleanField(default=False, help_text="The price is for the commodity alone.")
    received_at = models.DateTimeField()
    received_from = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.filename

    @property
    def chain(self) -> str:
        return f"coordinator/{self.coordinator_id}"


class Scan(models.Model):
    """What the virus scanner made of a file. Each coordinator has its own, or a ready verdict would betray a rival."""

    class State(models.TextChoices):
        WAITING = "waiting"
        CLEAN = "clean"
        INFECTED = "infected"
        TOO_LARGE = "too_large"

    sha256 = models.CharField("SHA-256", max_length=64)
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="+")
    size = models.PositiveBigIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    detail = models.TextField(blank=True, help_text="The name of the virus, or why the last attempt failed.")
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(null=True, help_text="Empty once there is a verdict.")

    class Meta:
        constraints = [models.UniqueConstraint(name="one_scan_a_file", fields=["sha256", "coordinator"])]
        indexes = [models.Index(name="scans_due", fields=["due_at"], condition=models.Q(due_at__isnull=False))]

    def __str__(self) -> str:
        return f"scan of {self.sha256}"
