"""Reads a table that describes documents: a row for each line, with the name of its file."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Decimal
from typing import IO, Any

from compliance.evidence.lines import COMMODITY, DELIVERED, MAX_HUB, MAX_LINES, PriceLine
from compliance.evidence.models import DocumentKind
from compliance.evidence.services.unpacking import flattened
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import COLUMN
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import Remark, TableError, quoted
from compliance.imports.tables.rows import Row
from compliance.web.limits import MAX_TEXT
from rules import words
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
# The importer settles each of these by an option. Here there is none, so the file must change.
_REMEDIES = {
    "encoding": "Save it as CSV UTF-8.",
    "date_order": "Write dates as 2024-01-13.",
    "decimal_mark": "Write numbers as 1234.5.",
    "sheet": "Send that sheet by itself.",
    COLUMN: "Use the template's headings, each once.",
}


@dataclass(frozen=True)
class Sheet:
    """`files` has what is said of each file, as the fields of an `Upload`. `notes` tell what was left out."""

    files: dict[str, dict[str, Any]]
    notes: list[str]


def read_sheet(file: IO[bytes], name: str, filenames: Collection[str]) -> Sheet:
    """Read a table of descriptions. `filenames` are the files that it may describe. Every fault is reported at once."""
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
        if any(remark.question for remark in error.errors.listed):
            raise InputError("\n".join(error.errors.lines(_with_remedy))) from error
        raise
    return Sheet(files, [*table.report.skipped.lines(), *table.report.notes.lines(_with_remedy)])


def _with_remedy(remark: Remark) -> str:
    """Where the importer's last sentence asks for an option, one that can be followed here takes its place."""
    if not (remark.question and (remedy := _REMEDIES.get(remark.question.option))):
        return str(remark)
    cause, _, last = remark.reason.rpartition(". ")
    if last.startswith("Row "):  # it lists the headings, and asks for nothing
        return f"{remark} {remedy}"
    return str(replace(remark, reason=f"{cause or last.rstrip('.')}. {remedy}"))


def request_ids(text: str) -> list[int]:
    """Read request numbers from "12, 13", "#12 #13" and the like, and return them in order."""
    if len(text) > MAX_TEXT:
        raise InputError(f"The list of request numbers is over the limit of {MAX_TEXT:,} characters.")
    parts = [part for part in re.split(r"[\s,;#]+", text) if part]
    if not all(re.fullmatch("[0-9]{1,18}", part) for part in parts):
        raise InputError(f"{quoted(text)} is not a list of request numbers, such as 12, 13.")
    return sorted(set(map(int, parts)))


def _file_named(said: str, filenames: Collection[str]) -> str:
    """People leave off a name's extension, change its case, or give more or fewer of its folders."""
    path, base = flattened(said), re.split(r"[/\\]", said)[-1]

    def matching(wanted: str, start: str = "") -> list[str]:
        pattern = re.compile(rf"{start}{re.escape(wanted.casefold())}(\.[^.]*)?")
        return [name for name in filenames if pattern.fullmatch(name.casefold())]

    in_folders = matching(path, ".* - ")
    if path == base and len(in_folders) == 1:  # a lone "Draft - quote.pdf" may be another file altogether
        in_folders = []
    found = [name for name in filenames if name == said] or matching(path) or in_folders or matching(base)
    if not found:
        raise InputError(f"{quoted(said)} is not among the files sent. Add the file, or correct the name.")
    if len(found) == 1:
        return found[0]
    matches, names = f"{quoted(said)} matches {len(found)} files", sorted(set(found))
    if len(names) == 1:
        raise InputError(f"{matches} of the same name. Leave out or rename all but one.")
    raise InputError(f"{matches}, and could be {words.either(names)}. Give one of those names in full.")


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
