"""Tells a file's format from its content, never from its name, and opens the sheets in it."""

import io
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZipFile

from compliance.disk import chunks_of, sha256_of
from compliance.imports.tables import archives, delimited, limits, workbooks
from compliance.imports.tables.allowance import Allowance, Spent
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import Report, Unreadable
from compliance.imports.tables.sheet import Sheet
from compliance.imports.tables.surveys.survey import XLS_SIGNATURE

# In a zip, such a file is meant as data, and a fault in it is an error. Any other may be a read-me.
_DATA_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".xml", ".zip", ".gz")


@dataclass(frozen=True)
class Opener:
    finder: HeaderFinder
    options: Options
    report: Report

    def sheets(self, file: IO[bytes], name: str) -> Iterator[tuple[Sheet, float]]:
        """Each with its share of the whole. A sheet can be read until the next is asked for."""
        with ExitStack() as stack:
            if not file.seekable():
                file = stack.enter_context(on_disk(_up_to_the_limit(file)))
            if file.seek(0, io.SEEK_END) > limits.FILE_BYTES:
                raise Unreadable(f"the file is over the limit of {limits.FILE_BYTES // limits.MB} MB. Split it.")
            file.seek(0)
            self.report.sha256 = sha256_of(chunks_of(file))
            allowance, archive = Allowance.for_size(file.tell()), as_zip(file)
            if archive and not workbooks.is_workbook(archive):
                yield from self._members(archive, name, allowance)
            else:
                yield stack.enter_context(self.sheet(file, name, allowance)), 1

    def _members(self, archive: ZipFile, name: str, allowance: Allowance) -> Iterator[tuple[Sheet, float]]:
        if "[Content_Types].xml" in archive.namelist():
            raise Unreadable("this is an Office document, but not an xlsx workbook. Save the table as xlsx or CSV.")
        archives.check_size(archive, limits.UNPACKED_BYTES)
        members = archives.files_in(archive)
        if not members:
            raise Unreadable("the zip is empty.")
        total = sum(member.file_size for member in members)
        passed_over = []
        for member in members:
            place = f"{name}/{member.filename}"
            with on_disk(archives.chunks(archive, member)) as file, ExitStack() as stack:
                try:
                    sheet = stack.enter_context(self.sheet(file, place, allowance))
                except Spent:
                    raise
                except Unreadable as error:
                    remark = error.remark(place)
                    if member.filename.lower().endswith(_DATA_SUFFIXES):
                        self.report.errors.add(remark)
                    else:
                        passed_over.append(remark)
                else:
                    yield sheet, member.file_size / total
        for remark in passed_over:
            (self.report.errors if len(passed_over) == len(members) else self.report.skipped).add(remark)

    def sheet(self, file: IO[bytes], name: str, allowance: Allowance) -> AbstractContextManager[Sheet]:
        """Open a file that holds one table."""
        if archive := as_zip(file):
            if not workbooks.is_workbook(archive):
                raise Unreadable("this is a zip inside a zip. Unpack the outer one first.")
        elif _signature(file) != XLS_SIGNATURE:
            return nullcontext(delimited.open_text(file, name, self.finder, self.options, self.report, allowance))
        return workbooks.open_workbook(file, name, self.finder, self.options, self.report, allowance)


def _signature(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read(4)


def as_zip(file: IO[bytes]) -> ZipFile | None:
    """Open a file as a zip, if it is one."""
    return archives.open_zip(file) if _signature(file) in archives.SIGNATURES else None


def _up_to_the_limit(file: IO[bytes]) -> Iterator[bytes]:
    size = 0
    while size <= limits.FILE_BYTES and (chunk := file.read(limits.MB)):
        size += len(chunk)
        yield chunk


@contextmanager
def on_disk(chunks: Iterable[bytes]) -> Iterator[IO[bytes]]:
    """Yield a temporary file that holds these bytes."""
    with TemporaryFile() as file:
        file.writelines(chunks)
        yield file
