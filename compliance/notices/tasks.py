from celery import shared_task
from django.utils import timezone

from compliance.notices import services


@shared_task
def deliver() -> None:
    services.deliver_due(timezone.now())
