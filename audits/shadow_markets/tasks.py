from celery import shared_task, signals

from audits.shadow_markets.services import working


@shared_task
def call_workers() -> None:
    """Runs on the main queue, so that ticks do not pile up where no worker serves the markets' queue."""
    for pk in working.due():
        solve.apply_async((pk,), expires=working.CALL_AGAIN.total_seconds())


@shared_task
def solve(pk: int) -> None:
    working.work_from(pk)


@signals.worker_shutting_down.connect
def _give_way(**options: object) -> None:
    working.closing.set()
