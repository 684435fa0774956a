from argparse import ArgumentParser
from typing import Any

from compliance.runtime import aside
from compliance.runtime.database import pooling
from compliance.runtime.processes import ProcessCommand, count

_ALONE = ["--without-gossip", "--without-mingle", "--without-heartbeat"]


class Command(ProcessCommand):
    help = "Run a worker until interrupted. It records deadlines, sends notices, signs, scans, reads and runs checks."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--threads", type=count, default=5, help="default 5")

    def handle(self, *args: Any, threads: int, supervised: bool, **options: Any) -> None:
        if not supervised:
            self.require_fit_to_serve()
            self.started("The worker is starting.")
        pooling.use_pool(threads + aside.JOBS, release_locks=True)
        self.run_celery("worker", "--pool=threads", f"--concurrency={threads}", *_ALONE)
