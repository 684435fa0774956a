"""The time and memory of `verify`: whole on one core and on two, and for one day's records.

Each job runs in a new process. Its time begins once Django has loaded, since that would flatter every growth.
"""

import gc
import json
import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from typing import TYPE_CHECKING, Any

import django
import psutil
from django.db import connection

from benchmarks.timing import Ratio, cpu_clock, peak_megabytes, require_same

if TYPE_CHECKING:
    from benchmarks.databases import Database

_GROWING = ("cases", "events replayed", "automated requests replayed")
_CPU = "s of CPU"
_ROUNDS = 5


def measure(usual: "Database", large: "Database", played_until: datetime) -> dict[str, Ratio]:
    """It adds a day's work to both."""
    from benchmarks import failures_growth

    sizes = {"usual": usual, "large": large}
    for database in sizes.values():
        print(f"Sealing {database.coordinators:,} coordinators", flush=True)
        seal(database)
    one, two, big = _whole(usual, 1), _whole(usual, 2), _whole(large, 2)
    require_same("what one core and two checked", one["checked"], two["checked"])
    for name in _GROWING:
        require_same(name, two["checked"][name] * large.coordinators, big["checked"][name] * usual.coordinators)
    growth, speedup = _parts({"usual": two, "large": big}), _parts({"one core": one, "two cores": two})
    return {
        "replay_growth": Ratio(growth[f"large, {_CPU}"] / growth[f"usual, {_CPU}"], growth),
        "verify_two_core_speedup": Ratio(speedup["one core, s"] / speedup["two cores, s"], speedup),
        "verify_since_growth": _since_growth(sizes, max(usual.coordinators // 10, 1), played_until),
        "replay_failures_growth": failures_growth.measure(),
    }


def seal(database: "Database") -> None:
    _run(database, "seal", database.coordinators)


def verify(database: "Database", cores: int = 2, *since: int) -> Any:
    found = json.loads(_run(database, "verify", cores, *since))
    require_same("differences that `verify` found", found["problems"], [])
    return found


def _whole(database: "Database", cores: int) -> Any:
    print(f"Verifying {database.coordinators:,} coordinators; cores: {cores}", flush=True)
    with _confined(cores):
        return verify(database, cores)


def _since_growth(sizes: dict[str, "Database"], audits: int, played_until: datetime) -> Ratio:
    before = {size: int(_run(each, "work", audits, played_until.isoformat())) for size, each in sizes.items()}
    rounds = [{size: verify(each, 1, before[size]) for size, each in sizes.items()} for _ in range(_ROUNDS)]
    checked = rounds[0]["usual"]["checked"]
    require_same("what a day added", checked, rounds[0]["large"]["checked"])
    require_same(
        "the day's work", (checked["automated requests replayed"], checked["cases"]), (10 * audits, 2 * audits)
    )
    figures = [_parts(each) for each in rounds]
    parts = {name: statistics.median(each[name] for each in figures) for name in figures[0]}
    return Ratio(parts[f"large, {_CPU}"] / parts[f"usual, {_CPU}"], parts | {"links": checked["links"]})


def _parts(found: dict[str, Any]) -> dict[str, float]:
    return {f"{side}, {name}": figure for side, each in found.items() for name, figure in each["figures"].items()}


@contextmanager
def _confined(cores: int) -> Iterator[None]:
    """Keep each process and database session that starts in the block to the same cores. macOS cannot."""
    with ExitStack() as stack:
        if hasattr(os, "sched_setaffinity"):
            chosen = sorted(os.sched_getaffinity(0))[:cores]
            for pid in (os.getpid(), _database_server().pid):
                stack.callback(os.sched_setaffinity, pid, os.sched_getaffinity(pid))
                os.sched_setaffinity(pid, chosen)
        yield


def _database_server() -> Any:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_backend_pid()")
        return psutil.Process(cursor.fetchone()[0]).parent()


def _run(database: "Database", *arguments: object) -> bytes:
    command = [sys.executable, "-m", "benchmarks.replay", *map(str, arguments)]
    return subprocess.check_output(command, env=database.environment)  # noqa: S603


def _timed(cores: int, since: int | None) -> dict[str, Any]:
    """The CPU time is that of this process, its helpers and all their database sessions."""
    from compliance.ledger import verification

    own, server = cpu_clock(), _database_server()

    def cpu() -> float:  # a process that has ended is counted among its parent's children
        return own() + sum(os.times()[2:4]) + (sum(server.cpu_times()[2:4]) if cores > 1 else 0)

    before, started = cpu(), time.perf_counter()
    report = verification.verify(since=since, processes=cores if cores > 1 else 0)
    seconds = time.perf_counter() - started
    time.sleep(0.5 if cores > 1 else 0)  # for the helpers' sessions to end
    helper = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024 ** (1 if sys.platform == "linux" else 2)
    figures = {_CPU: cpu() - before, "s": seconds, "peak MB of a process": max(peak_megabytes(), helper)}
    return {"figures": figures, "checked": report.checked, "problems": report.problems}


def _main(job: str, count: str, last: str = "") -> None:
    gc.set_threshold(50_000)  # as the command does
    django.setup()
    if job == "verify":
        print(json.dumps(_timed(int(count), int(last) if last else None)))
        return
    from benchmarks import databases, history, multiplying

    if job == "seal":
        multiplying.seal(int(count))
        databases.execute("VACUUM ANALYZE ledger_link, ledger_head, ledger_checkpoint")
    else:
        print(history.play_next_day(datetime.fromisoformat(last), int(count)))


if __name__ == "__main__":
    _main(*sys.argv[1:])
