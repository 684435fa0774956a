from typing import Any

from compliance.runtime.processes import ProcessCommand


class Command(ProcessCommand):
    help = "Run the scheduler until interrupted. It tells the workers, through the broker, when to look for work."

    def handle(self, *args: Any, supervised: bool, **options: Any) -> None:
        if not supervised:
            self.started("The scheduler is starting.")
        # No schedule file: every task is safe to repeat, so there is nothing worth remembering or corrupting.
        self.run_celery("beat", "--scheduler=celery.beat:Scheduler")
