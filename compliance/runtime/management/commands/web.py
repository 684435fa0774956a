import os
import tempfile
from argparse import SUPPRESS, ArgumentParser
from contextlib import ExitStack
from typing import Any

from django.conf import settings

from compliance.runtime.database import pooling
from compliance.runtime.processes import ProcessCommand, count
from compliance.runtime.web_server import LOOPBACK, WebServer, listen


class Command(ProcessCommand):
    help = "Run the web server until interrupted. It speaks plain HTTP, for a TLS proxy to stand in front of."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--host", default=LOOPBACK, help=f"the address to listen on; default {LOOPBACK}")
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 takes any free port")
        parser.add_argument("--processes", type=count, default=2, help="default 2")
        parser.add_argument("--threads", type=count, default=8, help="requests at work in each process; default 8")
        parser.add_argument("--listener", type=int, help=SUPPRESS)  # the socket that `serve` holds

    def handle(self, *args: Any, host: str, port: int, listener: int | None, threads: int, **options: Any) -> None:
        if not options["supervised"]:
            self.require_fit_to_serve()
        if listener is None:
            socket = listen(host, port)
            port = socket.getsockname()[1]
            self.offer_set_up(settings.BASE_URL if os.environ.get("CAISO_BASE_URL") else f"http://{LOOPBACK}:{port}")
            self.started(f"Listening on port {port} of {host}.")
            listener = socket.detach()
        pooling.use_pool(threads)
        with ExitStack() as stack:
            if settings.METRICS_TOKEN:  # each process counts in a file, and whichever is asked adds them up
                counts = stack.enter_context(tempfile.TemporaryDirectory(prefix="caiso-metrics-"))
                os.environ["PROMETHEUS_MULTIPROC_DIR"] = counts
            grace = 5 if options["supervised"] else 25
            WebServer(listener, processes=options["processes"], threads=threads, grace=grace).run()
