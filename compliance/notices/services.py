import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from email.utils import parseaddr

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction

from compliance.accounts.models import User
from compliance.notices.models import Notice

logger = logging.getLogger(__name__)

_FIRST_RETRY = timedelta(seconds=30)
_MOST_DOUBLINGS = 7


def notify(
    users: Iterable[User], addresses: Iterable[str], *, subject: str, body: str, path: str, now: datetime
) -> None:
    """One notice for each user, and one for each further address."""
    recipients: list[tuple[User | None, str]] = [(user, user.email) for user in dict.fromkeys(users)]
    taken = {address.lower() for _, address in recipients}
    recipients += [(None, address) for address in dict.fromkeys(addresses) if address.lower() not in taken]
    Notice.objects.bulk_create(
        Notice(
            user=user,
            address=address,
            subject=" ".join(subject.split())[:300],
            body=body,
            path=path,
            created_at=now,
            next_attempt_at=now if address else None,
        )
        for user, address in recipients
    )


def deliver_due(now: datetime) -> int:
    """Mail what is waiting, and return how many were tried. Safe to run in several workers at once."""
    waiting = Notice.objects.filter(next_attempt_at__lte=now).order_by("next_attempt_at", "id")
    tried = 0
    while True:
        with transaction.atomic():
            if (notice := waiting.select_for_update(skip_locked=True).first()) is None:
                return tried
            _attempt(notice, now)
        tried += 1


def _attempt(notice: Notice, now: datetime) -> None:
    try:
        _message(notice).send()
    except (OSError, ValueError) as error:  # SMTP errors are OSErrors; a bad address is a ValueError
        logger.warning("Could not mail notice %s: %s", notice.pk, error)
        notice.last_error = str(error) or type(error).__name__
        notice.next_attempt_at = now + _FIRST_RETRY * 2 ** min(notice.attempts, _MOST_DOUBLINGS)
    else:
        notice.sent_at, notice.next_attempt_at, notice.last_error = now, None, ""
    notice.attempts += 1
    notice.save(update_fields=["attempts", "last_error", "next_attempt_at", "sent_at"])


def _message(notice: Notice) -> EmailMessage:
    # A crash between sending and committing repeats the mail. A fixed Message-ID lets the reader drop the copy.
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMessage(
        notice.subject,
        f"{notice.body}\n\n{settings.BASE_URL}{notice.path}\n",
        to=[notice.address],
        headers={"Message-ID": f"<{notice.message_id}@{domain}>", "Auto-Submitted": "auto-generated"},
    )
