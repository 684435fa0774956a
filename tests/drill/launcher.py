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
from functools import cache

import django
import time_machine
from django.conf import settings
from django.core.files.storage import storages
from django.urls import get_resolver

from rules.library import shipped

# How often, in seconds, the tasks run that the drill waits for. The rest keep their own pace.
_HURRIED = {"send_webhooks": 0.4, "deliver": 0.7, "read_documents": 0.7, "sign_heads": 3}
_HURRIED |= dict.fromkeys(("sweep", "run_checks", "call_workers"), 1)
_SLOW_TO_IMPORT = [
    "audits.correspondence.letters",
    "celery.apps.beat",
    "celery.apps.worker",
    "celery.bin.celery",
    "compliance.celery",
    "gunicorn.app.wsgiapp",
    "gunicorn.workers.gthread",
    "kombu.transport.pyamqp",
    "kombu.transport.redis",
]


def main():
    django.setup()
    for task, entry in settings.CELERY_BEAT_SCHEDULE.items():
        entry["schedule"] = _HURRIED.get(task.rpartition(".")[2], entry["schedule"])
    get_resolver().check()
    for name in _SLOW_TO_IMPORT:
        importlib.import_module(name)
    _warm_up()
    sys.dont_write_bytecode = True  # under a limit on the size of files, Python 3.11 would keep half of one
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


def _warm_up():
    """Does once what each new process would do on its first requests."""
    for name in shipped().names:
        shipped().versions(name)
    if "s3://" in os.environ.get("CAISO_EVIDENCE_URL", ""):
        session = importlib.import_module("botocore.session")
        session.create_loader = cache(session.create_loader)  # or each thread reads the description of S3 again
        _ = storages["evidence"].connection


def _set_clock(ahead):
    """All processes must agree on it, and a busy machine can pause this one between two readings."""
    traveller, real = time_machine.travel(0).start(), time_machine.escape_hatch.time.time
    while abs(time.time() - real() - ahead) > 0.001:
        traveller.move_to(real() + ahead)


def _become(name, arguments, ahead):
    """As `python -m`, with the clock `ahead` by so many seconds."""
    status = 1
    try:
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        os.environ["PGAPPNAME"] = name
        _set_clock(ahead)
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
