from datetime import date
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from django.conf import settings
from django.db import models
from django.db.models.functions import Coalesce

from compliance.evidence.lines import PriceLine, basis_of, joined
from compliance.ledger.sealed import Sealed
from compliance.registry.models import Coordinator

_M = TypeVar("_M", bound=models.Model)


class DocumentKind(models.TextChoices):
    CALCULATION = "calculation", "Cost calculation"
    QUOTE = "quote", "Supplier's quote"
    INVOICE = "invoice", "Invoice"
    FAILED_BID = "failed_bid", "Failed good-faith bid"
    OTHER = "other", "Other evidence of fuel cost"


class HoldsFile(models.Model):
    """Marks a model with the `sha256` and `filename` of a stored file. `verify` and `backup` go by this alone."""

    with_file: ClassVar[models.Q] = models.Q()  # the rows that have one

    class Meta:
        abstract = True


class ScanStatus(models.TextChoices):
    """What users are told of a file's scan."""

    UNSCANNED = "unscanned", "Unscanned"
    CLEAN = "clean", "No virus found"
    WAITING = "waiting", "Quarantined until scanned"
    INFECTED = "infected", "Quarantined: infected"
    TOO_LARGE = "too_large", "Quarantined: too large to scan"
    RELEASED = "released", "Released as a false alarm"

    @classmethod
    def of(cls, state: str | None) -> "ScanStatus":
        """Return the status of a file whose scan is in this state."""
        settled = state in (Scan.State.CLEAN, Scan.State.INFECTED, Scan.State.RELEASED)
        return cls(state) if state and (settled or settings.CLAMD_URL) else cls.UNSCANNED

    @property
    def quarantined(self) -> bool:
        return self not in (ScanStatus.UNSCANNED, ScanStatus.CLEAN, ScanStatus.RELEASED)

    @property
    def explanation(self) -> str:
        return {
            "unscanned": "It has not been scanned for viruses.",
            "clean": "The virus scanner found nothing in it.",
            "waiting": "It is quarantined until it has been scanned for viruses. Its time of receipt stands.",
            "infected": (
                "It is quarantined because a virus was found in it. Its sender should send a clean copy. "
                "If this is a false alarm, two audit leads or administrators can release it."
            ),
            "released": "The virus scanner reported it, and two people released it as a false alarm.",
            "too_large": (
                "It is quarantined because it is too large to scan for viruses. Its time of receipt stands. "
                "The coordinator can send it in smaller parts, or the operator can raise the scanner's limit."
            ),
        }[self.value]


class Lock(models.TextChoices):
    """Whether a file can be read without a password or a key."""

    UNKNOWN = "unknown", "Not known"
    OPEN = "open", "Open"
    LOCKED = "locked", "Locked"
    HOLDS_LOCKED = "holds_locked", "Locked attachment"

    def warning(self, name: str | None) -> str:
        """Empty unless something is locked."""
        problem = {
            "locked": "is locked with a password or a key, so audit staff cannot open it",
            "holds_locked": "has an attachment, locked with a password or a key, that audit staff cannot open",
        }.get(self.value)
        return f"{name} {problem}. The file is kept, but send a copy that is not locked." if problem else ""


class _WithScans(models.Manager[_M]):
    """So that a list of files needs no query for each."""

    def get_queryset(self) -> models.QuerySet[_M]:
        scans = Scan.objects.alias(sender=Coalesce("coordinator", 0, output_field=models.BigIntegerField()))
        sender = Coalesce(models.OuterRef("coordinator"), 0, output_field=models.BigIntegerField())
        scans = scans.filter(sha256=models.OuterRef("sha256"), sender=sender)
        found = {
            "scan_state": models.Subquery(scans.values("state")),
            "lock_state": models.Subquery(scans.values("lock")),
        }
        rows: models.QuerySet[Any] = super().get_queryset().annotate(**found)
        return rows


