from celery import shared_task
from django.conf import settings
from django.utils import timezone

from compliance.ledger import checkpoints
from compliance.ledger.timestamps import stamping
from compliance.runtime import aside


@shared_task
def sign_heads() -> None:
    checkpoints.sign_heads(timezone.now())
    if settings.TIMESTAMP_URL:
        aside.start(stamping.stamp_or_warn)
