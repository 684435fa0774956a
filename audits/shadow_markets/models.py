from datetime import timedelta
from decimal import Decimal

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.thresholds.choices import Market
from compliance.evidence.models import HoldsFile, Supplied
from compliance.ledger.sealed import Sealed

# A worker reports every second or so. One that has been silent for this long is taken to have died.
SILENCE = timedelta(seconds=30)


class Day(HoldsFile, Sealed):
    """A market day as it was read, with any bids that defaulted to reference levels filled in. Its file is JSON."""

    name = models.CharField(max_length=255)
    trading_day = models.DateField(null=True)
    market = models.CharField(max_length=3, choices=Market)
    intervals = models.PositiveIntegerField()
    nodes = models.PositiveIntegerField()
    branches = models.PositiveIntegerField()
    resources = models.PositiveIntegerField()
    remarks = models.JSONField(default=list, help_text="What the reader noted.")
    filename = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    uploaded_at = models.DateTimeField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "market day"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Market day {self.pk}: {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("shadow-day", args=[self.pk])


class Original(Supplied, Sealed):
    """A file that a market day was read from."""

    coordinator_id = None  # staff sent it

    day = models.ForeignKey(Day, models.PROTECT, related_name="originals")
    filename = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    size = models.PositiveBigIntegerField()

    objects = models.Manager["Original"]()  # type: ignore[misc]  # the inherited one needs a coordinator

    class Meta:
        verbose_name = "market file"
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.filename)

    @property
    def chain(self) -> str:
        return Day._meta.db_table


class Pricing(Sealed):
    """One asking of what an audit's unsupported requests cost. It has a run for each market day."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="pricings")
    determination = models.ForeignKey(Event, models.PROTECT, related_name="+")
    requests = models.JSONField(help_text="Each request, with its levels and market day, or why it was not priced.")
    asked_at = models.DateTimeField()
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Pricing {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("shadow-impact", args=[self.case_id])

    @property
    def chain(self) -> str:
        return f"case/{self.case_id}"


class Status(models.TextChoices):
    WAITING = "waiting"
    UNCLAIMED = "unclaimed", "No worker has taken it"
    RUNNING = "running"
    INTERRUPTED = "interrupted"
    OPTIMAL = "optimal"
    WITHIN_GAP = "within_gap", "Within the gap asked for"
    STOPPED = "stopped", "Stopped at its time limit"
    CANCELLED = "cancelled", "Stopped by hand"
    FAILED = "failed"


ENDINGS = (Status.OPTIMAL, Status.WITHIN_GAP, Status.STOPPED, Status.CANCELLED, Status.FAILED)


PHASES = [("first", "Its first 18 months"), ("later", "Its later phase")]


class Run(Sealed):
    """One job for the solver. With `supported`, it clears the day twice: as bid, and with those bids."""

    mutable = ("waiting", "attempts", "called_at", "claimed_at", "heard_at", "progress")

    day = models.ForeignKey(Day, models.PROTECT, related_name="runs")
    day_sha256 = models.CharField(max_length=64, help_text="So that a dossier names its input without the day's row.")
    pricing = models.ForeignKey(Pricing, models.PROTECT, null=True, related_name="runs")
    supported = models.JSONField(default=list)
    mitigate = models.BooleanField(default=False)
    commitment_phase = models.CharField(
        max_length=5, choices=PHASES, blank=True, help_text="Set for a what-if under the proposal on commitment costs."
    )
    gap = models.DecimalField(max_digits=7, decimal_places=6, help_text="The gap asked for, as a fraction.")
    seconds = models.PositiveIntegerField(help_text="The time limit of each clearing.")
    started_at = models.DateTimeField()
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    waiting = models.BooleanField(default=True, help_text="It has no outcome yet.")
    attempts = models.PositiveIntegerField(default=0)
    called_at = models.DateTimeField(null=True, help_text="When a worker was last called for it.")
    claimed_at = models.DateTimeField(null=True)
    heard_at = models.DateTimeField(null=True, help_text="When its worker last reported.")
    progress = models.JSONField(default=dict)

    # Added by `selectors.lookups.runs_for`: whether any worker is on a run now.
    workers_busy: bool

    class Meta:
        verbose_name = "shadow run"
        ordering = ["-id"]
        indexes = [models.Index(name="shadow_runs_waiting", fields=["id"], condition=models.Q(waiting=True))]

    def __str__(self) -> str:
        return f"Shadow run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("shadow-run", args=[self.pk])

    @property
    def chain(self) -> str:
        return self.pricing.chain if self.pricing else Day._meta.db_table

    @property
    def status(self) -> Status:
        if not self.waiting:
            return Status(self.outcome.status)
        if self.heard_at:
            return Status.RUNNING if timezone.now() - self.heard_at < SILENCE else Status.INTERRUPTED
        overdue = timezone.now() - self.started_at > SILENCE + timedelta(seconds=settings.SWEEP_SECONDS)
        return Status.UNCLAIMED if overdue and not self.workers_busy else Status.WAITING

    @property
    def gap_reached(self) -> Decimal | None:
        """Return the widest gap of its clearings, or the latest that was reported if it has no result."""
        gap = self.progress.get("gap") if self.waiting else self.outcome.summary.get("gap")
        return None if gap is None else Decimal(gap)

    @property
    def has_result(self) -> bool:
        return not self.waiting and bool(self.outcome.sha256)


class Outcome(HoldsFile, Sealed):
    """How a run ended. Its file, if it has one, is the whole result."""

    with_file = ~models.Q(sha256="")

    run = models.OneToOneField(Run, models.PROTECT, related_name="outcome")
    status = models.CharField(max_length=12, choices=[(each.value, each.label) for each in ENDINGS])
    problem = models.TextField(blank=True, help_text="Why there is no result.")
    summary = models.JSONField(default=dict, help_text="The result's main figures, for lists and dossiers.")
    packs = models.JSONField(default=list, help_text="The digests of the packs that were read.")
    filename = models.CharField(max_length=255, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    ended_at = models.DateTimeField()
    stopped_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "shadow result"

    def __str__(self) -> str:
        return f"outcome of shadow run {self.run_id}"

    @property
    def chain(self) -> str:
        return self.run.chain
