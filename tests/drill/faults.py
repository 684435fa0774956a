"""The faults. Each is aimed at work in progress, repairs only what it broke, and says whether it hit any work."""

import resource
import time
from contextlib import contextmanager, suppress
from http import HTTPStatus

import psutil
import psycopg

from tests.drill.machine import SERVICE

_AIM_SECONDS = 5
_WRITING = "SELECT 1 FROM pg_stat_activity WHERE application_name = ANY (%s) AND backend_xid IS NOT NULL"


def kill_web(drill):
    with _mid_write(drill, "web") as hit:
        drill.machine.kill("web")
    drill.machine.start("web")
    return hit


def kill_worker(drill):
    with _mid_write(drill, "worker") if drill.is_catching_up() else _mid_send(drill) as hit:
        drill.machine.kill("worker")
    drill.machine.start("worker")
    return hit


def kill_database(drill):
    with _mid_write(drill, "web", "worker") if drill.chance.random() < 0.7 else _mid_send(drill) as hit:
        drill.machine.kill("database")
    drill.machine.start("database")
    return hit


def kill_broker(drill):
    """And, every other time, the scheduler with it. Redis comes back empty."""
    machine = drill.machine
    names = ["broker"] * machine.redis + ["scheduler"] * (not machine.redis or drill.chance.random() < 0.5)
    with _mid_send(drill) as hit:
        machine.kill(*names)
    if not machine.redis:  # a folder has no process, so its files are cut short, as a power cut would leave them
        (machine.folder / "broker" / "0_torn.caiso-compliance.msg").write_text('{"body": ')
        for path in (machine.folder / "broker").iterdir():
            with suppress(FileNotFoundError), path.open("r+") as file:
                file.truncate(drill.chance.randrange(10))
    time.sleep(drill.chance.uniform(0.1, 0.6))
    machine.start(*names)
    return hit


def fill_store(drill):
    """The kernel takes the first few bytes of any file that the service writes, and refuses the rest."""
    machine, failures = drill.machine, drill.clients.failures

    def limit(size):
        for process in (process for name in SERVICE for process in machine.family(name)):
            with suppress(psutil.NoSuchProcess):
                # A document's reader has set a limit of its own, which cannot be raised.
                if "compliance.sandbox" not in process.cmdline():
                    process.rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    before = failures[HTTPStatus.INSUFFICIENT_STORAGE]
    limit(drill.chance.randrange(1_000))
    drill.wait(lambda: failures[HTTPStatus.INSUFFICIENT_STORAGE] >= before + 3)
    limit(resource.RLIM_INFINITY)
    return True


def skip_30_days(drill):
    """The whole service is killed, and comes back a month later."""
    with _mid_write(drill, "web") as hit:
        drill.machine.kill(*SERVICE)
    drill.machine.ahead += 30 * 24 * 3600
    drill.machine.start(*SERVICE)
    return hit


FAULTS = [skip_30_days, kill_worker, kill_web, kill_database, kill_broker, fill_store]


@contextmanager
def _mid_write(drill, *names):
    """Waits until one of them is in a transaction that has written, and then for a little longer or not at all."""
    hit, deadline = False, time.monotonic() + _AIM_SECONDS
    with psycopg.connect(drill.machine.database_url, autocommit=True) as connection:
        while not hit and time.monotonic() < deadline:
            time.sleep(drill.chance.uniform(0, 0.02))
            hit = bool(connection.execute(_WRITING, [list(names)]).fetchone())
        time.sleep(drill.chance.choice([0, drill.chance.uniform(0, 0.1)]))
    yield hit


@contextmanager
def _mid_send(drill):
    """Waits until a mail or a webhook has been taken, and the worker does not know that yet."""
    inbox = drill.chance.choice([drill.mail, drill.webhooks])
    inbox.hold()
    try:
        if inbox is drill.webhooks:
            drill.send_test_message()
        yield inbox.arrived.wait(_AIM_SECONDS)
    finally:
        inbox.release()
