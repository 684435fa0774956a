"""Text files: CSV and its relatives. OASIS's XML and HTML are decoded here and handed on."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any

from compliance.imports.tables import encodings, limits, oasis, web_pages, wrong_files
from compliance.imports.tables.allowance import Allowance
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import LONG_ROW, Remark, Report, Unreadable
from compliance.imports.tables.sheet import NumberedRows, Progress, Sheet

_DELIMITERS = ",;\t|"
_START_BYTES = 128_000  # below the csv module's limit on a field, so the search for the header cannot trip it
_SEP_LINE = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t ]*[\r\n]', re.IGNORECASE)
_LINE_ENDS = (b"\n", b"\r")


def open_text(
    file: IO[bytes], name: str, finder: HeaderFinder, options: Options, report: Report, allowance: Allowance
) -> Sheet:
    """Open a text file as a sheet, working out its encoding, its delimiter and its header."""
    size = file.seek(0, io.SEEK_END)
    file.seek(max(size - 4, 0))
    ends_mid_line = not file.read().rstrip(b"\0").endswith(_LINE_ENDS)
    file.seek(0)
    start = file.read(_START_BYTES)
    declared = encodings.declared(start, options.encoding)
    if declared:
        encodings.check_whole_characters(file, declared)
    opening = start.decode(declared or "utf-8", "replace").lstrip("\ufeff")
    is_xml, is_html = oasis.is_xml_report(opening), web_pages.has_table(opening)
    if not is_xml and not is_html:
        wrong_files.refuse(start, declared)
        oasis.check_file_name(name, finder.oasis_reports)
        _count_lines(file, allowance)
    encoding = declared or encodings.detect(file)
    if not declared and encoding == encodings.FALLBACK:
        reason = "not UTF-8, so read as Windows-1252. If accents look wrong, name its encoding."
        report.notes.add(Remark(name, reason, question=encodings.QUESTION))

    def lines(progress: Progress) -> IO[str]:
        return io.TextIOWrapper(io.BufferedReader(_Cursor(file, size, progress), 1 << 16), encoding, newline="")

    if is_xml:
        return oasis.open_xml(lines, name, finder)
    if is_html:
        return web_pages.open_html(lines, name, finder, report)

    text = start.decode(encoding, "replace").lstrip("\ufeff")
    delimiters = stated[1] if (stated := _SEP_LINE.match(text)) else _DELIMITERS
    found = [(header, each) for each in delimiters if (header := finder.best(_leniently(text, each)))]
    if not found:
        raise Unreadable("the file is empty.")
    header, delimiter = max(found, key=lambda pair: (pair[0].fit, len(pair[0].headings)))
    finder.check(header)
    top = _leniently(text, delimiter)
    list(islice(top, header.row))

    def rows(progress: Progress) -> NumberedRows:
        """A lenient reader would let one stray quotation mark swallow the rows after it."""
        number, marked = header.row, (0, 0.0)  # a row, and how far the file had been read when it was the latest

        def watched(share: float) -> None:
            nonlocal marked
            if number != marked[0]:
                marked = number, share
            elif (share - marked[1]) * size > limits.ROW_BYTES:
                raise Unreadable(LONG_ROW, number + 1)
            progress(share)

        below = islice(lines(watched), top.line_num, None)
        with _faults_worded(lambda: number):
            for cells in csv.reader(below, delimiter=delimiter, skipinitialspace=True, strict=True):
                number += 1
                yield number, cells

    return Sheet(name, header, rows, comma_separated=delimiter == ",", ends_mid_line=ends_mid_line)


def _leniently(text: str, delimiter: str) -> Any:  # the reader's type is private to the csv module
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _count_lines(file: IO[bytes], allowance: Allowance) -> None:
    file.seek(0)
    while chunk := file.read(limits.MB):
        allowance.count_lines(max(map(chunk.count, _LINE_ENDS)))


@contextmanager
def _faults_worded(last_row: Callable[[], int]) -> Iterator[None]:
    try:
        yield
    except csv.Error as error:
        reason = "a quotation mark is not closed, has text after it, or a cell is far too long. Reading stopped here."
        raise Unreadable(reason, last_row() + 1) from error
    except UnicodeError as error:
        reason = (
            f"the text after row {last_row()} does not fit its encoding. Save the file as UTF-8, or name its encoding."
        )
        raise Unreadable(reason, question=encodings.QUESTION) from error


class _Cursor(io.RawIOBase):
    """Keeps a position of its own, so that one pass can look ahead of another. Never closes the file."""

    def __init__(self, file: IO[bytes], size: int, progress: Progress) -> None:
        self._file = file
        self._size = size
        self._progress = progress
        self._position = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._position)
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        self._progress(self._position / self._size)
        return len(data)
