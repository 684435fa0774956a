"""The examples in the library's manual work as printed."""

import re
import subprocess
import sys
from pathlib import Path

from rules.amending.examples import failures
from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import shipped
from rules.procedure.casefile import CaseFile, assess_file

ROOT = Path(__file__).parents[2]
RUN_WITHOUT_DJANGO = """
import doctest, sys
sys.modules["django"] = None
result = doctest.testfile("docs/reference/library.md", module_relative=False)
sys.exit(result.failed or not result.attempted)
"""


def test_the_library_examples_run_without_django():
    done = subprocess.run([sys.executable, "-c", RUN_WITHOUT_DJANGO], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_sample_pack_passes_its_examples():
    text = re.search(
        r"```yaml\n(.*?)```", (ROOT / "docs/reference/rule-packs.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    pack = Pack.load(Source("sample.yaml", text))
    assert pack.file.decisions["lateness"].examples
    assert list(failures(pack)) == []


def test_the_sample_assess_file_gives_the_worked_case():
    text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/concepts/readings.md").read_text(encoding="utf-8"), re.DOTALL)[
        1
    ]
    (case,) = assess_file(Source("cases.yaml", text).parse(CaseFile), shipped(), default_calendar())
    assert case.as_json()["suspension"]["ends"] == "2026-02-13T14:00:00-08:00"
