from django.conf import settings
from django.db import models

from compliance.ledger.sealed import Sealed


class Source(models.TextChoices):
    PERSON = "", "Imported by hand"
    FOLDER = "folder", "Watched folder"
    OASIS = "oasis", "OASIS download"


class Import(Sealed):
    """One file that was imported. The file is not kept, but its SHA-256 proves which one it was."""

    kind = models.CharField(max_length=60)
    filename = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    added = models.PositiveIntegerField()
    changed = models.PositiveIntegerField()
    unchanged = models.PositiveIntegerField()
    skipped = models.PositiveIntegerField()
    gaps = models.PositiveIntegerField()
    imported_at = models.DateTimeField(db_index=True)
    source = models.CharField(max_length=10, choices=Source, blank=True, db_default="", help_text="Empty if by hand.")
    origin = models.TextField(blank=True, db_default="", help_text="Its path in the watched folder, or its address.")
    imported_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", help_text="Empty for the command."
    )

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.filename


class HeadingChoice(models.Model):
    """Which heading a user last chose for each column, in files of one kind that have the same headings."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    kind = models.CharField(max_length=60)
    layout = models.CharField(max_length=64, help_text="A digest of the file's headings.")
    headings = models.JSONField(help_text="By column name. A blank leaves the column out.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "kind", "layout"], name="one_choice_for_a_layout")]

    def __str__(self) -> str:
        return f"{self.kind}: {self.headings}"
