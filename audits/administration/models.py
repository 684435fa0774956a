from django.conf import settings
from django.db import models


class CalendarCheck(models.Model):
    """An administrator's word that the holidays are right. The data cannot show that of an unchanged calendar."""

    checked_at = models.DateTimeField()
    checked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Checked by {self.checked_by}"


class FinishedSetUp(models.Model):
    """When every set-up task was first seen to be done. There is one row at most."""

    finished_at = models.DateTimeField()

    class Meta:
        constraints = [models.CheckConstraint(name="one_finished_set_up", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return f"Finished at {self.finished_at}"
