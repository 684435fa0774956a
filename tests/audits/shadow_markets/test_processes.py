"""The solver's own process, and a real worker on the markets' queue."""

import os
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from tempfile import TemporaryFile
from unittest.mock import patch
from urllib.parse import urlsplit

import psutil
import pytest
from django.db import connection
from django.utils import timezone

from audits.shadow_markets import tasks
from audits.shadow_markets.models import Run
from audits.shadow_markets.services import process, runs, working
from compliance.celery import app
from rules.errors import InputError
from tests import shadow
from tests.service import MANAGE, wait_for


def solvers(parent):
    return [each for each in parent.children() if each.status() != "zombie" and process.PROGRAM in each.cmdline()]


def has_ended(solver):
    return not solver.is_running() or solver.status() == "zombie"


@pytest.fixture
def run(world):
    return runs.start(shadow.uploaded(world), by=world.auditor)


def test_an_infeasible_day_fails_with_its_cause(world, fresh):
    day = shadow.day(penalties=False, loads=[{"node": "CITY", "mw": 9000}])
    working.work((run := runs.start(shadow.uploaded(world, day), by=world.auditor)).pk)
    assert fresh(run).status == "failed"
    assert "interval 1" in fresh(run).outcome.problem.lower()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_solver_over_its_memory_fails_the_run_and_not_the_worker(run, fresh, settings):
    settings.MARKET_MEMORY_MB = 40
    working.work(run.pk)
    assert "more than its 40 MB" in fresh(run).outcome.problem


def test_a_solver_that_overruns_is_ended(monkeypatch):
    monkeypatch.setattr(process, "_POLL_SECONDS", 0.01)
    with TemporaryFile() as answer, pytest.raises(InputError, match="overran"):
        process.solve(b"{}", answer, 0, lambda report: True)
    assert solvers(psutil.Process()) == []


@pytest.mark.parametrize("stopped", [True, False], ids=["by a user", "with its worker"])
def test_stopping_ends_the_solver(world, run, fresh, monkeypatch, stopped):
    seen, watch = [], process._watch

    def stop_and_watch(solver, *rest):
        seen.append(psutil.Process(solver.pid))
        seen[0].suspend()  # as deaf as HiGHS in presolve
        runs.stop(run, by=world.auditor) if stopped else working.closing.set()
        watch(solver, *rest)

    monkeypatch.setattr(process, "_watch", stop_and_watch)
    monkeypatch.setattr(working, "closing", type(working.closing)())
    working.work(run.pk)
    assert has_ended(seen[0])
    assert (fresh(run).status, fresh(run).attempts) == (("cancelled", 1) if stopped else ("waiting", 0))


def test_a_killed_workers_run_is_finished_by_the_next(transactional_db, run, fresh, settings, database_server):
    url = urlsplit(database_server)._replace(path=f"/{connection.settings_dict['NAME']}").geturl()
    environment = {name: value for name, value in os.environ.items() if name != "CELERY_BROKER_URL"}
    (broker := settings.DATA_DIR / "broker").mkdir()

    @contextmanager
    def called_worker():
        with (
            app.connection_for_write("filesystem://", transport_options={"folder": str(broker)}) as files,
            patch.object(tasks.solve, "apply_async", partial(tasks.solve.apply_async, connection=files)),
        ):
            tasks.call_workers()
        assert [path.name.partition(".")[2] for path in broker.iterdir()] == [f"{settings.MARKET_QUEUE}.msg"]
        command = [sys.executable, MANAGE, "worker", "--queue=markets", "--supervised", "--data-dir", settings.DATA_DIR]
        with subprocess.Popen(command, env=environment | {"DATABASE_URL": url}) as worker:
            try:
                yield psutil.Process(worker.pid)
            finally:
                worker.kill()

    with called_worker() as worker:
        (solver,) = wait_for(lambda: solvers(worker), 120)
        solver.suspend()
    solver.resume()
    wait_for(lambda: has_ended(solver))
    Run.objects.update(heard_at=timezone.now() - timedelta(minutes=1), called_at=None)  # a minute passes
    assert fresh(run).status == "interrupted"
    with called_worker():
        wait_for(lambda: not fresh(run).waiting, 120)
    ended = fresh(run)
    assert (ended.status, ended.attempts, ended.outcome.summary["objective"]) == ("optimal", 2, "2178.00")
