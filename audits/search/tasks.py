from celery import shared_task
from django.conf import settings

from audits.search import services


@shared_task
def index() -> None:
    services.catch_up(seconds=min(settings.SWEEP_SECONDS, 10) / 2)  # the worker has deadlines and mail to see to


@shared_task
def look_again() -> None:
    services.start_over()
