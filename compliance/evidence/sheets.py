"""Reads a table that describes documents: a row for each line, with the name of its file."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Decimal
from typing import IO, Any

from compliance.evidence.lines import COMMODITY, DELIVERED, MAX_HUB, MAX_LINES, PriceLine
from compliance.evidence.models import DocumentKind
from compliance.evidence.unpacking import flattened
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import TableError, quoted
from compliance.imports.tables.rows import Row
from rules.errors import InputError

_MOST = 9_999_999
_KINDS = {str(label): value for value, label in DocumentKind.choices} | {"bid": DocumentKind.FAILED_BID.value}
_BASES = {"commodity only": COMMODITY, "with transport": DELIVERED}
COLUMNS = (
    Column("file", example="friday-package.pdf", required=True, aliases=("filename", "document", "name")),
    Column("kind", Type.CHOICE, example="invoice", choices=DocumentKind.values, synonyms=_KINDS, aliases=("type",)),
    Column("dated", Type.DATE, example="2024-01-12", aliases=("date made", "made", "trade date", "date")),
    Column("time_of_day", example="07:30", aliases=("time made", "time")),
    Column("gas_day", Type.DATE, example="2024-01-13", aliases=("first gas day", "flow date", "start date", "from")),
    Column("last_gas_day", Type.DATE, example="2024-01-16", aliases=("last day", "end date", "through", "to")),
    Column("price", Type.DECIMAL, example="17.25", unit="$/MMBtu", minimum=-_MOST, maximum=_MOST),
    Column("basis", Type.CHOICE, example=DELIVERED, choices=(DELIVERED, COMMODITY), synonyms=_BASES),
    Column("hub", example="SoCal Citygate", max_length=MAX_HUB, aliases=("location", "delivery point")),
    Column("volume", Type.DECIMAL, example="10000", unit="MMBtu", minimum=0, maximum=_MOST, aliases=("quantity",)),
    Column("requests", aliases=("request", "request ids", "request id")),
)
_PLACES = Decimal("0.00001")


@dataclass(frozen=True)
class Sheet:
    """`files` has what is said of each file, as the fields of an `Upload`. `notes` tell what was left out."""

    files: dict[str, dict[str, Any]]
    notes: list[str]


def read_sheet(file: IO[bytes], name: str, filenames: Collection[str]) -> Sheet:
    """`filenames` are the files that it may describe. Every fault is reported at once."""
    files: dict[str, dict[str, Any]] = {}
    try:
        with read_table(file, name, COLUMNS) as table:
            for count, row in enumerate(table.rows, 1):
                if count > MAX_LINES:
                    row.reject(f"there are more than {MAX_LINES} rows. Describe the files in parts.")
                    break
                try:
                    _add(row, files.setdefault(_file_named(row["file"], filenames), {}))
                except InputError as error:
                    row.reject(str(error))
    except TableError as error:
        if any(remark.question for remark in error.errors.listed):  # the importer has options for this, and we do not
            raise InputError(f"{error}\nTo settle it, write dates as 2024-01-13 and numbers as 1234.5.") from error
        raise
    return Sheet(files, [*table.report.skipped.lines(), *table.report.notes.lines()])


def request_ids(text: str) -> list[int]:
    """From "12, 13", "#12 #13" and the like."""
    parts = [part for part in re.split(r"[\s,;#]+", text) if part]
    if not all(re.fullmatch("[0-9]{1,18}", part) for part in parts):
        raise InputError(f"{quoted(text)} is not a list of request numbers, such as 12, 13.")
    return sorted(set(map(int, parts)))


def _file_named(said: str, filenames: Collection[str]) -> str:
    """People leave off the end of a name, change its case, or give its folder too."""
    if said in filenames:
        return said
    for wanted in (flattened(said).casefold(), re.split(r"[/\\]", said)[-1].casefold()):
        found = {name for name in filenames if wanted in (name.casefold(), name.casefold().rpartition(".")[0])}
        if len(found) > 1:
            raise InputError(f"{quoted(said)} could be {' or '.join(sorted(found))}. Give the whole name.")
        if found:
            return found.pop()
    raise InputError(f"{quoted(said)} is not among the files sent. Add the file, or correct the name.")


def _add(row: Row, said: dict[str, Any]) -> None:
    """Adds a row to what earlier rows have said of its file."""
    whole = {
        "kind": row["kind"],
        "dated": row["dated"],
        "time_of_day": row["time_of_day"] and _time(row["time_of_day"]),
    }
    for name, value in whole.items():
        if value is not None and said.setdefault(name, value) != value:
            row.reject(f"an earlier row gives {row['file']} {said[name]}, and a document has only one.", name)
    price, volume = (None if row[name] is None else _stored(row[name]) for name in ("price", "volume"))
    line = PriceLine(row["gas_day"], row["last_gas_day"], price, row["hub"] or "", volume, row["basis"] or "")
    line.check()
    if not line.is_blank:
        said["lines"] = (*said.get("lines", ()), line)
    if row["requests"]:
        said["requests"] = tuple(sorted({*said.get("requests", ()), *request_ids(row["requests"])}))


def _stored(number: Decimal) -> Decimal:
    """A spreadsheet may write 3.1 as 3.1000000000000001."""
    return number if -int(number.as_tuple().exponent) <= 5 else number.quantize(_PLACES, ROUND_HALF_UP)


def _time(text: str) -> time:
    bare = re.sub(r"\s|\.|P[SD]?T$", "", text.upper())
    for form in ("%H:%M", "%H:%M:%S", "%I:%M%p", "%I:%M:%S%p", "%I%p"):
        with suppress(ValueError):
            return datetime.strptime(bare, form).time()  # noqa: DTZ007 - a time of day, with no date to place it
    raise InputError(f"{quoted(text)} is not a Pacific time of day, such as 07:30 or 7:30 AM.")
