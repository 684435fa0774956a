"""Runs the solver in a process of its own, with bounded memory, which can be ended at any moment.

HiGHS cannot be interrupted, and can overrun its own time limit. The files have no names, so a killed worker leaves no
bids behind on the disk.
"""

import json
import logging
import os
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO, Any

from django.conf import settings

from compliance import sandbox
from compliance.evidence.storage.errors import store_error
from compliance.rulebook.models import PublishedVersion
from rules.errors import InputError
from rules.library import Library

logger = logging.getLogger(__name__)
PROGRAM = "audits.shadow_markets.solver"
_POLL_SECONDS = 0.5
_TAIL = 4096
# Each further thread reserves address space, which counts against the limit.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}


class Abandoned(Exception):
    """The caller no longer wants the answer."""


class OutOfTime(InputError):
    """The time limit passed before there was an answer."""


def job_of(terms: dict[str, Any], packs: Library) -> bytes:
    """Return a job on these terms, with the text of each pack that staff have amended."""
    amended = set(PublishedVersion.objects.values_list("pack", flat=True))
    texts = {name: [pack.source.text for pack in packs.versions(name)] for name in amended}
    return json.dumps(terms | {"amended": texts}).encode()


def solve(job: bytes, answer: IO[bytes], seconds: float, carry_on: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
    """Have the solver write its answer to a job, and return its last report.

    `carry_on` is given the latest progress twice a second. If it says no, the solver is ended and Abandoned raised.
    An InputError says why there is no answer.
    """
    with TemporaryFile() as question, TemporaryFile() as reports, TemporaryFile() as errors:
        question.write(job)
        question.seek(0)
        files = [each.fileno() for each in (question, answer, reports)]
        memory, cpu_seconds = settings.MARKET_MEMORY_MB * 2**20, seconds * (os.cpu_count() or 1)
        command, environment = sandbox.confined(PROGRAM, [*map(str, files)], memory, cpu_seconds)
        with subprocess.Popen(  # noqa: S603 - the command is our own
            command,
            stdin=subprocess.PIPE,  # it ends itself when this closes, as it does when the worker is killed
            stdout=subprocess.DEVNULL,
            stderr=errors,
            pass_fds=files,
            env=environment | _FRUGAL,
            start_new_session=True,  # Ctrl-C is for the worker, which then gives the run back
        ) as process:
            try:
                _watch(process, seconds, lambda: carry_on(_last_report(reports)))
            finally:
                process.kill()
        try:
            sandbox.raise_if_disk_was_full(process.returncode)
        except OSError as error:
            raise store_error(error) from error
        report = _last_report(reports)
        if "problem" in report:
            raise (OutOfTime if report.get("out_of_time") else InputError)(report["problem"])
        if process.returncode or "summary" not in report:
            logger.error("The solver ended with status %s: %s", process.returncode, _tail(errors))
            raise InputError(
                f"The solver ended without an answer. It may have needed more than its {settings.MARKET_MEMORY_MB:,} "
                "MB of memory. Clear a smaller day, or ask the operator to read the log."
            )
        return report


def _watch(process: "subprocess.Popen[bytes]", seconds: float, carry_on: Callable[[], bool]) -> None:
    deadline = time.monotonic() + seconds
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
            return
        if not carry_on():
            raise Abandoned
        if time.monotonic() > deadline:
            raise OutOfTime("The solver overran its time limit, and was ended. Allow more time, or a wider gap.")


def _last_report(reports: IO[bytes]) -> dict[str, Any]:
    """The solver appends a line of JSON for each. The last may be half written."""
    *lines, _ = os.pread(reports.fileno(), os.fstat(reports.fileno()).st_size, 0).rsplit(b"\n", 2)
    return json.loads(lines[-1]) if lines else {}


def _tail(file: IO[bytes]) -> str:
    return os.pread(file.fileno(), _TAIL, max(os.fstat(file.fileno()).st_size - _TAIL, 0)).decode(errors="replace")
