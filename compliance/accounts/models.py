from django.contrib.auth.models import AbstractUser
from django.db import models
from knox.models import AuthToken


class Role(models.TextChoices):
    AUDITOR = "auditor", "Auditor"
    AUDIT_LEAD = "audit_lead", "Audit lead"
    COORDINATOR = "coordinator", "Scheduling Coordinator"
    ADR_ADMINISTRATOR = "adr_administrator", "ADR administrator"
    ADMINISTRATOR = "administrator", "Administrator"


AUDIT_STAFF = (Role.AUDITOR, Role.AUDIT_LEAD)
DUTIES: dict[str, str] = {
    Role.AUDITOR: "An auditor opens cases, reviews the evidence and drafts determinations.",
    Role.AUDIT_LEAD: "An audit lead does all that an auditor does, and countersigns other people's drafts.",
    Role.COORDINATOR: "A Scheduling Coordinator's user files its requests and answers its audits.",
    Role.ADR_ADMINISTRATOR: "An ADR administrator records the outcomes of disputes.",
    Role.ADMINISTRATOR: "An administrator keeps the accounts and the reference data, and cannot see a case.",
}


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role)
    coordinators = models.ManyToManyField(
        "registry.Coordinator",
        blank=True,
        related_name="users",
        help_text="The Scheduling Coordinators that this person acts for. Only for that role.",
    )
    sso_identity = models.CharField(
        "single sign-on identity",
        max_length=600,
        blank=True,
        help_text="The provider's issuer, # and its ID for this person. Left empty, it is filled at the first single "
        "sign-on with the address above.",
    )
    is_demo = models.BooleanField(default=False, editable=False, help_text="A demo account needs no second factor.")

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(name="user_has_a_role", condition=models.Q(role__in=Role.values)),
            models.UniqueConstraint(
                name="identity_opens_one_account",
                fields=["sso_identity"],
                condition=~models.Q(sso_identity=""),
                violation_error_message="Another account has this single sign-on identity.",
            ),
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_audit_staff(self) -> bool:
        return self.role in AUDIT_STAFF

    @property
    def is_coordinator(self) -> bool:
        return self.role == Role.COORDINATOR

    @property
    def is_adr_administrator(self) -> bool:
        return self.role == Role.ADR_ADMINISTRATOR

    @property
    def is_administrator(self) -> bool:
        return self.role == Role.ADMINISTRATOR

    @property
    def needs_second_factor(self) -> bool:
        return not (self.is_coordinator or self.is_demo)


class Scope(models.TextChoices):
    ELIGIBILITY = "eligibility", "Eligibility only"
    READ = "read", "Read only"
    WRITE = "write", "Read and write"


class ApiToken(AuthToken):  # type: ignore[misc]
    name = models.CharField(max_length=100, help_text="What uses it.")
    scope = models.CharField(max_length=20, choices=Scope, default=Scope.WRITE)

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """An offer, made to one address, to act for a Scheduling Coordinator or to join the staff."""

    role = models.CharField(max_length=20, choices=Role, default=Role.COORDINATOR, db_default=Role.COORDINATOR.value)
    coordinator = models.ForeignKey("registry.Coordinator", models.PROTECT, null=True, related_name="invitations")
    email = models.EmailField()
    digest = models.CharField(max_length=64, unique=True, help_text="The SHA-256 of the token in the link.")
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    invited_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, help_text="When it was accepted or revoked.")
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                name="invitation_names_a_coordinator_for_that_role",
                condition=models.Q(role=Role.COORDINATOR, coordinator__isnull=False)
                | (~models.Q(role=Role.COORDINATOR) & models.Q(coordinator__isnull=True)),
            )
        ]

    def __str__(self) -> str:
        return self.email

    @property
    def position(self) -> str:
        """The role as it reads in a sentence, such as "an audit lead"."""
        label = self.get_role_display()
        return f"a user of {self.coordinator}" if self.coordinator else f"an {label.lower().replace('adr', 'ADR')}"

    @property
    def duties(self) -> str:
        return DUTIES[self.role]


class UnsentForm(models.Model):
    """A form that came after its user's sign-in had ended. It has no effect until they send it again."""

    user = models.ForeignKey(User, models.CASCADE, related_name="unsent_forms")
    title = models.TextField()
    address = models.TextField()
    entries = models.JSONField(help_text="Each field's name and value, but no password.")
    files = models.JSONField(help_text="Each file's field, name and staging ticket. No ticket if it was too large.")
    held_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title


class CacheEntry(models.Model):
    """See accounts.cache."""

    key = models.TextField(primary_key=True)
    value = models.JSONField()
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
