"""One read-only view of the database, and further processes that share it.

A new process imports this module before Django is set up, so it must import no model.
"""

import atexit
import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import django
from django.conf import settings
from django.db import connection, transaction

if TYPE_CHECKING:
    from concurrent.futures import Future

T = TypeVar("T")
Submit = Callable[[Callable[[], T]], "Future[T]"]


def cores_available() -> int:
    """Return how many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def reading(snapshot: str = "") -> Iterator[None]:
    """Run the block on one snapshot: a new one, or one that another connection has exported.

    Inside a transaction, the block sees what that transaction sees.
    """
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                if snapshot:
                    cursor.execute(f"SET TRANSACTION SNAPSHOT '{snapshot}'")
                cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
                cursor.execute("SET LOCAL max_parallel_workers_per_gather = 0")  # the caller chooses the cores
        yield


@contextmanager
def helpers(count: int, *, niceness: int = 0) -> Iterator[Submit[Any]]:
    """Yield a function that has a job run by one of `count` new processes, on the snapshot that `reading` took.

    If one of them dies, each unfinished job raises BrokenExecutor.
    """
    import multiprocessing  # slow to import, and every command loads this module
    from concurrent.futures import ProcessPoolExecutor

    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_export_snapshot()")
        snapshot = cursor.fetchone()[0]
    options = {name: value for name, value in connection.settings_dict["OPTIONS"].items() if name != "pool"}
    ours = {"DATABASES": {"default": connection.settings_dict | {"OPTIONS": options}}, "STORAGES": settings.STORAGES}
    # Not forked: the caller may have threads, and has a connection.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start, (ours, niceness))
    try:
        yield lambda job: pool.submit(_run, snapshot, job)
    finally:
        pool.shutdown(cancel_futures=True)


def _start(overrides: dict[str, Any], niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its helpers
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.nice(niceness)
    gc.set_threshold(50_000)
    for name, value in overrides.items():
        setattr(settings, name, value)
    django.setup()
    gc.freeze()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(snapshot: str, job: Callable[[], T]) -> T:
    if not connection.in_atomic_block:
        joined = ExitStack()  # the transaction lasts as long as the process
        joined.enter_context(reading(snapshot))
        atexit.register(joined.close)
    return job()
