from celery import shared_task

from audits.monitoring import services
from compliance.runtime import aside


@shared_task
def verify_record() -> None:
    aside.start(services.verify_if_due)
