"""Checks that a million bid rows are screened in under 500 MB, and in at most 12 times the time of 100,000.

    .venv/bin/python benchmarks/screen_growth.py [--rows 100000]

Each size is one `screen bid-limits FILE --json` in a new process. The time is CPU time, less that of starting up.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice
from pathlib import Path

MANAGE = Path(__file__).parent.parent / "manage.py"
MOST_TIME, MOST_MEGABYTES = 12, 500


def bids(dice: random.Random) -> Iterator[str]:
    """Each resource bids a new ten-step curve every day, for 24 hours. About one price in 200 passes a limit."""
    yield "id,coordinator,resource,trading_day,product,price"
    ids = count(1)
    for day in (date(2025, 1, 1) + timedelta(days=n) for n in count()):
        for unit in range(400):
            curve = [dice.uniform(-400, 2400) if dice.random() < 0.01 else dice.uniform(5, 240) for _ in range(10)]
            products = [*["energy"] * 8, "ancillary_service", "ruc"]
            for product, price in [*zip(products, curve, strict=True)] * 24:
                yield f"{next(ids)},SC{unit % 40},UNIT_{unit},{day},{product},{price:.2f}"


def measure(folder: Path, rows: int) -> tuple[float, float]:
    """CPU seconds, and peak megabytes."""
    table, answer = folder / "bids.csv", folder / "answer.json"
    with table.open("w") as file:
        file.writelines(f"{line}\n" for line in islice(bids(random.Random(1)), rows + 1))  # noqa: S311
    with answer.open("w") as out:
        child = subprocess.Popen([sys.executable, MANAGE, "screen", "bid-limits", table, "--json"], stdout=out)  # noqa: S603
        _, child.returncode, usage = os.wait4(child.pid, 0)
    with answer.open() as text:
        judged = sum("verdict" in json.loads(line.rstrip(",\n")) for line in text if line.startswith('    {"id"'))
    if child.returncode or judged != rows:
        sys.exit(f"Only {judged:,} of {rows:,} rows were screened.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000, help="of the smaller file")
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as name:
        (start, _), (small, small_peak), (large, peak) = (measure(Path(name), size) for size in (1, rows, rows * 10))
    print(f"Starting up: {start:.1f} s of CPU")
    print(f"{rows:,} rows: {small - start:.1f} s, peak {small_peak:.0f} MB")
    print(f"{rows * 10:,} rows: {large - start:.1f} s, peak {peak:.0f} MB")
    print(f"{(slower := (large - start) / (small - start)):.1f} times the time")
    sys.exit(0 if slower <= MOST_TIME and peak < MOST_MEGABYTES else "Screening grows faster than it should.")


if __name__ == "__main__":
    main()
