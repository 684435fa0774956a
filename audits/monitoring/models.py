from django.db import models

from compliance.ledger.sealed import AppendOnly


class Verification(AppendOnly):
    """One night's verification of the record. One that was cut short leaves no row."""

    night = models.DateField()
    started_at = models.DateTimeField()
    finished_at = models.DateTimeField()
    checkpoint = models.PositiveIntegerField(help_text="The latest when it began.")
    since = models.PositiveIntegerField(null=True, help_text="The checkpoint after which all was new. Null if whole.")
    slices = models.PositiveIntegerField(help_text="How many slices of the older record it covered.")
    days = models.PositiveIntegerField(help_text="How many slices there were.")
    checked = models.JSONField(default=dict)
    problems = models.JSONField(default=list, help_text="The first of the differences.")
    problem_count = models.PositiveIntegerField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"verification of {self.night}"
