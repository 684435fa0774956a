import fcntl
import http.client
import json
import os
import socket
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http import HTTPStatus
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connections

from compliance.runtime import processes
from compliance.runtime.database import embedded
from compliance.runtime.supervisor import StartupError, Supervisor
from compliance.runtime.web_server import LOOPBACK, listen


class Command(processes.ServiceCommand):
    help = "Migrate, then run `web`, a `worker` for each queue and `scheduler` on loopback until interrupted."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 takes any free port")
        parser.add_argument("--demo", action="store_true", help="fill an empty data folder with fictional cases")

    def handle(self, *args: Any, port: int, demo: bool, **options: Any) -> None:
        with _sole_server(settings.DATA_DIR), listen(LOOPBACK, port) as listener:
            port = listener.getsockname()[1]
            settings.BASE_URL = os.environ.setdefault("CAISO_BASE_URL", f"http://{LOOPBACK}:{port}").rstrip("/")
            if not settings.PRODUCTION:
                self.migrate()
            self.require_fit_to_serve()
            if demo:
                call_command("make_demo")
            connections.close_all()
            try:
                with Supervisor() as supervisor:
                    _start(supervisor, listener)
                    while supervisor.tick() and not _is_ready(port):
                        pass
                    if not supervisor.stopping:
                        self._announce(demo=demo)
                    while supervisor.tick():
                        embedded.restart_if_ended()
            except StartupError as error:
                raise CommandError(str(error)) from error

    def _announce(self, *, demo: bool) -> None:
        accounts = settings.DATA_DIR / "demo-accounts.json"
        if demo and accounts.exists():
            rows = [
                (account["role"], account["coordinator"], account["username"], account["password"])
                for account in json.loads(accounts.read_text())
            ]
            self.print_table("Demo sign-ins", ("Role", "Coordinator", "Username", "Password"), rows)
            self.stdout.write(f"API tokens are in {accounts}")
        self.stdout.write(f"Data is kept in {settings.DATA_DIR}")
        self.offer_set_up(settings.BASE_URL)
        connections.close_all()
        self.stdout.write(f"Ready at {settings.BASE_URL}/ (Ctrl-C stops it)")
        self.stdout.flush()


def _start(supervisor: Supervisor, listener: socket.socket) -> None:
    supervisor.start("web server", processes.web_server(listener.fileno()), [listener.fileno()])
    supervisor.start("worker", processes.WORKER)
    supervisor.start("market worker", processes.MARKET_WORKER)
    supervisor.start("scheduler", processes.SCHEDULER)


@contextmanager
def _sole_server(folder: Path) -> Iterator[None]:
    with (folder / "serve.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise CommandError(f"Another `serve` is already using {folder}.") from error
        yield


def _is_ready(port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(LOOPBACK, port, timeout=2)) as connection:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == HTTPStatus.OK
    except (OSError, http.client.HTTPException):
        return False
