"""The time and memory of `verify`. Each size is sealed in one new process, and verified in another."""

import json
import subprocess
import sys
import time
from typing import TYPE_CHECKING, Any

import django

from benchmarks.timing import Ratio, cpu_clock, peak_megabytes, require_same

if TYPE_CHECKING:
    from benchmarks.databases import Database

_GROWING = ("cases", "events replayed", "automated requests replayed")


def measure(usual: "Database", large: "Database") -> dict[str, Ratio]:
    found = {}
    for size, database in (("usual", usual), ("large", large)):
        print(f"Sealing and verifying {database.coordinators:,} coordinators", flush=True)
        seal(database)
        found[size] = verify(database)
        print(f"It verifies, in {found[size]['figures']['s of CPU']:.0f} s of CPU", flush=True)
    small, big = found.values()
    for name in _GROWING:
        require_same(name, small["checked"][name] * large.coordinators, big["checked"][name] * usual.coordinators)
    parts = {f"{size}, {name}": figure for size, each in found.items() for name, figure in each["figures"].items()}
    return {"replay_growth": Ratio(parts["large, s of CPU"] / parts["usual, s of CPU"], parts)}


def seal(database: "Database") -> None:
    _run(database, "seal", str(database.coordinators))


def verify(database: "Database") -> Any:
    found = json.loads(_run(database, "verify"))
    require_same("differences that `verify` found", found["problems"], [])
    return found


def _run(database: "Database", *arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, "-m", "benchmarks.replay", *arguments], env=database.environment)  # noqa: S603


def _main(job: str, coordinators: str = "") -> None:
    django.setup()
    from benchmarks import databases, multiplying
    from compliance.ledger import verification

    if job == "seal":
        multiplying.seal(int(coordinators))
        databases.execute("VACUUM ANALYZE ledger_link, ledger_head")
        return
    cpu = cpu_clock()
    before, started = cpu(), time.perf_counter()
    report = verification.verify()
    figures = {"s of CPU": cpu() - before, "s": time.perf_counter() - started, "peak MB": peak_megabytes()}
    print(json.dumps({"figures": figures, "checked": report.checked, "problems": report.problems}))


if __name__ == "__main__":
    _main(*sys.argv[1:])
