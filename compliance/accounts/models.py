from django.contrib.auth.models import AbstractUser
from django.db import models


class Role(models.TextChoices):
    AUDITOR = "auditor", "Auditor"
    AUDIT_LEAD = "audit_lead", "Audit lead"
    COORDINATOR = "coordinator", "Scheduling Coordinator"
    ADR_ADMINISTRATOR = "adr_administrator", "ADR administrator"
    ADMINISTRATOR = "administrator", "Administrator"


AUDIT_STAFF = (Role.AUDITOR, Role.AUDIT_LEAD)


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role)
    coordinators = models.ManyToManyField(
        "registry.Coordinator",
        blank=True,
        related_name="users",
        help_text="The Scheduling Coordinators that this person acts for. Only for that role.",
    )

    class Meta:
        ordering = ["username"]
        constraints = [models.CheckConstraint(name="user_has_a_role", condition=models.Q(role__in=Role.values))]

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
