"""Measuring things side by side."""

import gc
import resource
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import psutil
from django.db import connection


@dataclass(frozen=True)
class Ratio:
    """`parts` are the figures behind it, each named with its unit."""

    value: float
    parts: Mapping[str, float] = field(default_factory=dict)


def medians(
    runs: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Seconds for each. They take turns, so that a busy spell on the machine falls on all alike."""
    seconds: dict[str, list[float]] = {name: [] for name in runs}
    gc.collect()
    gc.freeze()  # or whichever run sets off a full collection would pay for all that was loaded
    for _ in range(rounds):
        for name, run in runs.items():
            started = clock()
            run()
            seconds[name].append(clock() - started)
    return {name: statistics.median(each) for name, each in seconds.items()}


def milliseconds(runs: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The `medians`, each named with its unit."""
    return {f"{name}, ms": 1000 * seconds for name, seconds in medians(runs, rounds).items()}


def cpu_clock() -> Callable[[], float]:
    """Seconds of CPU in this process and its database session. Other work on the machine changes them least."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_backend_pid()")
        server = psutil.Process(cursor.fetchone()[0])
    return lambda: time.process_time() + sum(server.cpu_times()[:2])


def peak_megabytes() -> float:
    """Of this process. On Linux, `ru_maxrss` would start from the size of its parent."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"The answers differ, so the times mean nothing. {what}: {ours!r:.300} and {theirs!r:.300}")
