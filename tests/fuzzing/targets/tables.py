"""Text tables: each kind of import, each market check, and a market day's zip."""

import io
from collections.abc import Iterator
from contextlib import suppress

from audits.market_checks.services.tables import table_column
from compliance.imports import kinds
from compliance.imports.services import preview_file
from compliance.imports.tables import columns
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.market_days.reading import read_day
from rules.errors import InputError
from rules.screening.catalogue import check_named
from tests.fuzzing.inputs import ROOT, flattened, joined, members_in, real_files, zipped

SOURCES = [
    *("compliance/imports/tables/*.py", "compliance/imports/resources.py", "compliance/prices/kinds/*.py"),
    *("compliance/master_file/importing.py", "compliance/master_file/assembly.py", "compliance/market_days/*.py"),
]
_PRICES = [
    "Gas prices in $/MMBtu\n\nTrade date,Flow date,Region,Price ($/MMBtu)\n7/11/2025,7/12/2025 - 7/14/2025,FR1,$3.25\n"
    '7/14/2025,"Jul 15, 2025",FR1,(0.50)\n7/15/2025,16-Jul-25,FR1,n/a\nSource: made up\n',
    "sep=;\nDate;Region;Price\n13.01.2024;FR1;3,25\n14.01.2024;FR1;1.003,5\nDate;Region;Price\n15.01.2024;FR1;#N/A\n",
    '<html><table><tr><th>Date<th>Region<th>Price<tr><td>2024-01-13<td rowspan="2">FR1<td>3.25<br>'
    '<tr><td>2024-01-14<td colspan="1">4</td></tr></table><script>x</script></html>',
    "Date\tRegion\tPrice\r\n45304\tFR1\t3.25\r\n".encode("utf-16"),
]
_LMPS = [
    "Node,Market,Date,Hour Ending,LMP\nN1,DAM,2025-11-02,2,41.5\nN1,DAM,2025-11-02,25,40\n",
    "Interval Start,Interval End,Market,Location,LMP,Energy,Congestion,Loss\n"
    "2025-03-09 01:00:00-08:00,2025-03-09 03:00:00-07:00,DAY_AHEAD_HOURLY,N1,41.5,40,1,0.5\n",
]
_CELLS = {"date": "2025-07-01", "month": "2025-07", "instant": "2025-07-01 08:00", "boolean": "yes"}
_CHECKS = ("bid-cost-recovery", "raaim", "lmp-components")


def seeds() -> Iterator[bytes]:
    for kind in kinds.all_kinds():
        yield joined(f"import {kind.name}", columns.template(kind.columns))
    yield from (joined("import fuel-prices", each) for each in _PRICES)
    yield from (joined("import lmps", each) for each in _LMPS)
    yield joined("raw-zip fuel-prices", zipped({"a.csv": _PRICES[0].encode(), "read me": b"Prices"}))
    for name in _CHECKS:
        declared = _columns_of(name)
        cells = (each.choices[0] if each.choices else _CELLS.get(each.type, "1") for each in declared)
        yield joined(f"check {name}", f"{','.join(each.name for each in declared)}\n{','.join(cells)}\n")
    day = {path.name: path.read_bytes() for path in sorted((ROOT / "examples/market-day").iterdir())}
    yield joined("day zip", flattened(day))
    for kind, pattern in (("lmps", "PRC_LMP*.csv"), ("resources", "*ATL_GEN*.csv")):
        for path in real_files(pattern):
            yield joined(f"import {kind}", b"".join(path.read_bytes().splitlines(keepends=True)[:5]))


def read(how: str, content: bytes) -> None:
    match how.split():
        case "day", _:
            read_day(io.BytesIO(zipped(members_in(content))), "day.zip")
        case "check", name:
            with read_table(io.BytesIO(content), "table.csv", _columns_of(name)) as table:
                list(table.rows)
        case _, name:
            preview(name, content)


def preview(name: str, content: bytes) -> None:
    """Read a file as the import page does, which shows the layout of one that it refuses."""
    kind = kinds.kind_named(name)
    try:
        report = preview_file(kind, io.BytesIO(content), "table", on_row=lambda row: None)
    except InputError as refusal:
        _check_storable(str(refusal))
        with suppress(InputError):
            kind.layout_of(io.BytesIO(content), "table", Options())
        raise
    _check_storable(*report.notes.lines(), *report.skipped.lines(), *report.gaps.lines())


def _check_storable(*remarks: str) -> None:
    assert b"\0" not in "".join(remarks).encode()


def _columns_of(check: str) -> list[columns.Column]:
    return [table_column(each) for each in check_named(check).all_columns()]
