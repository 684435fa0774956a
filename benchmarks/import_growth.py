"""Checks that ten times the rows take at most 12 times as long to import, and 1.5 times the memory.

    .venv/bin/python -m benchmarks.import_growth [--rows 50000] [--repeats 3]

Each import runs in a new process, into empty tables of a temporary embedded PostgreSQL.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import count, islice
from pathlib import Path

import django

from benchmarks.timing import cpu_clock, peak_megabytes
from compliance.runtime.database.embedded import embedded_database
from rules.dates import pacific

MOST_TIME, MOST_MEMORY = 12, 1.5
PLACES = 100


def hours(day: int) -> Iterator[str]:
    """The first columns of an OASIS row, for each hour of a day, out of order as OASIS's are."""
    midnight = datetime(2024, 3, 11, 7, tzinfo=UTC) + timedelta(days=day)
    for hour in random.Random(day).sample(range(24), 24):  # noqa: S311
        start = midnight + timedelta(hours=hour)
        wall = pacific.wall_clock(start)
        ending = 25 if start.astimezone(pacific.PACIFIC).fold else wall.hour + 1
        yield f"{start.isoformat()},{(start + timedelta(hours=1)).isoformat()},{wall.date()},{ending}"


def fuel_prices(dice: random.Random) -> Iterator[str]:
    yield "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,FUEL_REGION_ID_XML,FUEL_REGION_ID,PRC,GROUP"
    for day in count():
        times = list(hours(day))
        for place in range(PLACES):
            price = dice.uniform(1, 15)
            yield from (f"{each},FR{place},FR{place},{price:.5f},{place}" for each in times)


def lmps(dice: random.Random) -> Iterator[str]:
    yield "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,NODE,MARKET_RUN_ID,LMP_TYPE,MW"
    for day in count():
        times = list(hours(day))
        for place in range(PLACES):
            for part in ("LMP", "MCC", "MCE", "MCL"):
                yield from (f"{each},NODE_{place},DAM,{part},{dice.uniform(-20, 90):.5f}" for each in times)


KINDS = {"fuel-prices": fuel_prices, "lmps": lmps}


def measure(kind: str, path: Path) -> dict[str, float]:
    """Runs in its own process. Starting Django is left out of the time, and is part of the memory."""
    django.setup()
    from django.db import connection, transaction

    from compliance.imports.kinds import kind_named
    from compliance.imports.services import import_file

    with connection.cursor() as cursor:
        cursor.execute("VACUUM prices_fuelprice, prices_lmp")  # of what the last run rolled back
    cpu = cpu_clock()
    before = cpu()
    with path.open("rb") as file, transaction.atomic():
        stored = import_file(kind_named(kind), file, path.name, by=None).counts.added
        transaction.set_rollback(True)
    return {"seconds": cpu() - before, "peak": peak_megabytes(), "stored": stored}


def run(kind: str, path: Path) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.import_growth", "--measure", kind, str(path)]
    result: dict[str, float] = json.loads(subprocess.check_output(command))  # noqa: S603
    return result


def compare(folder: Path, kind: str, rows: int, repeats: int) -> bool:
    paths = {size: folder / f"{size}.csv" for size in (rows, rows * 10)}
    for size, path in paths.items():
        with path.open("w") as file:
            file.writelines(f"{line}\n" for line in islice(KINDS[kind](random.Random(1)), size + 1))  # noqa: S311
    # The sizes take turns, so that a busy spell on the machine falls on both.
    rounds = [{size: run(kind, path) for size, path in paths.items()} for _ in range(repeats)]
    seconds, peak = (
        {size: statistics.median(each[size][name] for each in rounds) for size in paths} for name in ("seconds", "peak")
    )
    for size, path in paths.items():
        print(
            f"{kind}: {size:,} rows ({path.stat().st_size / 1024**2:.0f} MB), {rounds[0][size]['stored']:,} stored, "
            f"{seconds[size]:.2f} s of CPU, peak {peak[size]:.0f} MB"
        )
    slower, larger = (each[rows * 10] / each[rows] for each in (seconds, peak))
    print(f"{kind}: {slower:.1f} times the time, {larger:.2f} times the memory")
    return slower <= MOST_TIME and larger <= MOST_MEMORY


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=50_000, help="of the smaller file")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        print(json.dumps(measure(arguments.measure[0], Path(arguments.measure[1]))))
        return
    with tempfile.TemporaryDirectory() as name, embedded_database(Path(name)) as url:
        os.environ.update(DJANGO_SETTINGS_MODULE="compliance.settings", DATABASE_URL=url, CAISO_DATA_DIR=name)
        subprocess.run([sys.executable, "-m", "django", "migrate", "-v0", "--skip-checks"], check=True)
        passed = [compare(Path(name), kind, arguments.rows, arguments.repeats) for kind in KINDS]
    sys.exit(0 if all(passed) else "Importing grows faster than it should.")


if __name__ == "__main__":
    main()
