"""The faults. Each is aimed at work in progress, repairs only what it broke, and says whether it hit any work."""

import resource
import time
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from http import HTTPStatus

import psutil

_AIM_SECONDS, _AIM_SECONDS_AT_A_JOB = 5, 20
# Only a transaction that is new since the last fault, whose victim may not have gone yet.
_WRITING = """
    SELECT application_name, pid FROM pg_stat_activity
    WHERE application_name = ANY (%s) AND backend_xid IS NOT NULL AND xact_start > %s
"""
_LOCKING = "SELECT application_name FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'advisory'"
_SENDING = f"{_LOCKING} AND application_name = ANY (%s) AND state = 'idle in transaction' ORDER BY state_change"
_CHECKING = f"{_LOCKING} AND objid = %s"
_BEING_READ = "SELECT 1 FROM extraction_extraction WHERE sha256 = %s AND (attempts > 0 OR due_at IS NULL)"


def kill_web(drill):
    webs = drill.machine.webs
    return _restart(drill, _writer(drill, webs), webs)


def kill_worker(drill):
    machine = drill.machine
    if drill.is_catching_up():
        return _restart(drill, _writer(drill, machine.workers), machine.workers)
    with _mid_send(drill) as hit:
        return _restart(drill, hit and _first(machine.query(_SENDING, machine.workers)), machine.workers)


def kill_scheduler(drill):
    """It has no work to be caught in."""
    drill.work(1)
    return _restart(drill, None, ["scheduler"])


def cut_connection(drill):
    """PostgreSQL ends a connection whose transaction has written."""
    machine, since = drill.machine, datetime.now(UTC)
    names = machine.webs if drill.chance.random() < 0.7 else machine.webs + machine.workers
    cut = f"SELECT pg_terminate_backend(pid) FROM ({_WRITING} LIMIT 1) AS writing"  # noqa: S608
    with drill.clients.working():
        return bool(_aim(drill, lambda: _first(machine.query(cut, names, since))))


def kill_reading(drill, *, scan=False):
    """A worker is killed while it has a document open in its sandbox."""
    machine, sha256 = drill.machine, drill.jobs.upload(scan=scan)
    if scan:
        _aim(drill, lambda: machine.query(_BEING_READ, sha256), _AIM_SECONDS_AT_A_JOB)
    return _kill_parent(drill, machine.workers, "compliance.extraction", within=2 if scan else 0.2)


def kill_ocr(drill):
    return kill_reading(drill, scan=True)


def kill_market_check(drill):
    machine, run = drill.machine, drill.jobs.start_check()
    name = _aim(drill, lambda: _first(machine.query(_CHECKING, run)), _AIM_SECONDS_AT_A_JOB)
    time.sleep(drill.chance.uniform(0, 0.1))
    return _restart(drill, name and _first(machine.query(_CHECKING, run)), machine.workers)


def kill_shadow_run(drill):
    drill.jobs.start_shadow_run()
    return _kill_parent(drill, ["markets"], "audits.shadow_markets.solver", within=1)


def kill_database(drill):
    machine = drill.machine
    if drill.chance.random() < 0.7:
        hit = bool(_writer(drill, machine.webs + machine.workers))
        machine.kill("database")
    else:
        with _mid_send(drill) as hit:
            machine.kill("database")
    machine.start("database")
    return hit


def kill_broker(drill):
    """And, every other time, the scheduler with it."""
    machine = drill.machine
    is_server = "broker" in machine.broker.servers
    names = ["broker"] * is_server + ["scheduler"] * (not is_server or drill.chance.random() < 0.5)
    with _mid_send(drill) as hit:
        machine.kill(*names)
    if not is_server:  # a folder has no process, so its files are cut short, as a power cut would leave them
        (machine.broker.folder / "0_torn.caiso-compliance.msg").write_text('{"body": ')
        for path in machine.broker.folder.iterdir():
            with suppress(FileNotFoundError), path.open("r+") as file:
                file.truncate(drill.chance.randrange(10))
    time.sleep(drill.chance.uniform(0.1, 0.6))
    machine.start(*names)
    return hit


