"""Tables in HTML, which many web sites export under the name of an Excel workbook."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from html.parser import HTMLParser
from itertools import islice
from typing import IO, NamedTuple

from compliance.imports.tables import encodings, limits
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.report import LONG_ROW, Remark, Report, Unreadable
from compliance.imports.tables.sheet import NumberedRows, Progress, Sheet, no_progress

_CHUNK = 1 << 16
_UNSEEN = ("script", "style")


class _Row(NamedTuple):
    table: int
    cells: list[str]


def has_table(start: str) -> bool:
    """Tell from its start whether a text is HTML with a table."""
    is_excels_xml = re.search(r"<(?:\w+:)?Workbook\b", start)  # which has a Table too
    return start.lstrip().startswith("<") and not is_excels_xml and bool(re.search(r"<table\b", start, re.IGNORECASE))


def open_html(open_text: Callable[[Progress], IO[str]], name: str, finder: HeaderFinder, report: Report) -> Sheet:
    """Open a web page as a sheet.

    Rows are numbered through all the page's tables. A long report may go on in further tables of the same width.
    """
    header = finder.best(row.cells for row in islice(_rows(open_text(no_progress)), limits.ROWS_TO_HEADER))
    if header is None or (not header.positions and sum(map(bool, header.headings)) < 2):
        raise Unreadable("this is a web page with no table of data. Download the file again.")
    finder.check(header)
    table, reported = next(islice(_rows(open_text(no_progress)), header.row - 1, None)).table, 0

    def rows(progress: Progress) -> NumberedRows:
        nonlocal reported
        for number, row in islice(enumerate(_rows(open_text(progress)), 1), header.row, None):
            if row.table == table or len(row.cells) == len(header.headings):
                yield number, row.cells
            elif number > reported and any(row.cells):  # another pass may have been here
                reported = number
                report.skipped.add(Remark(name, "a row of another table.", number))

    return Sheet(name, header, rows)


def _rows(text: IO[str]) -> Iterator[_Row]:
    page, cells, characters, unfinished = _Page(), 0, 0, 0
    try:
        while chunk := text.read(_CHUNK):
            page.feed(chunk)
            if len(page.rawdata) > limits.MB:  # the parser would search it again with each chunk
                raise Unreadable("the web page is damaged. Download it again.")
            if (unfinished := 0 if page.done else unfinished + len(chunk)) > limits.ROW_BYTES and page.open_tables:
                raise Unreadable(LONG_ROW)
            if (cells := cells + sum(len(row.cells) for row in page.done)) > limits.SHEET_CELLS:
                raise Unreadable(f"the web page has more than {limits.SHEET_CELLS:,} cells. Save the table as CSV.")
            # A tall cell's text is written once, and read in each of its rows.
            if (
                characters := characters + sum(sum(map(len, row.cells)) for row in page.done)
            ) > limits.SHEET_CHARACTERS:
                raise Unreadable(f"the web page holds over {limits.SHEET_CHARACTERS:,} characters of text. Split it.")
            yield from page.done
            page.done.clear()
    except UnicodeError as error:
        reason = "the web page does not fit its encoding. Name its encoding."
        raise Unreadable(reason, question=encodings.QUESTION) from error
    except (AssertionError, ValueError) as error:  # a declaration that it does not know, or an endless &#number;
        raise Unreadable("the web page is damaged. Download it again.") from error
    if page.open_tables:
        raise Unreadable("the web page stops in the middle of a table. Download it again.")


class _Page(HTMLParser):
    """Collects rows as they pass. HTML lets a page leave out the end of a cell or a row."""

    def __init__(self) -> None:
        super().__init__()
        self.done: list[_Row] = []
        self.open_tables: list[int] = []
        self._tables = 0
        self._cells: list[str] = []
        self._text: list[str] | None = None
        self._attributes: dict[str, str | None] = {}
        self._from_above: dict[int, tuple[str, int]] = {}  # by column: a tall cell's text, and the rows left to it
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN
        if tag == "table":
            self._end_row()
            if len(self.open_tables) >= limits.XML_NAMES:
                raise Unreadable("the web page is damaged. Download it again.")
            self._tables += 1
            self.open_tables.append(self._tables)
            self._from_above.clear()
        elif tag == "tr":
            self._end_row()
        elif tag in ("td", "th") and self.open_tables:
            self._end_cell()
            self._text, self._attributes = [], dict(attrs)
        elif tag in ("br", "p", "div", "sup"):  # a footnote's mark must not run into a number
            self.handle_data("^" if tag == "sup" else " ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table") and self.open_tables:
            self._end_row()
            if tag == "table":
                self.open_tables.pop()
                self._from_above.clear()

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._unseen:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._text is None:
            return
        text, self._text = " ".join("".join(self._text).split()), None
        self._fill_from_above()
        width, height = self._span("colspan"), self._span("rowspan")
        if len(self._cells) + width > limits.HTML_COLUMNS or len(text) > limits.CELL_CHARACTERS:
            raise Unreadable("a row or a cell of this web page is far too long. Save the table as CSV.")
        for each in [text, *[""] * (width - 1)]:
            if height > 1:
                self._from_above[len(self._cells)] = each, height - 1
            self._cells.append(each)

    def _end_row(self) -> None:
        self._end_cell()
        if self._cells:
            self._fill_from_above()
            self.done.append(_Row(self.open_tables[-1], self._cells))
            self._cells = []

    def _fill_from_above(self) -> None:
        while above := self._from_above.pop(len(self._cells), None):
            text, rows_left = above
            if rows_left > 1:
                self._from_above[len(self._cells)] = text, rows_left - 1
            self._cells.append(text)

    def _span(self, name: str) -> int:
        with suppress(ValueError):
            return max(int(self._attributes.get(name) or 1), 1)
        return 1
