from django.db import models


class UsedKey(models.Model):
    """A key that a user has sent. It is no part of the record, so it is neither sealed nor backed up."""

    digest = models.CharField(primary_key=True, max_length=64, help_text="SHA-256 of the user and the key.")
    encrypted = models.BinaryField(help_text="The first use. Reading it takes the key and the service's secret.")
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.digest
