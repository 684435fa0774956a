from collections.abc import Iterable
from datetime import datetime

from django.db.models import QuerySet

from compliance.accounts.models import User
from compliance.notices import mail, outbox
from compliance.notices.models import Notice


def notify(
    users: Iterable[User],
    addresses: Iterable[str],
    *,
    subject: str,
    body: str,
    path: str,
    now: datetime,
    mail_body: str = "",
) -> None:
    """Queue one notice for each user, and one for each further address. Give `mail_body` if `body` is confidential."""
    recipients: list[tuple[User | None, str]] = [(user, user.email) for user in dict.fromkeys(users)]
    taken = {"", *(address.lower() for _, address in recipients)}
    further = {address.lower(): address for address in addresses}
    recipients += [(None, address) for key, address in further.items() if key not in taken]
    Notice.objects.bulk_create(
        Notice(
            user=user,
            address=address,
            subject=" ".join(subject.split())[:300],
            body=body,
            mail_body=mail_body,
            path=path,
            created_at=now,
            next_attempt_at=now if address else None,
        )
        for user, address in recipients
    )


def deliver_due(now: datetime) -> int:
    """Mail what is waiting, and return how many were tried. Safe to run in several workers at once."""
    return outbox.drain(Notice.objects.all(), _send, now)


def _send(notice: Notice) -> None:
    mail.send(notice)
    if notice.user_id is None:  # no inbox shows it, and an invitation's link is a secret
        Notice.objects.filter(pk=notice.pk).update(path="")


def mark(notices: QuerySet[Notice], *, read: bool, now: datetime) -> int:
    """Mark them read or unread, and return how many that changed."""
    return notices.filter(read_at__isnull=read).update(read_at=now if read else None)
