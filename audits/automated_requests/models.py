from django.conf import settings
from django.db import models
from django.urls import reverse

from audits.cases.models import Case
from audits.thresholds.choices import BidType, Market
from audits.thresholds.models import RuleSet
from compliance.evidence.models import Supplied
from compliance.ledger.sealed import Sealed
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.models import PackVersion


class Answer(models.Model):
    """An answer, and what it rested on. A later correction of prices or cost data leaves it alone."""

    class Status(models.TextChoices):
        APPROVED = "approved", "Approved"
        CAPPED = "capped", "Capped"
        REFUSED = "refused", "Refused"
        RECEIVED = "received", "Not screened"

    status = models.CharField(max_length=10, choices=Status)
    threshold = models.DecimalField(max_digits=16, decimal_places=2, null=True)
    approved_amount = models.DecimalField(max_digits=12, decimal_places=2, null=True)
    applies_from = models.DateTimeField(null=True)
    fuel_region = models.CharField(max_length=64, blank=True)
    index_price = models.DecimalField(
        max_digits=12, decimal_places=5, null=True, help_text="The delivered price that CAISO used."
    )
    implied_price = models.DecimalField(
        max_digits=20, decimal_places=5, null=True, help_text="The delivered price at which the cost is the amount."
    )
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    rule_set = models.ForeignKey(RuleSet, models.PROTECT, related_name="+", editable=False, db_index=False)
    inputs = models.JSONField(null=True, help_text="The prices and cost data used, as a `levels` file.")
    working = models.JSONField(default=list)
    trace = models.JSONField(default=list)
    cautions = models.JSONField(default=list, help_text="Later amendments of what the threshold rests on.")

    class Meta:
        abstract = True


class _WithLaterScreening(models.Manager["AutomatedRequest"]):
    """Lets any list read `answer` without a query for each row."""

    def get_queryset(self) -> models.QuerySet["AutomatedRequest"]:
        return super().get_queryset().select_related("later_screening")


class AutomatedRequest(Answer, Sealed):
    """An automated Reference Level Change Request (30.11.3). It stays with the coordinator that made it.

    Its own fields hold its first answer, and `answer` is the latest.
    """

    class Source(models.TextChoices):
        FILED = "filed", "Filed here"
        RECORDED = "recorded", "Recorded by staff"

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="automated_requests")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="automated_requests")
    market = models.CharField(max_length=3, choices=Market)
    trading_day = models.DateField()
    bid_type = models.CharField(max_length=20, choices=BidType)
    segment = models.PositiveSmallIntegerField(default=1)
    configuration = models.CharField(max_length=64, blank=True)
    requested_amount = models.DecimalField(max_digits=12, decimal_places=2)
    fuel_price = models.DecimalField(
        max_digits=12, decimal_places=5, null=True, help_text="The delivered price claimed, in $/MMBtu."
    )
    includes_imbalance_penalty = models.BooleanField(default=False, help_text="As the coordinator declared.")
    submitted_at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    source = models.CharField(max_length=10, choices=Source)
    idempotency_key = models.CharField(max_length=200, blank=True)
    position = models.PositiveSmallIntegerField(default=0, help_text="In its batch.")
    cases = models.ManyToManyField(Case, related_name="requests")

    barred_by = models.ForeignKey(Case, models.PROTECT, null=True, related_name="barred_requests")
    barred_until = models.DateTimeField(null=True)
    warnings = models.JSONField(default=list, help_text="What the coordinator was warned of as it filed.")

    objects = _WithLaterScreening()
    # True only on the object that filing has just stored with nothing lodged. It has no receipt or case to look up.
    bare = False

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["resource", "trading_day"]),
            models.Index(fields=["trading_day"]),
            models.Index(fields=["submitted_at", "id"], include=["status"], name="requests_by_submission"),
            models.Index(fields=["coordinator"], condition=models.Q(status="received"), name="request_not_screened"),
        ]
        constraints = [
            models.UniqueConstraint(
                name="request_filed_once",
                fields=["coordinator", "idempotency_key", "position"],
                condition=~models.Q(idempotency_key=""),
            )
        ]

    def __str__(self) -> str:
        return f"Request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])

    @property
    def chain(self) -> str:
        return f"coordinator/{self.coordinator_id}"

    @property
    def answer(self) -> Answer:
        """Return the answer that holds: the later screening if there is one, or else the first."""
        return getattr(self, "later_screening", self) if self.status == self.Status.RECEIVED else self

    @property
    def first_answer(self) -> Answer | None:
        """Return the first answer, if a later screening has followed it."""
        return None if self.answer is self else self

    @property
    def level_name(self) -> str:
        segment = "" if self.bid_type == BidType.MINIMUM_LOAD else f", segment {self.segment}"
        return f"{self.get_bid_type_display()}{segment}{self.configuration and f' of {self.configuration}'}"


class LaterScreening(Answer, Sealed):
    """The answer to a request that was left "Not screened", given once its data had arrived."""

    request = models.OneToOneField(AutomatedRequest, models.PROTECT, related_name="later_screening")
    screened_at = models.DateTimeField()
    screened_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Later screening of request {self.request_id}"

    @property
    def chain(self) -> str:
        return self.request.chain


class Lodgement(Supplied, Sealed):
    """A timed receipt for a document in the evidence locker, or for its hash alone."""

    with_file = ~models.Q(filename="")

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="lodgements")
    request = models.ForeignKey(AutomatedRequest, models.PROTECT, null=True, related_name="lodgements")
    sha256 = models.CharField("SHA-256", max_length=64)
    filename = models.CharField(max_length=255, blank=True, help_text="Empty if only the hash was lodged.")
    lodged_at = models.DateTimeField()
    lodged_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["coordinator", "sha256"])]

    def __str__(self) -> str:
        return f"Receipt {self.pk}"

    @property
    def chain(self) -> str:
        return f"coordinator/{self.coordinator_id}"
