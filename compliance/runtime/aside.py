"""Runs a job beside the worker's threads, so that one that waits on a disk or a network never delays a deadline."""

import logging
import threading
from collections.abc import Callable

from django.db import connections

logger = logging.getLogger(__name__)
# How many different jobs run aside. The worker's pool has a further connection for each.
JOBS = 6
_threads: dict[Callable[[], object], threading.Thread] = {}
_starting = threading.Lock()


def start(job: Callable[[], object]) -> threading.Thread:
    """Start the job in a thread of its own, unless it is still running, and return that thread at once.

    The thread ends with the process, so the job must be safe to cut short.
    """
    with _starting:
        if job not in _threads or not _threads[job].is_alive():
            _threads[job] = threading.Thread(target=_run, args=[job], name=job.__name__, daemon=True)
            _threads[job].start()
        return _threads[job]


def _run(job: Callable[[], object]) -> None:
    try:
        job()
    except Exception:  # the next tick tries again
        logger.exception("The job %s failed", job.__name__)
    finally:
        connections.close_all()
