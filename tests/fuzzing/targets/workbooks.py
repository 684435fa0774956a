"""Workbooks in all four formats. The sandbox's reader runs in this process, where its edges can be counted."""

import json
from collections.abc import Iterator, Sequence
from typing import IO
from unittest import mock

from compliance import sandbox
from compliance.imports.tables import workbook_cells
from compliance.imports.tables.surveys import xls  # noqa: F401 - loaded now, to be instrumented
from tests.compliance.imports import books, files
from tests.compliance.imports.books import Error, Shown
from tests.fuzzing.inputs import flattened, joined, members_in, unzipped, zipped

SOURCES = [
    f"compliance/imports/tables/{each}.py"
    for each in ("surveys/*", "workbook*", "number_formats", "archives", "formats", "cells", "rows", "error_values")
]
_ROWS = [
    ["date", "region", "price", "share"],
    ["2024-01-13", "FR1", 3.25, Shown(0.5, "0%")],
    [45305, "FR1", Error("#N/A"), Shown(50000, "[>=1000]0.0,;0,")],
    ["2024-01-15", Shown(7, '0 "\u20ac"'), Shown(4, "0.00"), None],
]


def seeds() -> Iterator[bytes]:
    yield joined("raw", books.xls(_ROWS))
    yield joined("raw", books.xlsb(_ROWS))
    for write in (books.xlsx, books.xlsb, books.ods):
        parts = {name: part for name, part in unzipped(write(_ROWS)).items() if "theme" not in name}
        yield joined("parts", flattened({name: part for name, part in parts.items() if "docProps" not in name}))


def read(how: str, content: bytes) -> None:
    with mock.patch.object(sandbox, "run", _in_this_process):
        files.read(content if how == "raw" else zipped(members_in(content)), "book")


def _in_this_process(module: str, arguments: Sequence[str], file: IO[bytes], output: IO[bytes], seconds: float) -> int:
    try:
        workbook_cells._write(file, json.loads(arguments[0]), output)
    except BaseException as error:
        if type(error).__name__ not in ("PanicException", "OSError"):  # calamine's, for which the sandbox is there
            raise
        return 1
    return 0
