"""The parts of the manual that are generated from the code are up to date, and leave nothing out."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_generated_parts_are_up_to_date():
    check = [sys.executable, "-m", "tools.reference", "--check", "--diff"]
    done = subprocess.run(check, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, f"Run `make reference`.\n{done.stdout}{done.stderr}"


def test_the_manual_lists_each_variable_that_the_code_reads_once():
    source = "".join(
        path.read_text(encoding="utf-8") for name in ("audits", "compliance") for path in (ROOT / name).rglob("*.py")
    )
    read = {*re.findall(r'"(CAISO_[A-Z_]+)"', source), *re.findall(r'variables\.\w+\(\s*"(\w+)"', source)}
    page = (ROOT / "docs/reference/settings.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `(\w+)`", page, re.MULTILINE)) == sorted(read), "Give each a `#:` comment."
