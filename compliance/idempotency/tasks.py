from celery import shared_task
from django.utils import timezone

from compliance.idempotency import services


@shared_task
def forget_expired() -> None:
    services.forget_expired(timezone.now())
