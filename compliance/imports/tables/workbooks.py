"""Excel and OpenDocument workbooks. `workbook_cells` reads one in the sandbox, and its rows wait on disk."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import islice
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZipFile

from compliance import sandbox
from compliance.imports.tables import archives, limits
from compliance.imports.tables.allowance import Allowance
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.number_formats import Scaled
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Question, Remark, Report, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, NumberedRows, Progress, Sheet
from compliance.imports.tables.surveys.package import Package
from compliance.imports.tables.surveys.survey import DAMAGED
from rules import words

_READER = "compliance.imports.tables.workbook_cells"
_OPEN_DOCUMENT = "META-INF/manifest.xml"
_MAIN_PARTS = ("workbook.xml", "workbook.bin")
_LONGEST_TITLE = 1_000


@dataclass(frozen=True)
class _Stored:
    """A sheet among the lines that the sandbox wrote."""

    lines: IO[bytes]
    start: int
    height: int

    def rows(self) -> Iterator[list[Cell]]:
        """Keeps a position of its own, so that one pass can look ahead of another."""
        position = self.start
        while True:
            self.lines.seek(position)
            if not (line := self.lines.readline(limits.ROW_BYTES)).startswith(b"["):
                return
            position += len(line)
            yield _cells_of(line.decode())


def is_workbook(archive: ZipFile) -> bool:
    """Tell whether a zip is an Excel or OpenDocument workbook."""
    package = Package(archive)
    if _OPEN_DOCUMENT in package:
        return True
    main = package.main_part()
    return main in package and main.lower().endswith(_MAIN_PARTS)


@contextmanager
def open_workbook(
    file: IO[bytes], name: str, finder: HeaderFinder, options: Options, report: Report, allowance: Allowance
) -> Iterator[Sheet]:
    """Read a workbook in the sandbox, and yield the sheet that best fits the columns."""
    with _stored(file, options.sheet, allowance) as (sheets, _):
        yield _best_sheet(sheets, name, finder, report, allowance)


@contextmanager
def open_sheets(
    file: IO[bytes], name: str, report: Report, allowance: Allowance
) -> Iterator[dict[str, Callable[[HeaderFinder], Sheet]]]:
    """Read a workbook once. Yield a function that opens each visible sheet that is not blank, by its title.

    Each hidden sheet gets a note.
    """
    with _stored(file, None, allowance) as (sheets, hidden):
        for title in hidden:
            report.notes.add(Remark(f"{name}, sheet {title}", "not read, since it is hidden."))
        yield {
            title: partial(_best_sheet, {title: each}, name, report=report, allowance=allowance)
            for title, each in sheets.items()
            if any(cell != "" for cells in each.rows() for cell in cells)
        }


@contextmanager
def _stored(file: IO[bytes], title: str | None, allowance: Allowance) -> Iterator[tuple[dict[str, _Stored], list[str]]]:
    file.seek(0)
    if file.read(4) in archives.SIGNATURES:
        archives.check_size(archive := archives.open_zip(file), limits.WORKBOOK_BYTES)
        allowance.unpack(archives.unpacked_size(archive))
    with TemporaryFile() as lines:
        _read_in_sandbox(file, title, lines, allowance)
        yield _sheets_in(lines)


def _read_in_sandbox(file: IO[bytes], title: str | None, lines: IO[bytes], allowance: Allowance) -> None:
    with TemporaryFile() as copy:
        file.seek(0)
        shutil.copyfileobj(file, copy)
        copy.seek(0)
        wanted = json.dumps(title and title[:_LONGEST_TITLE])
        with allowance.timed():
            status = sandbox.run(_READER, [wanted], copy, lines, allowance.seconds)
    if status != 0:
        raise Unreadable("the workbook is damaged, or needs more memory than one may have. Save the table as CSV.")


def _sheets_in(lines: IO[bytes]) -> tuple[dict[str, _Stored], list[str]]:
    """The sheets that were read, and the titles of the hidden ones."""
    sheets, hidden = {}, []
    lines.seek(0)
    while line := lines.readline(limits.ROW_BYTES):
        if not line.endswith(b"\n"):
            raise Unreadable(DAMAGED)
        if line.startswith(b"{"):
            if "refused" in (said := json.loads(line)):
                raise Unreadable(said["refused"], question=said["titles"] and Question("sheet", said["titles"]))
            if "hidden" in said:
                hidden.append(said["hidden"])
            else:
                sheets[said["title"]] = _Stored(lines, lines.tell(), said["height"])
        if len(sheets) > limits.SHEETS:
            raise Unreadable(f"the workbook has more than {limits.SHEETS:,} visible sheets. Name the sheet.")
    return sheets, hidden


def _best_sheet(
    sheets: dict[str, _Stored], name: str, finder: HeaderFinder, report: Report, allowance: Allowance
) -> Sheet:
    """Only the best header is kept, since each holds the rows below it."""
    fits: dict[str, tuple[int, int]] = {}
    complete, header = [], None
    for title, each in sheets.items():
        with allowance.timed():
            found = finder.best(each.rows())
        if found:
            fits[title] = found.fit
            complete += [title] if found.positions and not found.missing else []
            header = found if header is None or found.fit > header.fit else header
    if header is None:
        raise Unreadable("the workbook is empty.")
    finder.check(header)
    title, *as_good = titles = [title for title, fit in fits.items() if fit == header.fit]
    if as_good:
        reason = f"the table could be on sheet {words.either(map(quoted, titles))}. Name the sheet."
        raise Unreadable(reason, question=Question("sheet", titles))
    for other in (each for each in complete if each != title):
        report.skipped.add(Remark(f"{name}, sheet {other}", f"sheet {title} has more of the columns."))
    sheet = sheets[title]

    def rows(progress: Progress) -> NumberedRows:
        for number, cells in islice(enumerate(sheet.rows(), 1), header.row, None):
            if number % 1000 == 0:
                progress(min(number / sheet.height, 1))
            yield number, cells

    return Sheet(f"{name}, sheet {title}", header, rows)


def _scaled(said: dict[str, Any]) -> Scaled:
    return Scaled(Decimal(said["stored"]), Decimal(said["shown"]), said["is_percentage"], said["label"])


_cells_of = json.JSONDecoder(object_hook=_scaled, parse_float=Decimal, parse_int=Decimal, parse_constant=Decimal).decode
