from django.conf import settings
from django.db import models

LONGEST_NAME, LONGEST_ADDRESS = 60, 2000


class SavedView(models.Model):
    """A list with its filters and order, under a name. Only its owner sees it."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="saved_views")
    name = models.CharField(max_length=LONGEST_NAME)
    address = models.CharField(max_length=LONGEST_ADDRESS)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(name="one_view_a_name", fields=["user", "name"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.address
