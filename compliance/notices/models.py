import uuid

from django.conf import settings
from django.db import models


class Notice(models.Model):
    """A message to one recipient. It is written in the transaction that causes it, and mailed afterwards."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="notices")
    address = models.EmailField(blank=True)
    subject = models.CharField(max_length=300)
    body = models.TextField()
    path = models.CharField(max_length=200)
    created_at = models.DateTimeField()
    message_id = models.UUIDField(default=uuid.uuid4, unique=True)
    next_attempt_at = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(
                name="notice_outbox", fields=["next_attempt_at"], condition=models.Q(next_attempt_at__isnull=False)
            )
        ]

    def __str__(self) -> str:
        return self.subject
