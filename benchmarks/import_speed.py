"""Importing fuel prices, against Python's csv reader feeding the same prices to COPY.

Both sides read the same file and leave the same rows in the same table, with its indexes. Only ours checks the rows and
compares them with what is stored.
"""

import csv
import random
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from itertools import islice
from operator import itemgetter
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone

from benchmarks.databases import execute
from benchmarks.import_growth import PLACES, fuel_prices
from benchmarks.timing import Ratio, medians, require_same
from compliance.imports.kinds import kind_named
from compliance.imports.services import import_file
from compliance.prices.models import FuelPrice

_TABLE = FuelPrice._meta.db_table
_Prices = Callable[[Iterator[list[str]]], Iterable[tuple[str, str, str]]]


def measure(folder: Path, days: int = 31, rounds: int = 5) -> dict[str, Ratio]:
    """The two files have as many rows. The hourly one, which is OASIS's, says each price 24 times."""
    rows, dice = days * 24 * PLACES, random.Random(1)  # noqa: S311
    daily = _written(folder / "daily.csv", _daily_prices(days * 24, dice))
    hourly = _written(folder / "PRC_FUEL.csv", islice(fuel_prices(dice), rows + 1))
    return {
        "import_vs_copy": _compare(daily, lambda lines: map(itemgetter(0, 1, 2), lines), rounds),
        "hourly_import_vs_copy": _compare(hourly, lambda lines: set(map(itemgetter(2, 5, 6), lines)), rounds),
    }


def _compare(path: Path, prices_in: _Prices, rounds: int) -> Ratio:
    def ours() -> None:
        with path.open("rb") as file:
            import_file(kind_named("fuel-prices"), file, path.name, by=None)

    def bare() -> None:
        columns, same = "day, region, price, market, delivered, recorded_at", ("", "t", timezone.now().isoformat())
        with connection.cursor() as cursor, path.open(newline="") as file:  # noqa: SIM117
            with cursor.copy(f"COPY {_TABLE} ({columns}) FROM STDIN") as to:
                for price in prices_in(islice(csv.reader(file), 1, None)):
                    to.write_row(price + same)

    stored = _undone(ours, read_back=True)
    require_same("prices", stored, _undone(bare, read_back=True))
    seconds = medians({"import, s": lambda: _undone(ours), "COPY, s": lambda: _undone(bare)}, rounds)
    return Ratio(seconds["import, s"] / seconds["COPY, s"], {**seconds, "rows stored": len(stored)})


@transaction.atomic
def _undone(store: Callable[[], None], *, read_back: bool = False) -> list[tuple[object, ...]]:
    """Each run starts from an empty table, so that it does not pay for the dead rows of the one before."""
    execute(
        f"SET LOCAL session_replication_role = replica; TRUNCATE {_TABLE}; SET LOCAL session_replication_role = origin"
    )
    store()
    found = sorted(FuelPrice.objects.values_list("region", "day", "price", "delivered")) if read_back else []
    transaction.set_rollback(True)
    return list(found)


def _daily_prices(days: int, dice: random.Random) -> Iterator[str]:
    yield "date,region,price,basis"
    for day in (date(2023, 1, 1) + timedelta(days=n) for n in range(days)):
        yield from (f"{day},FR{place},{dice.uniform(1, 15):.5f},delivered" for place in range(PLACES))


def _written(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path
