from django.conf import settings
from django.db import models
from django.urls import reverse

from compliance.evidence.models import Document
from compliance.ledger.sealed import Sealed
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.models import CalendarVersion, PackVersion
from rules.engine.standard import CLOSED


def reference_of(prefix: str, number: int) -> str:
    """Write a case's reference, such as "RLA-000012"."""
    return f"{prefix}-{number:06}"


class Case(Sealed):
    """A list of events. `pack` and `parameters` are the rules that it was opened under."""

    mutable = (
        *("assignee", "disclosed", "moved_to"),
        *("recorded_status", "status_changes_at", "next_status", "next_alarm_at"),
    )

    kind = models.CharField(max_length=60)
    prefix = models.CharField(max_length=5)
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="cases")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, related_name="cases")
    pack = models.ForeignKey(PackVersion, models.PROTECT, related_name="+")
    parameters = models.JSONField(default=dict)
    opened_at = models.DateTimeField()
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="assigned_cases")

    # Projections of the events. Time alone can change a status, so the next one is kept too.
    disclosed = models.BooleanField(default=False, help_text="Whether the coordinator may know of the case.")
    moved_to = models.JSONField(default=dict, help_text="The `pack` and `parameters` that it was last moved to.")
    recorded_status = models.CharField(max_length=60)
    status_changes_at = models.DateTimeField(null=True)
    next_status = models.CharField(max_length=60, blank=True)
    next_alarm_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(name="case_alarms", fields=["next_alarm_at"], condition=models.Q(next_alarm_at__isnull=False)),
            models.Index(name="case_statuses", fields=["recorded_status", "-id"]),
            # It holds all that a count of the open cases reads.
            models.Index(
                name="open_cases",
                fields=["assignee", "id"],
                include=["kind", "recorded_status", "status_changes_at", "next_status"],
                condition=~models.Q(recorded_status=CLOSED),
            ),
            models.Index(name="cases_by_kind", fields=["kind", "opened_at"]),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.pk])

    @property
    def reference(self) -> str:
        return reference_of(self.prefix, self.pk)

    @property
    def chain(self) -> str:
        return f"case/{self.pk}"


class Event(Sealed):
    case = models.ForeignKey(Case, models.PROTECT, related_name="events")
    type = models.CharField(max_length=60)
    at = models.DateTimeField(help_text="When it took effect.")
    recorded_at = models.DateTimeField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    role = models.CharField(max_length=20)
    internal = models.BooleanField(help_text="Seen by audit staff alone.")
    data = models.JSONField(default=dict, help_text="The fields that the pack declares for this event.")
    particulars = models.JSONField(
        default=dict, help_text="The documents, requests or rules that it names. Seen by whoever sees the event."
    )
    details = models.JSONField(default=dict, help_text="What else it rested on. Seen by audit staff alone.")
    calendar = models.ForeignKey(CalendarVersion, models.PROTECT, related_name="+")
    alarm = models.CharField(max_length=120, blank=True, help_text="The occasion, if the passing of time caused it.")
    assessment = models.JSONField(help_text="What the rules made of the case once this was recorded.")

    class Meta:
        ordering = ["at", "id"]
        indexes = [models.Index(name="events_by_type", fields=["type", "at"])]
        constraints = [
            models.UniqueConstraint(name="alarm_rings_once", fields=["case", "alarm"], condition=~models.Q(alarm=""))
        ]

    def __str__(self) -> str:
        return f"{self.type} at {self.at}"

    @property
    def chain(self) -> str:
        return f"case/{self.case_id}"


class Exhibit(Sealed):
    """A document produced in a case."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="exhibits")
    document = models.ForeignKey(Document, models.PROTECT, related_name="exhibits")
    event = models.OneToOneField(Event, models.PROTECT, related_name="exhibit")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="produced_once", fields=["case", "document"])]

    def __str__(self) -> str:
        return str(self.document)

    @property
    def chain(self) -> str:
        return f"case/{self.case_id}"


class Deadline(models.Model):
    """A projection of a clock's run that is neither tolled nor dropped. Its state is read from the clock."""

    case = models.ForeignKey(Case, models.CASCADE, related_name="deadlines")
    name = models.CharField(max_length=60)
    run = models.PositiveIntegerField(
        default=0, db_default=0, help_text="0 for the clock's own deadline. Its other runs have their place, from 1."
    )
    label = models.CharField(max_length=100)
    owed_by = models.CharField(max_length=20)
    optional = models.BooleanField()
    started = models.DateTimeField()
    due = models.DateField()
    expires = models.DateTimeField()
    done = models.DateTimeField(null=True)
    moot = models.BooleanField(default=False, help_text="It was missed, and is no longer needed.")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="one_deadline_a_run", fields=["case", "name", "run"])]

    def __str__(self) -> str:
        return f"{self.label} due {self.due}"


class Span(models.Model):
    """A projection: a stretch of time in which a case stays open with one next deadline, if nothing more is recorded.

    At any moment an open case is in exactly one, so an index can rank the open cases. A closed case has none.
    """

    case = models.ForeignKey(Case, models.CASCADE, related_name="spans")
    starts = models.DateTimeField(null=True, help_text="Empty for the first.")
    ends = models.DateTimeField(null=True, help_text="Empty if time alone does not end it.")
    due = models.DateField(null=True, help_text="Empty, like `owed_by`, if no deadline is left.")
    owed_by = models.CharField(max_length=20, null=True)  # noqa: DJ001 (null, as `due` is)
    drafter = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        related_name="+",
        db_index=False,
        help_text="Who wrote the draft that waits for an audit lead, if one does.",
    )

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(name="spans_by_urgency", fields=["due", "case"])]

    def __str__(self) -> str:
        return f"Case {self.case_id} from {self.starts}"


class Suspension(models.Model):
    """A projection. Whether it is in force is read from the clock."""

    case = models.OneToOneField(Case, models.CASCADE, primary_key=True, related_name="suspension")
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="suspensions")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="suspensions")
    days = models.PositiveIntegerField()
    escalated = models.BooleanField()
    lifted = models.BooleanField(default=False, help_text="The determination behind it no longer stands.")
    section = models.CharField(max_length=40)
    starts = models.DateTimeField()
    ends = models.DateTimeField(null=True, help_text="Empty while ADR is pending.")

    class Meta:
        ordering = ["-starts"]
        indexes = [
            models.Index(models.F("starts").desc(nulls_last=True), models.F("case").desc(), name="latest_suspensions")
        ]

    def __str__(self) -> str:
        return f"{self.days} days from {self.starts}"
