from celery import shared_task

from audits.market_checks.services import running


@shared_task
def run_checks() -> None:
    running.run_waiting()
