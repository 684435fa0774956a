from celery import shared_task

from audits.opportunity_costs.services import calculating
from compliance.runtime import aside


@shared_task
def plan_month() -> None:
    calculating.plan_month()


@shared_task
def calculate() -> None:
    aside.start(calculating.calculate_queued)
