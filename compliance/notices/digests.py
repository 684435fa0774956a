"""Gathers the notices that were held for a user into one mail a day."""

from collections.abc import Sequence
from datetime import datetime, time

from django.conf import settings
from django.db import transaction
from django.urls import reverse

from compliance.notices.models import Digest, Notice
from rules import words
from rules.dates import pacific

SENT_AT = time(7)
_MOST_TOLD = 100


def queue_due(now: datetime) -> None:
    """Put each digest that is due in the outbox. Safe to repeat, and to run in several workers at once."""
    today = pacific.day_of(now)
    if now < (hour := pacific.at_time(today, SENT_AT)):
        return
    waiting = Notice.objects.filter(held=True, created_at__lt=hour)
    due = Digest.objects.filter(user__in=waiting.values("user")).exclude(last_day__gte=today)
    for pk in due.values_list("pk", flat=True):
        # The mail, the release of its notices and the day are stored together or not at all.
        with transaction.atomic():
            if (digest := due.filter(pk=pk).select_for_update(skip_locked=True).first()) is None:
                continue
            user, notices = digest.user, list(Notice.objects.filter(held=True, user=pk).order_by("pk"))
            Notice.objects.filter(pk__in=[notice.pk for notice in notices]).update(held=False)
            Digest.objects.filter(pk=pk).update(last_day=today)
            if notices and user.is_active and user.email:
                Notice.objects.create(
                    address=user.email,
                    subject=f"Your digest for {words.day(today)}: {len(notices):,} notice{'s' * (len(notices) != 1)}",
                    body=_text(notices),
                    path=reverse("inbox"),
                    created_at=now,
                    next_attempt_at=now,
                )


def _text(notices: Sequence[Notice]) -> str:
    parts = [
        f"{notice.subject}\n{words.instant(notice.created_at)}\n\n"
        f"{notice.mail_body or notice.body}\n\n{settings.BASE_URL}{notice.path}"
        for notice in notices[:_MOST_TOLD]
    ]
    more = f"Your inbox has these and {len(notices) - _MOST_TOLD:,} more." if notices[_MOST_TOLD:] else "Your inbox:"
    opening = "These notices were not urgent. Each is as it stood when it was written."
    return "\n\n----\n\n".join([opening, *parts, more])
