import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from compliance.celery import app
from tests.drill import faults, syncing
from tests.drill.brokers import Redis
from tests.drill.drill import Setup, plan, run

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit the files of a running process"),
    pytest.mark.xdist_group("drill"),
]
_FAULTS = [
    *(faults.skip_30_days, faults.kill_worker, faults.kill_web, faults.cut_connection, faults.kill_reading),
    *(faults.kill_market_check, faults.kill_shadow_run, faults.fill_store, faults.kill_broker, faults.kill_database),
]


@pytest.fixture(scope="module")
def counted():
    return run(_FAULTS, Setup("redis" if Redis.program() else "folder"))


def test_each_kind_of_fault_loses_doubles_and_misses_nothing(counted):
    for evidence_of_work in ("uploads", "deadlines passed", "mails", "requests that failed and were repeated"):
        assert counted[evidence_of_work] > 0
    assert counted["documents read once"] > 0
    assert counted["market checks with the right findings"] == counted["shadow runs with the right cost"] == 1


def test_each_file_and_its_folders_are_synced_before_the_answer(counted):
    if syncing.COUNTED not in counted:
        pytest.skip("needs strace, and leave to attach it to a running process")
    assert counted[syncing.COUNTED] == 7


_STORING = [
    ("1", "mkdir", '"/store/ab", 0700) = 0'),
    ("1", "write", '5</store/draft>, "quote", 5) = 5'),
    ("1", "fsync", "5</store/draft>) = 0"),
    ("1", "link", '"/store/draft", "/store/ab/file") = 0'),
    ("1", "fsync", "6</store/ab>) = 0"),
    ("1", "fsync", "6</store>) = 0"),
    ("1", "sendto", '7<socket:[1]>, "HTTP/1.1 201 Cre"..., 99) = 99'),
]


@pytest.mark.parametrize("left_out", [2, 4, 5])
def test_a_trace_that_lacks_any_sync_is_refused(left_out):
    assert syncing.synced_files(_STORING, Path("/store")) == [Path("/store/ab/file")]
    with pytest.raises(AssertionError, match="synced"):
        syncing.synced_files(_STORING[:left_out] + _STORING[left_out + 1 :], Path("/store"))


def test_a_workers_threads_leave_the_brokers_socket_alone_after_a_reconnection():
    """Only the drill on RabbitMQ shows the hang itself."""
    assert app.conf.worker_enable_prefetch_count_reduction is False


def test_a_long_drill_has_the_faults_asked_for_and_many_of_each_kind():
    kinds = Counter(plan(2_000, Setup("folder", s3=True), seed=1))
    assert kinds.total() == 2_000
    assert min(kinds.values()) >= 10


def test_it_starts_without_pytest(monkeypatch):
    monkeypatch.delenv("DJANGO_SETTINGS_MODULE")
    command = [sys.executable, "-m", "tests.drill.drill", "--help"]
    assert "--faults" in subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
