from typing import Any

from django.conf import settings as django_settings
from django.db import models
from django.urls import reverse
from django.utils.text import Truncator

from audits.cases.models import Case
from compliance.evidence.models import Supplied
from compliance.ledger.sealed import AppendOnly, Sealed
from compliance.registry.models import Coordinator
from rules import words
from rules.screening.results import COMPARED, FINDINGS, READING, Verdict

# In the order in which they need attention.
VERDICTS = [
    (each.value, words.sentence_case(words.name(each))) for each in (*FINDINGS, Verdict.COMPUTED, Verdict.COMPLIANT)
]


class Run(Supplied, Sealed):
    """One check, asked of one file."""

    mutable = ("waiting", "attempts", "percent")

    class Status(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        FINISHED = "finished"
        FAILED = "failed"

    check_name = models.CharField(max_length=60)
    description = models.JSONField(help_text="What the check said of itself, so that the run outlives changes to it.")
    settings = models.JSONField(default=dict)
    options = models.JSONField(default=dict, help_text="How the file is written.")
    filename = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    size = models.PositiveBigIntegerField()
    coordinator = models.ForeignKey(
        Coordinator, models.PROTECT, null=True, related_name="+", help_text="Set if the run is a coordinator's own."
    )
    started_at = models.DateTimeField()
    started_by = models.ForeignKey(django_settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    waiting = models.BooleanField(default=True, help_text="It has no outcome yet.")
    attempts = models.PositiveIntegerField(default=0)
    percent = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(name="runs_waiting", fields=["id"], condition=models.Q(waiting=True))]

    def __str__(self) -> str:
        return f"Run {self.pk}: {self.description['title']}"

    def get_absolute_url(self) -> str:
        return reverse("check-run", args=[self.pk])

    @property
    def what_if(self) -> bool:
        """Whether the check applies a proposal, so that no row is a finding or can become a case."""
        return bool(self.description.get("what_if"))

    @property
    def status(self) -> str:
        if self.waiting:
            return self.Status.RUNNING if self.attempts else self.Status.WAITING
        return self.Status.FAILED if self.outcome.error_count else self.Status.FINISHED


class Outcome(Sealed):
    """How a run ended. Its digest seals the run's findings, which may be too many to seal one by one."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="outcome")
    finished_at = models.DateTimeField()
    counts = models.JSONField(default=dict)
    totals = models.JSONField(default=list)
    packs = models.JSONField(default=list, help_text="Each pack's digest, edition and parameters.")
    remarks = models.JSONField(default=list, help_text="What the reader skipped or noted.")
    errors = models.JSONField(default=list, help_text="The first of the reasons why the file was refused.")
    error_count = models.PositiveIntegerField(default=0)
    kept = models.PositiveIntegerField(default=0, help_text="How many rows are stored.")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"outcome of run {self.run_id}"

    @property
    def cautions(self) -> list[str]:
        """Return the known amendments that some of the run's rows rest on."""
        return sorted({caution for pack in self.packs for caution in pack.get("cautions", ())})


class Finding(AppendOnly):
    """What a check made of one row."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="findings", db_index=False)
    rank = models.PositiveSmallIntegerField(help_text="The verdict's place in VERDICTS.")
    coordinator = models.TextField(blank=True)
    resource = models.TextField(blank=True)
    result = models.JSONField(help_text="As `screen --json` prints it.")
    inputs = models.JSONField()

    # Added by `selectors.findings_for`.
    state: Any

    class Meta:
        ordering = ["rank", "id"]
        indexes = [models.Index(name="findings_in_order", fields=["run", "rank", "id"])]

    def __str__(self) -> str:
        return f"Row {self.result['id']}"

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.pk])

    @property
    def verdict(self) -> str:
        return VERDICTS[self.rank][0]

    @property
    def gist(self) -> str:
        """Return the working in brief. A comparison with CAISO's figure comes last in it, and first here."""
        lines = [line for line in self.result["working"] if not line.startswith(READING)]
        return Truncator(" ".join(sorted(lines, key=lambda line: not line.startswith(COMPARED)))).chars(300)


class Review(Sealed):
    """What staff decided about a finding. One that was dismissed may still become a case."""

    class Decision(models.TextChoices):
        DISMISSED = "dismissed"
        CASE_OPENED = "case_opened", "Case opened"

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="reviews")
    decision = models.CharField(max_length=11, choices=Decision)
    reason = models.TextField(blank=True)
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="finding_reviews")
    decided_at = models.DateTimeField()
    decided_by = models.ForeignKey(django_settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_decision_display()}: finding {self.finding_id}"
