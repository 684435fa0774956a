"""The search index. All of it is derived, and none of it says who may see what."""

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models

from compliance.registry.models import Coordinator


class Kind(models.TextChoices):
    DOCUMENT = "document", "Documents"
    STATEMENT = "statement", "Statements and messages"
    REQUEST = "request", "Requests"


class Entry(models.Model):
    """A row of one of `sources.SOURCES` that has been indexed, even if it had no words."""

    source = models.CharField(max_length=20)
    row = models.BigIntegerField()
    version = models.CharField(max_length=20, blank=True, help_text="The state of a row whose words can change.")
    kind = models.CharField(max_length=10, choices=Kind)
    coordinator = models.ForeignKey(Coordinator, models.CASCADE, null=True, related_name="+")
    at = models.DateTimeField(null=True, help_text="Empty, like `coordinator`, if the row is damaged.")
    sha256 = models.CharField("SHA-256", max_length=64, null=True)  # noqa: DJ001 (null, to be left out of the index)

    class Meta:
        constraints = [models.UniqueConstraint(name="indexed_once", fields=["source", "row"])]
        indexes = [
            models.Index(name="entries_by_time", fields=["kind", "-at", "-id"]),
            models.Index(name="entries_by_file", fields=["sha256"], condition=models.Q(sha256__isnull=False)),
        ]

    def __str__(self) -> str:
        return f"{self.source} {self.row}"


class Passage(models.Model):
    """A file's name, or a stretch of an entry's text that is short enough for one tsvector."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="passages")
    kind = models.CharField(max_length=10, choices=Kind, help_text="Its entry's.")
    place = models.TextField(blank=True, help_text='Such as "page 2", or the label of a field.')
    opens_at = models.TextField(blank=True, default="", help_text="The query string that opens the viewer there.")
    is_name = models.BooleanField(default=False)
    text = models.TextField()
    words = SearchVectorField()

    class Meta:
        # Every search reads the whole of the pending list, so it is kept short. The limit is in kB.
        indexes = [
            GinIndex(name=f"{kind}_words", fields=["words"], condition=models.Q(kind=kind), gin_pending_list_limit=512)
            for kind in Kind.values
        ]

    def __str__(self) -> str:
        return f"passage of entry {self.entry_id}"


class Progress(models.Model):
    """How far through a source's rows the indexing has got."""

    source = models.CharField(max_length=20, primary_key=True)
    reached = models.BigIntegerField()
    behind = models.BooleanField(help_text="More rows were waiting.")

    def __str__(self) -> str:
        return f"{self.source} to {self.reached}"


class NewText(models.Model):
    """A file that has just been read, so that its entries are to be made again."""

    sha256 = models.CharField("SHA-256", max_length=64)
    coordinator = models.ForeignKey(Coordinator, models.CASCADE, related_name="+", db_index=False)

    def __str__(self) -> str:
        return f"new text of {self.sha256}"
