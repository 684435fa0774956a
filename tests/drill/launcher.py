"""Loads the product once, and forks each process of the drill, so that a restart costs almost nothing.

It reads one JSON order a line, and answers each with a number. When its input ends, so does all that it started.
"""

import gc
import importlib
import json
import os
import runpy
import signal
import sys
import time
import traceback
from contextlib import suppress

import django
import time_machine
from django.urls import get_resolver

_SLOW_TO_IMPORT = [
    "audits.correspondence.letters",
    "celery.apps.beat",
    "celery.apps.worker",
    "celery.bin.celery",
    "compliance.celery",
    "gunicorn.app.wsgiapp",
    "kombu.transport.redis",
]


def main():
    django.setup()
    get_resolver().check()
    for name in _SLOW_TO_IMPORT:
        importlib.import_module(name)
    gc.freeze()
    running = set()
    try:
        for line in sys.stdin:
            order = json.loads(line)
            if "wait" in order:
                answer = os.waitstatus_to_exitcode(os.waitpid(order["wait"], 0)[1])
                running.remove(order["wait"])
            else:
                running.add(answer := os.fork() or _become(**order))
            print(answer, flush=True)
    finally:
        for pid in running:
            with suppress(ProcessLookupError):
                os.killpg(pid, signal.SIGKILL)


def _become(name, arguments, ahead):
    """As `python -m`, with the clock `ahead` by so many seconds."""
    status = 1
    try:
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        os.environ["PGAPPNAME"] = name
        time_machine.travel(time.time() + ahead).start()
        time.time()  # it ticks from the first reading
        sys.argv = arguments
        runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)
        status = 0
    except SystemExit as error:
        status = int(bool(error.code))
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(status)


if __name__ == "__main__":
    main()
