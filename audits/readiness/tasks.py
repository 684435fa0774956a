from celery import shared_task

from audits.readiness import services
from compliance.runtime import aside


@shared_task
def check_prices() -> None:
    aside.start(services.report_stale_prices)
