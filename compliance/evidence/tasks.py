from celery import shared_task
from django.utils import timezone

from compliance.evidence.services import scanning, staging


@shared_task
def clear_staged() -> None:
    staging.clear_expired(timezone.now())


@shared_task
def scan_files() -> None:
    scanning.scan_due(timezone.now())
