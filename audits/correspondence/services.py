import hashlib
import secrets
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse

from audits.correspondence.models import CalendarFeed
from compliance.accounts.models import User
from compliance.notices.models import Notice


def issue_feed(user: User, now: datetime) -> str:
    """Replace the user's calendar feed, and return its address. This is the only time that it can be read."""
    secret = secrets.token_urlsafe(32)
    CalendarFeed.objects.update_or_create(user=user, defaults={"digest": feed_digest(secret), "created_at": now})
    return f"{settings.BASE_URL}{reverse('calendar-feed-file', args=[secret])}"


def revoke_feed(user: User) -> None:
    """Delete the user's calendar feed, so that its address stops working."""
    CalendarFeed.objects.filter(user=user).delete()


def feed_digest(secret: str) -> str:
    """Hash the secret in a feed's address. Only the hash is stored."""
    return hashlib.sha256(secret.encode()).hexdigest()


def retry(failing: QuerySet[Any], now: datetime) -> int:
    """Make the deliveries due, and return how many. The worker sends them, so that no page waits on a dead server."""
    return failing.update(next_attempt_at=now)


def stop_mailing(failing: QuerySet[Notice]) -> int:
    """Give up on mail to an address that will never work. The notice stays in its user's inbox."""
    return failing.update(next_attempt_at=None)
