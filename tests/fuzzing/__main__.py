"""Fuzzes the parsers with atheris, one after another, and lists the distinct faults of each."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.fuzzing import targets
from tests.fuzzing.inputs import ROOT


def fuzz(name: str, folder: Path, seconds: float) -> list[Path]:
    """Print how far a target got, and return its faults. The corpus is kept for the next run."""
    shutil.rmtree(faults := folder / "faults", ignore_errors=True)
    for each in (faults, folder / "corpus"):
        each.mkdir(parents=True, exist_ok=True)
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "compliance.settings", "CAISO_DATA_DIR": str(folder / "data")}
    end, executions = _spent() + seconds, 0
    while True:
        with (log := folder / "log").open("w") as output:
            command = [sys.executable, "-m", "tests.fuzzing.running", name, str(folder), str(end - _spent())]
            status = subprocess.run(command, stderr=output, cwd=ROOT, env=environment).returncode
        said = log.read_text(errors="replace")
        if not (edges := re.findall(r"cov: (\d+)", said)):
            sys.exit(f"{name} did not get through its seeds. See {log}.")
        executions += int(re.findall(r"^#(\d+)", said, re.MULTILINE)[-1])
        if status:  # compiled code ended the process
            shutil.copy(log, faults / f"ended-after-{executions}.txt")
        if not status or _spent() >= end:
            break
    lines = said.partition("DONE, ")[2].strip() or "lines not counted"
    found = sorted(faults.glob("*.txt"))
    print(f"{name}: {executions:,} executions, {int(edges[-1]):,} edges, {lines}, {len(found)} faults", flush=True)
    return found


def _spent() -> float:
    return os.times().children_user + os.times().children_system


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.fuzzing", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="TARGET", help=f"of {', '.join(targets.NAMES)}; all by default")
    parser.add_argument("--seconds", type=float, default=120, help="of CPU, for each target")
    parser.add_argument("--folder", type=Path, default=ROOT / "build/fuzzing", help="for the corpus and the faults")
    options = parser.parse_args()
    if unknown := set(options.names) - set(targets.NAMES):
        parser.error(f"there is no target named {min(unknown)}")
    faults = []
    for name in options.names or targets.NAMES:
        faults += (found := fuzz(name, options.folder.resolve() / name, options.seconds))
        print(*(f"  {each}\n" for each in found), sep="", end="", flush=True)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
