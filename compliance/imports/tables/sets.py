"""Reads several tables that belong together: the sheets of a workbook, or the files of a zip or a folder."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZipFile, ZipInfo

from compliance.disk import chunks_of, sha256_of
from compliance.imports.tables import archives, limits, workbooks
from compliance.imports.tables.allowance import Allowance
from compliance.imports.tables.columns import Column, spelling
from compliance.imports.tables.formats import Opener, as_zip, on_disk
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import reported, rows_of
from compliance.imports.tables.report import Remark, Report, Unreadable
from compliance.imports.tables.rows import Row
from compliance.imports.tables.sheet import Sheet
from compliance.imports.tables.surveys.survey import XLS_SIGNATURE

_Open = Callable[[Opener], AbstractContextManager[Sheet]]
_TOO_LARGE = f"the file is over the limit of {limits.FILE_BYTES // limits.MB} MB."


class TableSet:
    """The rows of each table, found by the name of its sheet or file. Faults go to `report`, and none is raised.

    All the rows are held in memory, so `most_rows` limits them.
    """

    def __init__(self, tables: Mapping[str, Sequence[Column]], options: Options, most_rows: int) -> None:
        self.report = Report()
        self.rows: dict[str, list[Row]] = {name: [] for name in tables}
        self.places: dict[str, str] = {}  # where each table was found
        self._tables, self._options, self._most_rows = tables, options, most_rows
        self._names = {_singular(name): name for name in tables}

    def read_file(self, file: IO[bytes], name: str) -> None:
        """Read a workbook or a zip, from a file that can seek."""
        with reported(name, self.report):
            if (size := file.seek(0, io.SEEK_END)) > limits.FILE_BYTES:
                raise Unreadable(_TOO_LARGE)
            file.seek(0)
            self.report.sha256 = sha256_of(chunks_of(file))
            allowance, archive = Allowance.for_size(size), as_zip(file)
            file.seek(0)
            if archive and not workbooks.is_workbook(archive):
                archives.check_size(archive, limits.UNPACKED_BYTES)
                for member in archives.files_in(archive):
                    place = f"{name}/{member.filename}"
                    opened = partial(_member, archive, member, place, allowance)
                    self._take(PurePosixPath(member.filename).stem, place, opened)
            elif archive or file.read(4) == XLS_SIGNATURE:
                with workbooks.open_sheets(file, name, self.report, allowance) as sheets:
                    for title, sheet in sheets.items():
                        self._take(title, f"{name}, sheet {title}", partial(_sheet, sheet))
            else:
                raise Unreadable("this is neither a workbook nor a zip, and one file of text holds only one table.")

    def read_folder(self, folder: Path) -> None:
        """Read the files in a folder, but not those in its subfolders."""
        allowance = Allowance.for_size(0)
        for path in sorted(folder.iterdir()):
            if path.is_file() and not path.name.startswith((".", "~$")):
                self._take(path.stem, str(path), partial(_file, path, allowance))

    def _take(self, title: str, place: str, opened: _Open) -> None:
        if (table := self._names.get(_singular(title))) is None:
            if spelling(title) != "readme":
                self.report.notes.add(Remark(place, "not read, since no table has that name."))
            return
        with reported(place, self.report):
            if self.places.setdefault(table, place) != place:
                raise Unreadable(f"the table {table} is also in {self.places[table]}. Keep one.")
            columns = self._tables[table]
            opener = Opener(HeaderFinder(columns, ()), self._options, self.report)
            room = self._most_rows - sum(map(len, self.rows.values()))
            with opened(opener) as sheet:
                self.rows[table] = list(islice(rows_of(sheet, columns, opener), max(room + 1, 0)))
            if len(self.rows[table]) > room >= 0:
                raise Unreadable(f"the tables have more than {self._most_rows:,} rows in all.")


def _singular(title: str) -> str:
    return spelling(title).replace("ies", "y").removesuffix("s").removesuffix("e")


def _sheet(sheet: Callable[[HeaderFinder], Sheet], opener: Opener) -> AbstractContextManager[Sheet]:
    return nullcontext(sheet(opener.finder))


@contextmanager
def _member(archive: ZipFile, member: ZipInfo, place: str, allowance: Allowance, opener: Opener) -> Iterator[Sheet]:
    with on_disk(archives.chunks(archive, member)) as file, opener.sheet(file, place, allowance) as sheet:
        yield sheet


@contextmanager
def _file(path: Path, allowance: Allowance, opener: Opener) -> Iterator[Sheet]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror}") from error
    with file:
        if file.seek(0, io.SEEK_END) > limits.FILE_BYTES:
            raise Unreadable(_TOO_LARGE)
        with opener.sheet(file, str(path), allowance) as sheet:
            yield sheet
