"""A program written against an earlier release still finds what it imports."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from rules.moved import MOVED

HERE = Path(__file__).parent
# Each line is a module, and then the public names that it defined.
PROMISED = [line.split() for file in HERE.glob("names-*.txt") for line in file.read_text().splitlines()]


def test_each_promised_name_is_found():
    def is_found(module, name):
        found = getattr(import_module(module), name, import_module)
        return found is not import_module and not isinstance(found, type(sys))

    assert len(PROMISED) > 100
    assert [f"{module}:{name}" for module, *names in PROMISED for name in names if not is_found(module, name)] == []
    assert all(import_module(module) for module, *_ in PROMISED)


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_very_same_things(old, new):
    was, now = resolve_name(old), resolve_name(new)
    if was is not now:  # a module that became a folder
        own = [name for name, value in vars(now).items() if getattr(value, "__module__", "") == new and name[0] != "_"]
        files = {path.stem for path in Path(was.__path__[0]).glob("*.py")}
        assert [name for name in set(own) - files if getattr(was, name) is not getattr(now, name)] == []


def test_an_old_path_works_as_a_programs_first_import():
    program = "import rules.calendar; from rules import pacific; from rules.engine.trace import Step"
    done = subprocess.run([sys.executable, "-c", program], cwd=HERE.parents[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError):
        import_module("audits.reference_levels.nothing")
    assert not hasattr(import_module("audits.cases.services"), "nothing")
