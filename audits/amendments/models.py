from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from pydantic import TypeAdapter

from audits.amendments.services.draft_report import DraftReport
from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.manual_requests.models import ManualRequest
from compliance.ledger.sealed import Sealed
from compliance.rulebook.models import Amendment, PackVersion

REPORT = TypeAdapter(DraftReport)


class Draft(Sealed):
    mutable = revised = ("amendment", "withdrawn_at")

    pack = models.CharField(max_length=60)
    base = models.ForeignKey(PackVersion, models.PROTECT, null=True, related_name="+", help_text="None if all new.")
    release = models.ForeignKey(
        PackVersion, models.PROTECT, null=True, related_name="+", help_text="The shipped version that it takes in."
    )
    amendment = models.OneToOneField(Amendment, models.PROTECT, null=True, related_name="draft")
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Draft {self.pk}: {self.latest.title}"

    def get_absolute_url(self) -> str:
        return reverse("amendment", args=[self.pk])

    @cached_property
    def latest(self) -> "Revision":
        listed: list[Revision] | None = getattr(self, "newest", None)
        return listed[0] if listed else self.revisions.select_related("saved_by").latest("pk")

    @cached_property
    def review(self) -> "Review | None":
        """Return the latest review, unless the draft has been edited since."""
        return max(self.latest.reviews.all(), key=lambda review: review.pk, default=None)

    @property
    def state(self) -> str:
        return "published" if self.amendment_id else "withdrawn" if self.withdrawn_at else "draft"


class Revision(Sealed):
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="revisions")
    title = models.CharField(max_length=200)
    text = models.TextField()
    choices = models.JSONField(default=dict, help_text="For each conflict, by its key, the side that prevails.")
    docket = models.CharField(max_length=60, blank=True, help_text="As the drafter gave it, for the publisher.")
    saved_at = models.DateTimeField()
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title


class Review(Sealed):
    """What one revision would do from one date, given the versions that there then were."""

    mutable = ("reached", "examined", "priced", "requests_reached", "finished_at")

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="reviews")
    effective = models.DateField()
    against = models.JSONField(help_text="The digests of the pack's versions.")
    stored_findings = models.JSONField()
    checked_at = models.DateTimeField()
    checked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    # The impact report, which is worked out a few cases at a time.
    replaces = models.ForeignKey(PackVersion, models.PROTECT, null=True, related_name="+")
    cases = models.PositiveIntegerField(help_text="How many there are to examine.")
    reached = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    examined = models.PositiveIntegerField(default=0)
    requests = models.PositiveIntegerField(null=True, help_text="How many there are to price again, if any.")
    priced = models.PositiveIntegerField(default=0)
    requests_reached = models.JSONField(default=dict, help_text="For each kind of request, the last one priced.")
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Review {self.pk}"

    @cached_property
    def report(self) -> DraftReport:
        return REPORT.validate_python(self.stored_findings)

    @property
    def findings(self) -> DraftReport:
        """Return `report`, under the name that release 0.1.0 gave it."""
        return self.report


class Shift(models.Model):
    """A line of an impact report."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="shifts")
    case = models.ForeignKey(Case, models.CASCADE, related_name="+")
    what = models.TextField()
    before = models.TextField()
    after = models.TextField()

    class Meta:
        ordering = ["case_id", "id"]

    def __str__(self) -> str:
        return self.what

    @property
    def subject(self) -> Case:
        return self.case


class RequestShift(models.Model):
    """A line of an impact report about a request, which is either automated or manual."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="request_shifts")
    automated = models.ForeignKey(AutomatedRequest, models.CASCADE, null=True, related_name="+")
    manual = models.ForeignKey(ManualRequest, models.CASCADE, null=True, related_name="+")
    what = models.TextField()
    before = models.TextField()
    after = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.what

    @property
    def subject(self) -> AutomatedRequest | ManualRequest:
        """Return a request that has only its number, which is all that the report may tell of it."""
        return AutomatedRequest(pk=self.automated_id) if self.automated_id else ManualRequest(pk=self.manual_id)
