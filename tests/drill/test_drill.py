import subprocess
import sys
from pathlib import Path

import pytest

from tests.drill.drill import run
from tests.drill.faults import FAULTS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit the files of a running process")


def test_each_kind_of_fault_loses_doubles_and_misses_nothing():
    counted = run(rounds=1)
    assert [counted[fault.__name__] for fault in FAULTS] == [1] * 6
    for evidence_of_work in ("uploads", "deadlines passed", "mails", "requests that failed and were repeated"):
        assert counted[evidence_of_work] > 0


def test_it_starts_without_pytest(monkeypatch):
    monkeypatch.delenv("DJANGO_SETTINGS_MODULE")
    command = [sys.executable, "-m", "tests.drill.drill", "--help"]
    assert "--faults" in subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
