"""Turns the rows of a sheet into typed rows."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import getitem, itemgetter
from typing import Any, TypeVar

from compliance.imports.tables import asides, limits, oasis, stated_times, stated_units
from compliance.imports.tables.allowance import Spent
from compliance.imports.tables.cells import CellReader, tidy
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.conventions import Ambiguous
from compliance.imports.tables.error_values import ErrorValue, is_error
from compliance.imports.tables.headers import HeaderFinder, listed
from compliance.imports.tables.options import COLUMN, Options
from compliance.imports.tables.report import BadCell, Question, Remark, Report, Unreadable
from compliance.imports.tables.sheet import Cell, Progress, Sheet
from rules import words

V = TypeVar("V")
_REMEMBERED, _LONGEST_REMEMBERED = 4096, 500


@dataclass(slots=True)
class Row:
    """`values` has only the columns that the file has. `row[name]` is None for the others, as for a blank."""

    values: dict[str, Any]
    number: int
    reader: "RowReader"

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    @property
    def file(self) -> str:
        return self.reader.sheet.name

    def holding(self, values: dict[str, Any]) -> "Row":
        """Other values, traced to the same place in the file."""
        return Row(values, self.number, self.reader)

    def reject(self, reason: str, column: str | None = None) -> None:
        """Refuse the file. Reading goes on, to find every error."""
        self.reader.report.errors.add(self.reader.remark(reason, self.number, column))

    def reject_headings(self, reason: str, *columns: str) -> None:
        """Refuse the file, once, for lack of these columns, and ask which headings hold them."""
        self.reader.ask_for(reason, columns)

    def skip(self, reason: str, column: str | None = None) -> None:
        """Report that the row is left out."""
        self.reader.report.skipped.add(self.reader.remark(reason, self.number, column))

    def gap(self, reason: str, column: str | None = None) -> None:
        """Report that the row is left out because it has no value, such as a day without a price."""
        self.reader.report.gaps.add(self.reader.remark(reason, self.number, column))

    def note(self, reason: str, column: str | None = None) -> None:
        """Say something of a row that is kept."""
        self.reader.report.notes.add(self.reader.remark(reason, self.number, column))


class _Memo(dict[Cell, V]):
    """Most cells repeat, and looking one up here runs no Python code."""

    def __init__(self, compute: Callable[[Cell], V]) -> None:
        self._compute = compute

    def __missing__(self, cell: Cell) -> V:
        if len(self) >= _REMEMBERED:
            self.clear()
        value = self._compute(cell)
        if not isinstance(cell, str) or len(cell) <= _LONGEST_REMEMBERED:
            self[cell] = value
        return value


class RowReader:
    def __init__(
        self, sheet: Sheet, columns: Sequence[Column], finder: HeaderFinder, options: Options, report: Report
    ) -> None:
        self.sheet = sheet
        self.report = report
        self.refused: list[dict[str, Any]] = []  # what could be read of the first few rows that have a bad cell
        self._finder = finder
        self._columns = columns
        self._asked: set[str] = set()
        self._short_rows = 0
        self._width = len(sheet.header.headings)
        self._units = {spelling(each.unit) for each in columns} - {""}
        self._headings = finder.known | set(map(spelling, sheet.header.headings))
        # Whoever reads such a column reports a missing value. In any other, a blank means none, zero or a default.
        self._gaps_reported = {each.name for each in columns if each.required and each.gaps and each.type != Type.TEXT}
        cells = self._cells = CellReader(sheet, columns, options, partial(stated_times.zone_of, sheet.header))
        self._memos = {
            each.name: _Memo(cells.for_column(each)) for each in columns if each.name in sheet.header.positions
        }
        self._given = {}
        for column in columns:
            if column.option and column.name in options.given and column.name not in self._memos:
                try:
                    self._given[column.name] = cells.for_column(column)(options.given[column.name])
                except BadCell as error:
                    reason = f"the {words.name(column.name)} named for the whole file: {error}"
                    raise Unreadable(reason, question=Question(column.name)) from error

    def remark(self, reason: str, number: int | None, column: str | None = None) -> Remark:
        header = self.sheet.header
        if column is not None and column in header.positions:
            column = header.headings[header.positions[column]]
        return Remark(self.sheet.name, reason, number, column)

    def ask_for(self, reason: str, columns: Sequence[str]) -> None:
        if COLUMN not in self._asked:
            self._asked.add(COLUMN)
            header = self.sheet.header
            question = Question(COLUMN, about=columns, layout=self._finder.layout(header))
            self.report.errors.add(Remark(self.sheet.name, f"{reason} {listed(header)}", question=question))

    def rows(self, progress: Progress) -> Iterator[Row]:
        header, width, given = self.sheet.header, self._width, self._given
        names, memos = list(self._memos), list(self._memos.values())
        pick = itemgetter(*(header.positions[name] for name in names), 0)  # the extra item makes it always a tuple
        first = next(position for position, heading in enumerate(header.headings) if heading)
        looks_odd = _Memo(self._looks_odd)
        is_data, errors, most_errors = False, self.report.errors, limits.COUNTED_ERRORS
        for number, cells in self.sheet.rows(progress):
            if errors.count >= most_errors:
                raise Spent(f"reading stopped here, after {errors.count:,} errors.", number)
            whole = cells if len(cells) == width and not looks_odd[cells[first]] else self._inspect(number, cells)
            is_data = whole is not None
            if whole is None:
                continue
            try:
                values = dict(zip(names, map(getitem, memos, pick(whole))))  # noqa: B905 - a keyword slows the call
            except BadCell:
                if (sound := self._cell_by_cell(number, whole)) is None:
                    continue
                values = sound
            if given:
                values.update(given)
            yield Row(values, number, self)
        for name, cell in self._cells.as_fractions.items():
            reason = f"a percentage is read as a fraction, so {cell} is {cell.stored:f}."
            self.report.notes.add(self.remark(reason, None, name))
        if is_data and len(cells) < width and self.sheet.ends_mid_line and self._short_rows == 1:
            raise Unreadable("the file stops in the middle of this row. Download or save it again.", number)

    def _looks_odd(self, cell: Cell) -> bool:
        text = tidy(cell)
        return (
            not text or asides.may_open_one(text) or oasis.says_no_records([text]) or spelling(text) in self._headings
        )

    def _inspect(self, number: int, cells: Sequence[Cell]) -> Mapping[int, Cell] | None:
        """The row's cells by position, with a blank for any that it lacks, or None if it is not data."""
        if cells.count("") == len(cells):
            return None
        texts = [tidy(cell) for cell in cells]
        used = self.sheet.header.positions.values()
        if not any(text and (position in used or not is_error(text)) for position, text in enumerate(texts)):
            return None  # a formula that is filled down past the table leaves errors in a column of its own
        if reason := self._reason_to_skip(texts):
            stated_units.check_prose(self.sheet.header, self._columns, " ".join(filter(None, texts)), number)
            self.report.skipped.add(self.remark(reason, number))
            return None
        if self._is_header(number, texts):
            return None
        if any(texts[self._width :]):
            reason = f"has {len(cells)} cells, and the header {self._width}. Quote any value that holds the separator."
            self.report.errors.add(self.remark(reason, number))
            return None
        self._short_rows += len(cells) < self._width
        return defaultdict(str, enumerate(cells))  # padding would cost the header's width, which has no bound

    def _reason_to_skip(self, texts: Sequence[str]) -> str | None:
        if oasis.says_no_records(texts):
            return "it says that no records were found."
        if is_error(next(filter(None, texts))):  # it starts with #, as a comment does
            return None
        return asides.reason_to_skip(texts, self._width, self._units)

    def _is_header(self, number: int, texts: Sequence[str]) -> bool:
        """Files that were joined end to end repeat it."""
        positions = self.sheet.header.positions
        if not any(spelling(texts[each]) in self._finder.known for each in positions.values() if each < len(texts)):
            return False
        again = self._finder.match(number, texts)
        if again.positions == positions:
            self.report.skipped.add(self.remark("the header again.", number))
        elif not again.missing and len(again.positions) > 1:
            raise Unreadable("a second header with other columns starts here. Put each table in its own file.", number)
        return again.positions == positions

    def _cell_by_cell(self, number: int, cells: Sequence[Cell] | Mapping[int, Cell]) -> dict[str, Any] | None:
        """Reports each bad cell. The row is kept only if its faults are errors that can be reported as gaps."""
        values: dict[str, Any] = {}
        for name, memo in self._memos.items():
            try:
                values[name] = memo[cells[self.sheet.header.positions[name]]]
            except BadCell as error:
                remark = self.remark(str(error), number, name)
                if isinstance(error, ErrorValue) and name in self._gaps_reported:
                    values[name] = None
                    self.report.notes.add(remark)
                elif not isinstance(error, Ambiguous):
                    self.report.errors.add(remark)
                elif error.question.option not in self._asked:
                    self._asked.add(error.question.option)
                    self.report.errors.add(replace(remark, question=error.question))
        if len(values) == len(self._memos):
            return values
        if len(self.refused) < limits.LISTED_ERRORS:
            self.refused.append(values)
        return None
