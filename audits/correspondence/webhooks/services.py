from collections.abc import Iterable
from datetime import datetime
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction

from audits.correspondence.models import Delivery, Message, Webhook
from audits.correspondence.webhooks import addresses, signing
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import Topic, log


def require_administrator(user: User) -> None:
    """Refuse anyone but an administrator, who alone manages webhooks."""
    require_role(user, Role.ADMINISTRATOR, to="manage webhooks")


@transaction.atomic
def add(*, name: str, url: str, paused: bool = False, by: User, now: datetime) -> Webhook:
    """Check the address, and store a webhook with a new signing secret."""
    require_administrator(by)
    addresses.target_of(url, allow_private=settings.WEBHOOK_ALLOW_PRIVATE)
    webhook = Webhook.objects.create(
        name=name, url=url, paused=paused, secret=signing.new_secret(), created_at=now, created_by=by
    )
    log(Topic.ACCESS, f"Added the webhook {_described(webhook)}", by=by, now=now)
    return webhook


@transaction.atomic
def change(webhook: Webhook, *, name: str, url: str, paused: bool = False, by: User, now: datetime) -> None:
    """Rename, move, pause or resume a webhook. What is waiting is tried again at once, since this may mend it."""
    require_administrator(by)
    if url != webhook.url:
        addresses.target_of(url, allow_private=settings.WEBHOOK_ALLOW_PRIVATE)
    before = _described(webhook)
    webhook.name, webhook.url, webhook.paused = name, url, paused
    webhook.save(update_fields=["name", "url", "paused"])
    webhook.deliveries.filter(next_attempt_at__gt=now).update(next_attempt_at=now)
    log(Topic.ACCESS, f"Changed the webhook {before} to {_described(webhook)}", by=by, now=now)


@transaction.atomic
def replace_secret(webhook: Webhook, *, by: User) -> None:
    """Give the webhook a new signing secret, and log that."""
    require_administrator(by)
    webhook.secret = signing.new_secret()
    webhook.save(update_fields=["secret"])
    log(Topic.ACCESS, f"Replaced the secret of the webhook {_described(webhook)}", by=by)


@transaction.atomic
def remove(webhook: Webhook, *, by: User, now: datetime) -> None:
    """Remove a webhook, and drop what is waiting for it. Its log is kept."""
    require_administrator(by)
    Webhook.objects.filter(pk=webhook.pk, removed_at=None).update(removed_at=now, secret="")
    webhook.deliveries.exclude(next_attempt_at=None).update(next_attempt_at=None)
    log(Topic.ACCESS, f"Removed the webhook {_described(webhook)}", by=by, now=now)


@transaction.atomic
def send_test(webhook: Webhook, *, by: User, now: datetime) -> Delivery:
    """Queue a test message for this webhook alone."""
    require_administrator(by)
    return queue(Message.objects.create(type=Message.Type.TEST, created_at=now), [webhook])[0]


def queue(message: Message, webhooks: Iterable[Webhook]) -> list[Delivery]:
    """Make a delivery of the message to each webhook, due at once."""
    return Delivery.objects.bulk_create(
        Delivery(webhook=webhook, message=message, next_attempt_at=message.created_at) for webhook in webhooks
    )


def _described(webhook: Webhook) -> str:
    """Only the host of its address, since the rest may be a secret and the log is for good."""
    return f"“{webhook.name}” ({urlsplit(webhook.url).hostname}{', paused' if webhook.paused else ''})"
