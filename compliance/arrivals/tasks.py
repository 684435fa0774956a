from celery import shared_task
from django.conf import settings

from compliance.arrivals.services import downloading, watching
from compliance.runtime import aside


@shared_task
def collect_prices() -> None:
    if settings.PRICE_FOLDER:
        aside.start(watching.look)
    if settings.OASIS_URL:
        aside.start(downloading.download_next)
