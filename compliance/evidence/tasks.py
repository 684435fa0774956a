from celery import shared_task
from django.utils import timezone

from compliance.evidence import staging


@shared_task
def clear_staged() -> None:
    staging.clear_expired(timezone.now())
