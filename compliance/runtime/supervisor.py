"""Keeps the service's processes running, and leaves none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Self

logger = logging.getLogger(__name__)

_GRACE_SECONDS = 10
_QUICK_FAILURES = 5
_SETTLED_SECONDS = 10
_PR_SET_PDEATHSIG = 1


class StartupError(Exception):
    """A process keeps ending as soon as it starts."""


class Child:
    def __init__(self, name: str, command: Sequence[str], pass_fds: Sequence[int] = ()) -> None:
        self.name = name
        self.command = command
        self.pass_fds = pass_fds
        self.quick_failures = 0
        self.start()

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(  # noqa: S603 - the commands are our own
            self.command,
            stdin=subprocess.DEVNULL,
            pass_fds=self.pass_fds,
            process_group=0,
            preexec_fn=_end_with_parent,
        )

    def restart_if_ended(self) -> None:
        if (status := self.process.poll()) is None:
            return
        self.kill_group()
        quick = status >= 0 and time.monotonic() - self.started < _SETTLED_SECONDS
        self.quick_failures = self.quick_failures + 1 if quick else 0
        if self.quick_failures >= _QUICK_FAILURES:
            raise StartupError(f"The {self.name} keeps stopping (status {status}). Its messages are above.")
        logger.warning("The %s ended with status %s. Starting it again.", self.name, status)
        self.start()

    def kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self.children: list[Child] = []
        self.stopping = False

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._stop)
        return self

    def __exit__(self, *raised: object) -> None:
        for child in self.children:
            child.process.terminate()
        deadline = time.monotonic() + _GRACE_SECONDS
        for child in self.children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(deadline - time.monotonic(), 0))
            child.kill_group()

    def start(self, name: str, module: Sequence[str], pass_fds: Sequence[int] = ()) -> None:
        # -P: a folder named `rules` in the working directory must not shadow ours.
        self.children.append(Child(name, [sys.executable, "-P", "-m", *module], pass_fds))

    def tick(self) -> bool:
        """Wait a moment and restart what has ended. False once asked to stop."""
        time.sleep(0.2)
        for child in self.children:
            if not self.stopping:
                child.restart_if_ended()
        return not self.stopping

    def _stop(self, *received: object) -> None:
        self.stopping = True


def _end_with_parent() -> None:
    """Covers a supervisor that is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
