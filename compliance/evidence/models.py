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


class Document(Sealed):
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
