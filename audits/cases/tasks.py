from celery import shared_task

from audits.cases.services import sweep as deadlines


@shared_task
def sweep() -> None:
    deadlines.sweep()
