import uuid

from django.conf import settings
from django.db import models


class Outgoing(models.Model):
    """Something written in the transaction that causes it, and sent afterwards."""

    next_attempt_at = models.DateTimeField(null=True, help_text="Empty once it is sent, or will not be.")
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def destination(self) -> object:
        """Equal for those that go to one server."""
        return None


class Notice(Outgoing):
    """A message to one recipient. Its body and path can hold a secret, so they are shown to nobody else."""

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="notices", db_index=False
    )
    address = models.EmailField(blank=True)
    subject = models.CharField(max_length=300)
    body = models.TextField()
    mail_body = models.TextField(blank=True, help_text="Mailed in place of a body that is confidential.")
    path = models.CharField(max_length=200)
    created_at = models.DateTimeField()
    read_at = models.DateTimeField(null=True)
    message_id = models.UUIDField(default=uuid.uuid4, unique=True)
    held = models.BooleanField(default=False, db_default=False, help_text="It waits for its user's daily digest.")

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(
                name="notice_outbox", fields=["next_attempt_at"], condition=models.Q(next_attempt_at__isnull=False)
            ),
            models.Index(name="inboxes", fields=["user", "-id"]),
            models.Index(name="unread_notices", fields=["user"], condition=models.Q(read_at=None)),
            models.Index(name="held_notices", fields=["user"], condition=models.Q(held=True)),
        ]

    def __str__(self) -> str:
        return self.subject


class Digest(models.Model):
    """Whether a user takes what is not urgent in one mail a day."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="digest")
    daily = models.BooleanField()
    last_day = models.DateField(null=True, help_text="The Pacific day of the latest digest.")

    def __str__(self) -> str:
        return f"Digest of {self.user}"
