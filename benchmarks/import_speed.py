"""Importing a month of OASIS's hourly fuel prices, against Python's csv reader feeding the same rows to COPY."""

import csv
import random
from itertools import islice
from pathlib import Path

from django.db import connection, transaction

from benchmarks.import_growth import PLACES, fuel_prices
from benchmarks.timing import Ratio, medians, require_same
from compliance.imports.kinds import kind_named
from compliance.imports.services import import_file
from compliance.prices.models import FuelPrice

_BARE = """
    CREATE TEMPORARY TABLE bare (
        starts timestamptz, ends timestamptz, day date, hour int, xml text, region text, price numeric, "group" int
    )
"""


def measure(folder: Path, days: int = 31, rounds: int = 21) -> dict[str, Ratio]:
    path, rows = folder / "PRC_FUEL.csv", days * 24 * PLACES
    with path.open("w") as file:
        file.writelines(f"{line}\n" for line in islice(fuel_prices(random.Random(1)), rows + 1))  # noqa: S311

    @transaction.atomic
    def ours(*, read_back: bool = False) -> object:
        with path.open("rb") as file:
            import_file(kind_named("fuel-prices"), file, path.name, by=None)
        stored = FuelPrice.objects.filter(region__regex=r"^FR\d").values_list("region", "day", "price")
        found = sorted(stored) if read_back else None
        transaction.set_rollback(True)
        return found

    @transaction.atomic
    def bare(*, read_back: bool = False) -> object:
        with connection.cursor() as cursor, path.open(newline="") as file:
            cursor.execute(_BARE)
            with cursor.copy("COPY bare FROM STDIN") as to:
                for row in islice(csv.reader(file), 1, None):
                    to.write_row(row)
            found = sorted(cursor.execute("SELECT DISTINCT region, day, price FROM bare")) if read_back else None
        transaction.set_rollback(True)
        return found

    require_same("prices", ours(read_back=True), bare(read_back=True))
    seconds = medians({"import, s": ours, "COPY, s": bare}, rounds)
    return {"import_vs_copy": Ratio(seconds["import, s"] / seconds["COPY, s"], {**seconds, "rows": rows})}
