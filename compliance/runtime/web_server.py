"""Gunicorn, inside the `web` command."""

import gc
import os
import socket
import sys
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from compliance.runtime.turns import taking_turns

LOOPBACK = "127.0.0.1"
# Threads that only wait for a turn, and start when needed. Any more requests wait in gunicorn's queue, in one line.
_WAITING = 256


def listen(host: str, port: int) -> socket.socket:
    """Open a listening socket, or raise a CommandError that says why it cannot be opened."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on port {port} of {host}: {error}. Choose another with --port.") from error


class _SharedLog(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        """Its messages go where all others do, in the same format."""
        self.error_log.propagate = True


class WebServer(BaseApplication):  # type: ignore[misc]
    def __init__(self, listener: int, *, processes: int, threads: int, grace: int) -> None:
        self._at_once = threads
        self._options = {
            "bind": f"fd://{listener}",
            "workers": processes,
            "worker_class": "gthread",
            "threads": threads + _WAITING,
            "graceful_timeout": grace,
            "keepalive": settings.KEEP_ALIVE_SECONDS,
            "preload_app": True,
            "control_socket_disable": True,
            "logger_class": _SharedLog,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from compliance.wsgi import application

        # Done before the fork, this is done once, and the first requests do not wait for it.
        get_resolver().url_patterns  # noqa: B018
        gc.freeze()  # or every full collection would walk all the modules
        return taking_turns(application, self._at_once)

    def run(self) -> None:
        parent = os.getpid()
        try:
            super().run()
        except SystemExit as end:
            if os.getpid() == parent:
                raise
            # A forked process must not unwind through its parent's `with` blocks, and clear away what others use.
            sys.stderr.flush()
            os._exit(end.code if isinstance(end.code, int) else 0)
