from django.db import models

from compliance.extraction.models import Extraction
from compliance.registry.models import Coordinator

KEYS = ("prices_key", "dates_key", "references_key")


class Fingerprint(models.Model):
    """What is needed to compare one text with another. It is derived, and is made again whenever the file is read.

    Each key is a hash, so that an index finds the texts that agree on all their prices, dates or references.
    """

    extraction = models.OneToOneField(Extraction, models.CASCADE, primary_key=True, related_name="+")
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="+", db_index=False)
    sha256 = models.CharField("SHA-256", max_length=64)
    outline = models.JSONField(help_text="An `outlines.Outline`.")
    wording_key = models.BigIntegerField(null=True)
    prices_key = models.BigIntegerField(null=True)
    dates_key = models.BigIntegerField(null=True)
    references_key = models.BigIntegerField(null=True)

    class Meta:
        indexes = [models.Index(fields=["coordinator", name]) for name in ("sha256", "wording_key", *KEYS)]

    def __str__(self) -> str:
        return f"fingerprint of {self.sha256}"
