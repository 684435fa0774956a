"""The README's commands that need no database work as printed, on the files in `examples/`."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
PRINTED = [shlex.split(line, comments=True) for line in re.findall(r"^\.venv/bin/python (.+)", README, re.MULTILINE)]
EXPECTED = {
    # Thanksgiving and the day after it are not Business Days.
    "deadline": [r"\A2025-12-02$"],
    # A first failure, determined on December 15 (30.11.3.5(c)(1)).
    "assess": [r"60 days, to Feb 13, 2026 14:00 PST"],
    # The invoice prices gas from Saturday to Monday.
    "review": [r"Sunday .* pass .* weekend-invoice", r"Tuesday .* fail ", r"Recommendation: unsupported"],
    # 80 MMBtu x $2.50 + $100, then 125% of that, then 125% of the same with the commodity price at 110%.
    "levels": [r"Minimum load .* \$300\.00 .* \$375\.00 .* \$395\.00"],
    # At midnight no line is full, and the 200 MW fall in the cheapest unit's first segment, which bids $28.
    "clear": [r"00:00-07:00 .* 200\.0 .* \$28\.00 .* \$28\.00 .* \$28\.00"],
    "screen": [r"^bid-limits: .*\(39\.6\.1\)"],
}


def test_the_readme_prints_each_command_that_is_tested():
    assert [arguments[1] for arguments in PRINTED] == list(EXPECTED)


@pytest.mark.parametrize("arguments", PRINTED, ids=lambda arguments: arguments[1])
def test_a_printed_command_gives_the_right_value(arguments, tmp_path):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("CAISO_", "DATABASE_"))}
    environment |= {"CAISO_DATA_DIR": str(tmp_path), "COLUMNS": "160"}
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    for pattern in EXPECTED[arguments[1]]:
        assert re.search(pattern, done.stdout, re.MULTILINE), done.stdout
