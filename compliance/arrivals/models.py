from django.db import models


class Alert(models.Model):
    """Something wrong with the supply of prices. Administrators are told once, and the row lasts while it is so."""

    class Topic(models.TextChoices):
        STALE = "stale", "Prices are stale"
        FOLDER = "folder", "The watched folder cannot be used"
        SET_ASIDE = "set_aside", "A file of prices was set aside"
        OASIS = "oasis", "Prices cannot be downloaded from OASIS"

    topic = models.CharField(max_length=10, choices=Topic)
    about = models.TextField()
    detail = models.TextField()
    since = models.DateTimeField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["topic", "about"], name="one_alert_for_an_occasion")]

    def __str__(self) -> str:
        return self.about


class Download(models.Model):
    """Where the download of one OASIS report for one Trading Day stands. What it stored is recorded as an import."""

    query = models.CharField(max_length=1000, help_text="The report, with any nodes.")
    day = models.DateField()
    next_at = models.DateTimeField(null=True, help_text="Null once there is nothing more to ask.")
    quiet_until = models.DateTimeField(null=True, help_text="No worker asks OASIS for anything before this.")
    failures = models.PositiveIntegerField(default=0, help_text="In a row.")
    problem = models.TextField(blank=True)
    digest = models.CharField(max_length=64, blank=True, help_text="Of the last reply that was read.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["query", "day"], name="one_download_for_a_day")]

    def __str__(self) -> str:
        return f"{self.query} {self.day}"
