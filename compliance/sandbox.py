"""Runs a reader on an untrusted file, in a process with bounded time and memory and none of our settings.

The process starts in this module, which sets its limits before the reader is imported.
"""

import errno
import os
import resource
import runpy
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import IO

MEMORY_BYTES = 2 * 2**30
OUTPUT_BYTES = 2**30
_DISK_FULL = os.EX_IOERR


def run(module: str, arguments: Sequence[str], file: IO[bytes], output: IO[bytes], seconds: float) -> int | None:
    """Run `module` as a program, from `file` to `output`. Both must be on disk.

    Returns its exit status, or None if its time ran out. Raises OSError if the disk was full.
    """
    import subprocess  # the reader's process has no use for it

    command, environment = confined(module, arguments, MEMORY_BYTES, seconds)
    try:
        status = subprocess.run(  # noqa: S603
            command, stdin=file, stdout=output, stderr=subprocess.DEVNULL, timeout=seconds, env=environment
        ).returncode
    except subprocess.TimeoutExpired:
        return None
    raise_if_disk_was_full(status)
    return status


def raise_if_disk_was_full(status: int) -> None:
    """Raise OSError if a confined process ended for lack of room, which is no fault of its input."""
    if status == _DISK_FULL:
        raise OSError(errno.ENOSPC, "There is no room for temporary files")


def confined(
    module: str, arguments: Sequence[str], memory_bytes: int, cpu_seconds: float
) -> tuple[list[str], dict[str, str]]:
    """Return the command and the environment that run `module` within these limits."""
    command = [sys.executable, "-P", "-m", __name__, str(memory_bytes), str(int(cpu_seconds) + 1), module, *arguments]
    return command, {"PYTHONPATH": str(Path(__file__).parents[1])}


def _limit(kind: int, most: int) -> None:
    """The operator may have set a lower limit, which cannot be raised."""
    most = min(each for each in (most, *resource.getrlimit(kind)) if each != resource.RLIM_INFINITY)
    resource.setrlimit(kind, (most, most))


def _run_here(module: str) -> None:
    output = sys.stdout  # a reader may put another in its place
    try:
        runpy.run_module(module, run_name="__main__")
        output.flush()
    except OSError as error:
        from compliance.disk import is_full  # only now, so that a reader starts quickly

        too_long = error.errno == errno.EFBIG and resource.getrlimit(resource.RLIMIT_FSIZE)[0] == OUTPUT_BYTES
        if is_full(error) and not too_long:
            os._exit(_DISK_FULL)  # an ordinary exit would flush again, and change the status
        raise


if __name__ == "__main__":
    _, memory, cpu_seconds, *sys.argv = sys.argv
    if sys.platform == "linux":  # macOS does not enforce it
        _limit(resource.RLIMIT_AS, int(memory))
    _limit(resource.RLIMIT_CPU, int(cpu_seconds))  # so that it ends even if its parent is killed
    _limit(resource.RLIMIT_FSIZE, OUTPUT_BYTES)
    _limit(resource.RLIMIT_CORE, 0)
    _run_here(sys.argv[0])
