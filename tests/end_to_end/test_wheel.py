import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGES = ("rules/", "compliance/", "audits/")
MANUAL = "audits/help/manual"


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="only a git checkout knows which files are tracked")
def test_the_wheel_holds_every_tracked_file_of_the_packages_and_the_manual_and_nothing_else(tmp_path):
    listed = subprocess.check_output([shutil.which("git"), "ls-files", "-z"], cwd=ROOT, text=True)
    tracked = [name for name in listed.split("\0") if name and (ROOT / name).exists()]
    for name in tracked:  # building in the checkout would leave files behind
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, tmp_path / name, follow_symlinks=False)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    flagged = os.environ | {"CPPFLAGS": "-DPyEval_CallObject=PyObject_CallObject"}
    done = subprocess.run([sys.executable, "-c", build], cwd=tmp_path, env=flagged, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        held = {name for name in wheel.namelist() if ".dist-info/" not in name}
    manual = {name.replace("docs", MANUAL, 1) for name in tracked if name.startswith("docs/")}
    assert held == {name for name in tracked if name.startswith(PACKAGES) and name != MANUAL} | manual