def fill_store(drill):
    """S3 refuses every put. On disk, the kernel takes the first few bytes of any file, and refuses the rest."""
    machine, failures = drill.machine, drill.clients.failures

    def limit(size):
        if drill.bucket:
            drill.bucket.is_full = size != resource.RLIM_INFINITY
            return
        for process in (process for name in machine.service for process in machine.family(name)):
            with suppress(psutil.NoSuchProcess):
                # A document's reader has set a limit of its own, which cannot be raised.
                if "compliance.sandbox" not in process.cmdline():
                    process.rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    before = failures[HTTPStatus.INSUFFICIENT_STORAGE]
    limit(drill.chance.randrange(1_000))
    with drill.clients.working():
        drill.wait(lambda: failures[HTTPStatus.INSUFFICIENT_STORAGE] >= before + 3)
    limit(resource.RLIM_INFINITY)
    return True


def cut_off_store(drill):
    """S3 drops its connections, starting with a put that it may or may not have stored."""
    bucket = drill.bucket
    bucket.dropped, bucket.is_cut_off = 0, True
    with drill.clients.working():
        drill.wait(lambda: bucket.dropped >= 2)
    bucket.is_cut_off = False
    return True


def skip_30_days(drill):
    """The whole service is killed, and comes back a month later."""
    hit = bool(_writer(drill, drill.machine.webs))
    drill.restart_later(days=30)
    return hit


# How many of each there are in 200 faults. Those that take long to recover from are rare.
MIX = {
    kill_web: 67,
    cut_connection: 50,
    kill_worker: 30,
    kill_scheduler: 20,
    kill_reading: 14,
    kill_market_check: 4,
    kill_shadow_run: 4,
    kill_database: 3,
    fill_store: 2,
    kill_broker: 1,
    cut_off_store: 2,
    skip_30_days: 2,
    kill_ocr: 1,
}
# The service must get over these by itself, so no later kill may restart it before it has.
OUTAGES = {kill_database, kill_broker, fill_store, cut_off_store}


def _restart(drill, caught, names):
    """Kills the process that was caught at work, or else any of `names`."""
    name = caught or drill.chance.choice(names)
    drill.machine.kill(name)
    drill.machine.start(name)
    return bool(caught)


def _kill_parent(drill, names, module, within):
    """Kills the worker whose sandbox runs this module, at some moment `within` so many seconds of its start."""

    def find():
        for name in names:
            with suppress(psutil.Error):
                if any(module in " ".join(child.cmdline()) for child in drill.machine.family(name)[1:]):
                    return name
        return None

    if name := _aim(drill, find, _AIM_SECONDS_AT_A_JOB, pause=0.1):
        time.sleep(drill.chance.uniform(0, within))
    return _restart(drill, name and find(), names)


def _aim(drill, find, seconds=_AIM_SECONDS, pause=0.02):
    deadline = time.monotonic() + seconds
    while not (found := find()) and time.monotonic() < deadline:
        time.sleep(drill.chance.uniform(0, pause))
    return found


def _writer(drill, names):
    """Waits until one of them is in a transaction that has written, and then for a little longer or not at all."""
    since = datetime.now(UTC)
    with drill.clients.working():
        name = _aim(drill, lambda: _first(drill.machine.query(_WRITING, names, since)))
    time.sleep(drill.chance.choice([0, drill.chance.uniform(0, 0.1)]))
    return name


@contextmanager
def _mid_send(drill):
    """Waits until a mail or a webhook has been taken, and the worker does not know that yet."""
    has_mail = drill.machine.query("SELECT 1 FROM notices_notice WHERE next_attempt_at <= %s", drill.machine.now())
    inbox = drill.mail if len(has_mail) > 1 and drill.chance.random() < 0.7 else drill.webhooks
    inbox.hold()
    try:
        if inbox is drill.webhooks:
            drill.send_test_message()
        yield inbox.arrived.wait(_AIM_SECONDS)
    finally:
        inbox.release()


def _first(rows):
    return rows[0][0] if rows else None
