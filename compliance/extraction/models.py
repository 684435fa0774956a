"""What was read of files. All of it is derived from the files, and can be made again."""

from functools import cached_property

from django.conf import settings
from django.db import models

from compliance.extraction.storing import pages_from_json, suggestion_from_json
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import FileDate, Text
from compliance.registry.models import Coordinator

READER_VERSION = 1  # raise it when a release reads or suggests better, and every document is read again


class ExtractionBase(models.Model):
    """A file's text and suggested facts, or its place in the queue to be read."""

    class State(models.TextChoices):
        WAITING = "waiting"
        READ = "read"

    sha256 = models.CharField("SHA-256", max_length=64)
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, null=True, related_name="+")
    filename = models.CharField(max_length=255, help_text="The first name that it came under.")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    problem = models.TextField(blank=True, help_text="Why there is no text, or why it is cut short.")
    plain = models.TextField(blank=True, help_text="The text, with a line for each row.")
    pages = models.JSONField(default=list)
    suggestion = models.JSONField(default=dict)
    file_dates = models.JSONField(default=list, help_text="The file's own dates, each with `label` and `at`.")
    reader_version = models.PositiveIntegerField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(null=True, help_text="Empty unless it is to be read, or read again.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"text of {self.sha256}"

    @property
    def is_read(self) -> bool:
        return self.state == self.State.READ

    @cached_property
    def text(self) -> Text:
        return Text(pages_from_json(self.pages), self.problem, tuple(map(FileDate.from_json, self.file_dates)))

    @cached_property
    def suggested(self) -> Suggestion:
        return suggestion_from_json(self.suggestion)


class Extraction(ExtractionBase):
    """What was read of a stored file. Each coordinator has its own, or a ready result would betray a rival."""

    backlog = models.BooleanField(default=False, help_text="It gives way to files that have just come.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_extraction_a_file", fields=["sha256", "coordinator"]),
            models.UniqueConstraint(
                name="one_extraction_a_file_of_staff", fields=["sha256"], condition=models.Q(coordinator=None)
            ),
        ]
        indexes = [
            models.Index(name="extractions_due", fields=["backlog", "due_at"], condition=models.Q(due_at__isnull=False))
        ]


class StagedExtraction(ExtractionBase):
    """What was read of a file on a form that is not yet sent. It is for the sender alone, and expires with the file."""

    coordinator = None
    key = models.CharField(max_length=100, help_text="The file's name among the staged files.")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_extraction_a_staged_file", fields=["key", "user"])]

    def __str__(self) -> str:
        return f"text of the staged file {self.key}"
