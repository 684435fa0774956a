from celery import shared_task
from django.utils import timezone

from audits.correspondence.webhooks import sending


@shared_task
def send_webhooks() -> None:
    sending.deliver_due(timezone.now())
