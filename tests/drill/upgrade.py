"""Starts the drill on release 0.1.0, and upgrades it while that release's messages are still in the broker."""

import shutil
import subprocess

from tests.drill.machine import CHECKOUT

_RELEASE, _LAUNCHER = "d70c907", "tests/drill/launcher.py"
_WAITING = "SELECT message_id::text FROM notices_notice WHERE next_attempt_at IS NOT NULL"


def can_unpack():
    try:
        return subprocess.run(["git", "cat-file", "-e", _RELEASE], cwd=CHECKOUT, capture_output=True).returncode == 0  # noqa: S607
    except FileNotFoundError:
        return False


def unpack(folder):
    """The release's source, from this checkout's history. It runs on the libraries that are installed here."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", _RELEASE], cwd=CHECKOUT)  # noqa: S607
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)  # noqa: S607
    shutil.copy(CHECKOUT / _LAUNCHER, folder / _LAUNCHER)
    return folder


def upgrade(drill):
    """Returns how many messages were queued. With no scheduler yet, those alone must get the waiting mail sent."""
    machine = drill.machine
    assert machine.query("SELECT to_regclass('extraction_extraction')") == [(None,)], "this is not release 0.1.0"
    machine.kill(*machine.workers)
    with drill.clients.working():
        drill.wait(lambda: len(machine.query(_WAITING)) >= 10)
    drill.wait(drill.clients.are_resting)  # a draft repeated across the upgrade would be a new, fuller one
    machine.kill(*machine.webs)
    machine.install(CHECKOUT)
    assert machine.run("manage", "migrate", "--verbosity=0") == 0, "the upgrade's migrations failed"
    machine.kill("scheduler")  # last, since its messages expire in a minute, and it does not use the database
    queued, waiting = machine.broker.queued(), {id for (id,) in machine.query(_WAITING)}
    assert queued, "no message of the old release is queued"
    drill.begin_jobs()
    machine.start(*machine.workers)
    drill.wait(lambda: waiting <= set(drill.mail.copies) and not machine.broker.queued())
    machine.start(*machine.webs, "markets", "scheduler")
    return queued
