"""`make bench`. It needs no service: the databases live in a temporary folder."""

import argparse
import json
import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django

from compliance.runtime import data_folder
from compliance.runtime.database.embedded import embedded_database

MEASURES = (
    "command",
    "rules",
    "import",
    "eligibility",
    "filing",
    "queue",
    "screens",
    "sweep",
    "case",
    "replay",
    "refusals",
    "text",
    "search",
    "opportunity",
    "markets",
    "uplift",
    "spike",
)
USUAL_COORDINATORS = 200
QUICK_SCALE = 0.05


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"any of: {', '.join(MEASURES)}. By default all")
    parser.add_argument("--quick", action="store_true", help=f"at a scale of {QUICK_SCALE}, and with smaller problems")
    parser.add_argument("--scale", type=float, help="of both sizes, from 0.01 to 4. By default 1")
    parser.add_argument("--output", type=Path, default=Path(__file__).with_name("results.json"))
    parser.add_argument("--systems", type=Path, help="the folder that holds pglib-opf and pglib-uc, for markets")
    options = parser.parse_args()
    if options.scale is None:
        options.scale = QUICK_SCALE if options.quick else 1
    if not options.systems and (data := os.environ.get("CAISO_TEST_DATA")):
        options.systems = Path(data).parent / "markets"
    measures = list(options.measures or MEASURES)
    if "markets" in measures and not (options.systems and (options.systems / "pglib-uc").is_dir()):
        if options.measures:
            parser.error("markets needs --systems: a folder that holds pglib-opf and pglib-uc")
        measures.remove("markets")
        print("Leaving out markets, which needs --systems.")
    if unknown := set(options.measures) - set(MEASURES):
        parser.error(f"there is no measure named {', '.join(sorted(unknown))}")
    if not 0.01 <= options.scale <= 4:
        parser.error("--scale must be from 0.01 to 4")
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that the folder is removed
    with _own_service():
        from benchmarks.measuring import run

        size = {"scale": options.scale, "quick": options.quick}
        for results in run(measures, round(USUAL_COORDINATORS * options.scale), options.systems, quick=options.quick):
            options.output.write_text(json.dumps(results | size, indent=2) + "\n")
    print(f"Wrote {options.output}")


@contextmanager
def _own_service() -> Iterator[None]:
    """Whatever database, broker, bucket or mail server the environment names is left alone."""
    for name in [name for name in os.environ if name.startswith(("CAISO_", "CELERY_", "EMAIL_"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory(prefix="caiso-bench-") as folder:
        data_folder.prepare(Path(folder))
        with embedded_database(Path(folder)) as url:
            os.environ.update(DJANGO_SETTINGS_MODULE="benchmarks.settings", DATABASE_URL=url, CAISO_DATA_DIR=folder)
            django.setup()
            yield


if __name__ == "__main__":
    main()
