from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Q, QuerySet

from audits.cases.selectors.lookups import cases_for
from audits.correspondence.models import Delivery, Letter, Webhook
from audits.correspondence.webhooks.services import require_administrator
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.models import Notice
from compliance.notices.outbox import failing


@dataclass(frozen=True)
class Failure:
    """All that staff may know of a mail or a webhook message that has not gone: no body, link or webhook address."""

    id: int
    to: str
    about: str
    created_at: datetime
    attempts: int
    last_error: str
    next_attempt_at: datetime | None


def letters_for(user: User, now: datetime) -> QuerySet[Letter]:
    """Return the letters in the cases that the user may see. Those of internal events are for audit staff alone."""
    letters = Letter.objects.filter(case__in=cases_for(user, now).values("pk")).select_related("case", "event")
    return letters if user.is_audit_staff else letters.filter(event__internal=False)


def webhooks_for(user: User) -> QuerySet[Webhook]:
    """Return every webhook, removed ones too, or refuse a user who is not an administrator."""
    require_administrator(user)
    return Webhook.objects.all()


def with_counts(webhooks: QuerySet[Webhook]) -> QuerySet[Webhook]:
    """Add to each webhook how many of its messages are `waiting`, and how many of those are `failing`."""
    waiting = Q(deliveries__next_attempt_at__isnull=False)
    return webhooks.annotate(
        waiting=Count("deliveries", filter=waiting),
        failing=Count("deliveries", filter=waiting & Q(deliveries__last_error__gt="")),
    )


def log_of(webhook: Webhook) -> QuerySet[Delivery]:
    """Return the webhook's deliveries, latest first, with each one's attempts."""
    return webhook.deliveries.select_related("message").prefetch_related("log")


def failing_deliveries() -> int:
    """Count the mails and webhook messages that failed when last tried, and will be tried again."""
    return failing(Notice.objects.all()).count() + failing(live_deliveries()).count()


def failing_mail(user: User) -> QuerySet[Notice]:
    """Return the mails that failed and will be tried again. Only audit staff and administrators may ask."""
    _require_staff(user)
    return failing(Notice.objects.all())


def failing_webhooks(user: User) -> QuerySet[Delivery]:
    """Return the webhook messages that failed and will be tried again. The same users may ask as for mail."""
    _require_staff(user)
    return failing(live_deliveries()).select_related("webhook", "message__case")


def failure_of(item: Notice | Delivery, user: User) -> Failure:
    """Describe a failed delivery. An administrator sees no case, and so is not told which one it is about."""
    if isinstance(item, Notice):
        to, about, created_at = item.address, item.subject if user.is_audit_staff else "A notice", item.created_at
    else:
        message = item.message
        about = f"{message.case}: {message}" if message.case and user.is_audit_staff else str(message)
        to, created_at = item.webhook.name, message.created_at
    return Failure(item.pk, to, about, created_at, item.attempts, item.last_error, item.next_attempt_at)


def live_deliveries() -> QuerySet[Delivery]:
    """Return the deliveries of the webhooks that are neither paused nor removed."""
    return Delivery.objects.filter(webhook__paused=False, webhook__removed_at=None)


def _require_staff(user: User) -> None:
    require_role(user, *AUDIT_STAFF, Role.ADMINISTRATOR, to="see failed deliveries")
