"""The examples in the library's manual work as printed."""

import re
import subprocess
import sys
from pathlib import Path

from rules.engine.pack import Pack
from rules.examples import failures
from rules.source import Source

ROOT = Path(__file__).parents[2]
RUN_WITHOUT_DJANGO = """
import doctest, sys
sys.modules["django"] = None
result = doctest.testfile("docs/library.md", module_relative=False)
sys.exit(result.failed or not result.attempted)
"""


def test_the_library_examples_run_without_django():
    done = subprocess.run([sys.executable, "-c", RUN_WITHOUT_DJANGO], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_sample_pack_passes_its_examples():
    text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/rule-packs.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    pack = Pack.load(Source("sample.yaml", text))
    assert pack.file.decisions["lateness"].examples
    assert list(failures(pack)) == []
