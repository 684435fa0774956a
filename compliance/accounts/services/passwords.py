"""Links at which a person chooses a new password."""

from datetime import datetime

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from compliance.accounts.models import User
from compliance.notices.services import notify

LINK_LIFE = f"{settings.PASSWORD_RESET_TIMEOUT // 60} minutes"


def link_for(user: User) -> str:
    """Return the path of a link that works once."""
    link = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return reverse("new-password", args=link)


def mail_link(user: User, *, asker: str = "Someone", now: datetime) -> None:
    """Mail a link to the user's address. No inbox shows it."""
    notify(
        [],
        [user.email],
        subject="Reset your password",
        body=f"{asker} asked to reset the password of {user.username}. The link works once, for {LINK_LIFE}. "
        "If you did not expect this, ignore it.",
        path=link_for(user),
        now=now,
    )
