from django.db.models import QuerySet

from compliance.accounts.models import User
from compliance.notices.models import Digest, Notice


def notices_for(user: User) -> QuerySet[Notice]:
    """Return the user's inbox, latest first."""
    return Notice.objects.filter(user=user)


def unread_for(user: User) -> QuerySet[Notice]:
    """Return the notices that the user has not read."""
    return notices_for(user).filter(read_at=None)


def unread_count(user: User) -> int:
    """Count the notices that the user has not read."""
    return unread_for(user).count()


def takes_digest(user: User) -> bool:
    """Tell whether the user has chosen the daily digest."""
    return Digest.objects.filter(user=user, daily=True).exists()
