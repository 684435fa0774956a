from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from compliance.ledger.sealed import Sealed


class Organisation(models.Model):
    """Who runs the service, as its letters say. There is one row at most."""

    name = models.CharField(max_length=200)
    office = models.CharField(max_length=200, blank=True, help_text="If empty, letters use CAISO_ISSUING_OFFICE.")
    address = models.TextField(blank=True, help_text="The lines under the name, at the head of letters.")

    class Meta:
        constraints = [models.CheckConstraint(name="one_organisation", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name


class Coordinator(models.Model):
    code = models.CharField(
        max_length=20,
        unique=True,
        validators=[RegexValidator(r"^[A-Z0-9][A-Z0-9_-]*\Z", "Use capital letters, digits, - and _.")],
        help_text="Its Scheduling Coordinator ID.",
    )
    name = models.CharField(max_length=200)
    email = models.EmailField(help_text="Formal notices go here, and to each of its users.")

    class Meta:
        ordering = ["code"]
        verbose_name = "Scheduling Coordinator"

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def get_absolute_url(self) -> str:
        return reverse("coordinator", args=[self.code])


class Contact(models.Model):
    """A further address that receives a coordinator's formal notices."""

    coordinator = models.ForeignKey(Coordinator, models.PROTECT, related_name="contacts")
    name = models.CharField(max_length=200, blank=True)
    email = models.EmailField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint("coordinator", Lower("email"), name="contact_listed_once")]

    def __str__(self) -> str:
        return self.email


class Resource(models.Model):
    """A row of CAISO's generating capability list."""

    resource_id = models.CharField("resource ID", max_length=64, unique=True)
    name = models.CharField(max_length=200, blank=True)
    parent_resource_id = models.CharField("parent resource ID", max_length=64, blank=True)
    classification = models.CharField(max_length=64, blank=True)
    resource_type = models.CharField(max_length=64, blank=True)
    unit_type = models.CharField(max_length=64, blank=True)
    energy_source = models.CharField(max_length=64, blank=True)
    zone = models.CharField(max_length=64, blank=True)
    balancing_authority = models.CharField(max_length=64, blank=True)
    owner = models.CharField(max_length=200, blank=True)
    net_dependable_mw = models.DecimalField("net dependable capacity (MW)", max_digits=12, decimal_places=4, null=True)
    nameplate_mw = models.DecimalField("nameplate capacity (MW)", max_digits=12, decimal_places=4, null=True)

    class Meta:
        ordering = ["resource_id"]

    def __str__(self) -> str:
        return self.resource_id

    def get_absolute_url(self) -> str:
        return reverse("resource", args=[self.pk])


class Assignment(Sealed):
    """From `starts` on, the resource has this coordinator, or none. A change is a new row."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="assignments")
    coordinator = models.ForeignKey(Coordinator, models.PROTECT, null=True, related_name="assignments")
    starts = models.DateField()
    recorded_at = models.DateTimeField(auto_now_add=True)
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-starts", "-id"]
        indexes = [models.Index(fields=["resource", "-starts", "-id"])]

    def __str__(self) -> str:
        return f"{self.resource} from {self.starts}"
