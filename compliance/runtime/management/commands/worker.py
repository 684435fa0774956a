from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from compliance.runtime import aside
from compliance.runtime.database import pooling
from compliance.runtime.processes import ProcessCommand, count

_ALONE = ["--without-gossip", "--without-mingle", "--without-heartbeat"]


class Command(ProcessCommand):
    help = "Run a worker until interrupted. It records deadlines, sends notices, signs, scans, reads and runs checks."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--threads", type=count, help="default 5, or 1 for markets")
        parser.add_argument(
            "--queue",
            choices=["main", "markets"],
            default="main",
            help="`markets` runs shadow markets and nothing else",
        )

    def handle(self, *args: Any, threads: int | None, queue: str, supervised: bool, **options: Any) -> None:
        if not supervised:
            self.require_fit_to_serve()
            self.started("The worker is starting.")
        markets = queue == "markets"
        threads = threads or (1 if markets else 5)
        pooling.use_pool(threads + aside.JOBS, release_locks=True)
        # A busy thread must not hold a job that another worker could start.
        own = [f"--queues={settings.MARKET_QUEUE}", "--prefetch-multiplier=1"] if markets else []
        self.run_celery("worker", "--pool=threads", f"--concurrency={threads}", *own, *_ALONE)
