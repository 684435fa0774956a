"""Checks that the time and memory of the uplift check grow no faster than its rows.

    .venv/bin/python -m benchmarks.uplift_growth [RESOURCES]

Each size is a new process, which screens a day of five-minute intervals for each resource. The rows are made in
memory, so reading a file is not measured. The time is CPU time, and includes making the rows.
"""

import json
import random
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from rules.dates import pacific
from rules.library import shipped
from rules.screening.catalogue import check_named
from rules.screening.results import Row, Verdict
from rules.screening.run import Screening

INTERVALS = 288


def rows(resources: int) -> Iterator[Row]:
    """Half are committed day-ahead and half in real time, from 06:00 to 22:00. The table is in order of time."""
    dice, midnight = random.Random(1), pacific.start_of(date(2025, 7, 15))  # noqa: S311
    fixed = {"minutes": 5, "pmin": Decimal(50), "tolerance_mw": Decimal(5), "metric_tolerance_mw": Decimal(3)}
    fixed |= {"start_up_bid": Decimal(3600), "metric": Decimal("0.9")}
    for interval in range(INTERVALS):
        start, is_on = midnight + timedelta(minutes=5 * interval), 72 <= interval < 264
        for unit in range(resources):
            mw = dice.randint(50, 100) * is_on
            own = {
                "resource": f"UNIT_{unit}",
                "interval_start": start,
                "market": "RTM" if unit % 2 else "IFM",
                "committed_by": "caiso" if is_on else "none",
                "mw": Decimal(mw),
                "metered_mw": Decimal(mw - dice.randint(0, 6) * is_on),
                "lmp": Decimal(dice.randint(-500, 9000)) / 100,
                "minimum_load_bid": Decimal(2000 + unit),
                "energy_bid": "80@40 100@50",
            }
            yield Row(fixed | own, interval * resources + unit + 2)


def screen(resources: int) -> dict[str, float]:
    screening = Screening(check_named("bid-cost-recovery"), shipped())
    screening.check.pack_on(None)
    started = time.process_time()
    if sum(result.verdict is Verdict.COMPUTED for result in screening.results(rows(resources))) != resources:
        sys.exit("A resource's uplift was not worked out.")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return {"rows": resources * INTERVALS, "seconds": time.process_time() - started, "megabytes": peak}


def measure(resources: int) -> dict[str, float]:
    """Return the figures at this size and at ten times it, and how many times each grew."""
    command = [sys.executable, "-m", "benchmarks.uplift_growth", "--once"]
    small, large = (json.loads(subprocess.check_output([*command, str(n)])) for n in (resources, resources * 10))  # noqa: S603
    return {
        **small,
        **{f"{name}_at_ten_times": figure for name, figure in large.items()},
        **{f"{name}_grew": large[name] / small[name] for name in ("seconds", "megabytes")},
    }


if __name__ == "__main__":
    size = int(sys.argv[-1]) if sys.argv[1:] else 1000
    print(json.dumps(screen(size) if "--once" in sys.argv else measure(size), indent=2))
