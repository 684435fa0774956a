from celery import shared_task
from django.utils import timezone

from compliance.ledger import checkpoints


@shared_task
def sign_heads() -> None:
    checkpoints.sign_heads(timezone.now())
