from collections.abc import Collection, Iterable
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from compliance.accounts.models import User
from compliance.notices import digests, mail, outbox
from compliance.notices.models import Digest, Notice


def notify(
    users: Iterable[User],
    addresses: Iterable[str],
    *,
    subject: str,
    body: str,
    path: str,
    now: datetime,
    mail_body: str = "",
    can_wait: Collection[User] = (),
) -> None:
    """Queue one notice for each user, and one for each further address. Give `mail_body` if `body` is confidential.

    `can_wait` are the users for whom it is not urgent. The mail to any of them who takes the digest is held for it.
    """
    recipients: list[tuple[User | None, str]] = [(user, user.email) for user in dict.fromkeys(users)]
    taken = {"", *(address.lower() for _, address in recipients)}
    further = {address.lower(): address for address in addresses}
    recipients += [(None, address) for key, address in further.items() if key not in taken]
    daily = set(Digest.objects.filter(user__in=can_wait, daily=True).values_list("user", flat=True))
    # A user's own address may also be the one for formal notices, which never wait.
    held = {user for user in can_wait if user.pk in daily and user.email and user.email.lower() not in further}
    Notice.objects.bulk_create(
        Notice(
            user=user,
            address=address,
            subject=" ".join(subject.split())[:300],
            body=body,
            mail_body=mail_body,
            path=path,
            created_at=now,
            next_attempt_at=now if address and user not in held else None,
            held=user in held,
        )
        for user, address in recipients
    )


def deliver_due(now: datetime) -> int:
    """Mail what is waiting, and return how many were tried. Safe to run in several workers at once."""
    digests.queue_due(now)
    return outbox.drain(Notice.objects.all(), _send, now)


def _send(notice: Notice) -> None:
    mail.send(notice)
    if notice.user_id is None:  # no inbox shows it, and an invitation's link is a secret
        Notice.objects.filter(pk=notice.pk).update(path="")


def mark(notices: QuerySet[Notice], *, read: bool, now: datetime) -> int:
    """Mark them read or unread, and return how many that changed."""
    return notices.filter(read_at__isnull=read).update(read_at=now if read else None)


@transaction.atomic
def choose_digest(user: User, *, daily: bool, now: datetime) -> None:
    """Start or stop the user's daily digest. Stopping it mails at once whatever was held."""
    Digest.objects.update_or_create(user=user, defaults={"daily": daily})
    if not daily:
        Notice.objects.filter(user=user, held=True).update(held=False, next_attempt_at=now)