class Supplied(HoldsFile):
    """A file that a user sent, and so is scanned. One from staff has no coordinator."""

    sha256: Any
    filename: Any
    coordinator_id: Any

    objects = _WithScans()

    class Meta:
        abstract = True

    @cached_property
    def scan_state(self) -> str | None:
        scans = Scan.objects.filter(sha256=self.sha256, coordinator=self.coordinator_id)
        return scans.values_list("state", flat=True).first()

    @cached_property
    def lock_state(self) -> str | None:
        scans = Scan.objects.filter(sha256=self.sha256, coordinator=self.coordinator_id)
        return scans.values_list("lock", flat=True).first()

    @property
    def lock(self) -> Lock:
        return Lock(self.lock_state or Lock.UNKNOWN)

    @property
    def locked(self) -> bool | None:
        return None if self.lock == Lock.UNKNOWN else self.lock != Lock.OPEN

    @property
    def warning(self) -> str:
        return self.lock.warning(self.filename)

    @property
    def scan(self) -> ScanStatus:
        return ScanStatus.of(self.scan_state)


class Document(Supplied, Sealed):
    """A file that a coordinator supplied, with what the coordinator first said of it."""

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
    lines = models.JSONField(default=list, help_text="Its prices, each for a run of gas days.")
    suggested = models.JSONField(default=dict, help_text="What the service suggested to its sender, if anything.")
    received_at = models.DateTimeField()
    received_from = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.filename

    @property
    def chain(self) -> str:
        return f"coordinator/{self.coordinator_id}"

    @property
    def last_gas_day(self) -> date | None:
        """Where the run that starts on `gas_day` ends."""
        return next((line.last_gas_day for line in self.price_lines), None)

    @property
    def price_lines(self) -> tuple[PriceLine, ...]:
        """With no `lines`, the gas day and the price make one."""
        if self.lines:
            return tuple(map(PriceLine.from_json, self.lines))
        return joined([PriceLine(self.gas_day, price=self.price, basis=basis_of(self.excludes_transport))])


class Scan(models.Model):
    """What the virus scanner made of a file, and whether it is locked.

    Each coordinator has its own, or a ready verdict would betray a rival.
    """

    class State(models.TextChoices):
        WAITING = "waiting"
        CLEAN = "clean"
        INFECTED = "infected"
        TOO_LARGE = "too_large"
        RELEASED = "released"

    sha256 = models.CharField("SHA-256", max_length=64)
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, null=True, related_name="+")
    size = models.PositiveBigIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    detail = models.TextField(blank=True, help_text="The name of the virus, or why the last attempt failed.")
    lock = models.CharField(max_length=12, choices=Lock, default=Lock.UNKNOWN, db_default=Lock.UNKNOWN.value)
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(null=True, help_text="Empty once there is a verdict.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_scan_a_file", fields=["sha256", "coordinator"]),
            models.UniqueConstraint(
                name="one_scan_a_file_of_staff", fields=["sha256"], condition=models.Q(coordinator=None)
            ),
        ]
        indexes = [
            models.Index(name="scans_due", fields=["due_at"], condition=models.Q(due_at__isnull=False)),
            models.Index(name="infected_files", fields=["sha256"], condition=models.Q(state="infected")),
            # For a document to find its scan. Many coordinators may hold the same file.
            models.Index(
                "sha256", Coalesce("coordinator", 0, output_field=models.BigIntegerField()), name="scans_by_holder"
            ),
        ]

    def __str__(self) -> str:
        return f"scan of {self.sha256}"


class ReleaseApproval(Sealed):
    """One person's word that what the scanner found in a file is a false alarm."""

    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    virus = models.TextField(help_text="The scanner's name for what it found.")
    reason = models.TextField()
    approved_at = models.DateTimeField()
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    released = models.BooleanField(help_text="It was the second, and so released the file.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"approval {self.pk} of a file's release"
