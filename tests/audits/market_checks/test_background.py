"""A large run waits in PostgreSQL for a worker."""

import errno
import os
import subprocess
import sys

import pytest
from django.db import connection

from audits.market_checks import tasks
from audits.market_checks.models import Finding, Run
from audits.market_checks.services import running
from compliance.notices.models import Notice
from tests.service import wait_for

ROW = "X,SC1,UNIT 1,2025-07-15,ruc,{}\n"
# A worker that stops for good in the middle of a run, once it has shown some progress.
STALLS = """
import sys, time, django
django.setup()
from django.conf import settings
from django.db import connection
from audits.market_checks import running, spool
connection.settings_dict["NAME"] = sys.argv[1]
settings.STORAGES["evidence"]["OPTIONS"]["location"] = sys.argv[2]
spool.Spool.store = lambda self, run: (print("storing", flush=True), time.sleep(120))
running.run_waiting()
"""


@pytest.fixture
def large(world, bids, monkeypatch):
    monkeypatch.setattr(running, "AT_ONCE_ROWS", 10)
    return lambda last="1": running.start("bid-limits", bids(ROW.format(1) * 20 + ROW.format(last)), by=world.auditor)


def test_the_worker_finishes_it_once_and_says_so(world, large):
    run, auditor = large(), world.browser(world.auditor)
    assert run.status == "waiting"
    assert "<progress" in auditor.get(run.get_absolute_url()).text
    assert world.api(world.auditor).get(f"/api/v1/check-runs/{run.pk}/").json()["outcome"] is None
    tasks.run_checks()
    assert running.run_waiting() == 0
    assert Run.objects.get().status == "finished"
    assert Finding.objects.count() == 25
    assert Notice.objects.get().path == run.get_absolute_url()


def test_a_bad_last_row_fails_the_run_and_keeps_no_finding(world, large):
    run = large("cheap")
    running.run_waiting()
    assert Run.objects.get().status == "failed"
    assert Finding.objects.count() == 0
    assert "is not a number" in world.browser(world.auditor).get(run.get_absolute_url()).text


def test_a_run_that_keeps_breaking_fails_and_holds_up_no_other(large, settings):
    broken, _ = large(), large("2")
    next((settings.DATA_DIR / "evidence").rglob(broken.sha256)).unlink()
    assert [running.run_waiting() for _ in range(running.MOST_ATTEMPTS + 1)] == [1, 0, 0, 0, 1]
    assert [run.status for run in Run.objects.order_by("pk")] == ["failed", "finished"]


def test_a_full_disk_uses_up_no_attempt(large, monkeypatch):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    large()
    with monkeypatch.context() as patch:
        patch.setattr(running, "TemporaryFile", full)
        assert not any(running.run_waiting() for _ in range(running.MOST_ATTEMPTS + 1))
    assert running.run_waiting() == 1
    assert Run.objects.get().status == "finished"


def test_it_survives_a_killed_worker(transactional_db, large, settings, database_server):
    large()
    command = [sys.executable, "-c", STALLS, connection.settings_dict["NAME"], settings.DATA_DIR / "evidence"]
    environment = os.environ | {"DATABASE_URL": database_server, "CAISO_DATA_DIR": str(settings.DATA_DIR)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as worker:
        try:
            assert worker.stdout.readline() == "storing\n"
            assert (Run.objects.get().status, Run.objects.get().percent) == ("running", 90)
            assert running.run_waiting() == 0  # it is the other worker's
        finally:
            worker.kill()
    wait_for(running.run_waiting)
    assert Run.objects.get().attempts == 2
    assert Finding.objects.count() == 25
