from celery import shared_task

from audits.amendments.services import impact


@shared_task
def report_impact() -> None:
    impact.advance_all()
