"""Settles, from the rows, what the headings alone leave open. Whatever was not plain is said in a note."""

from collections.abc import Sequence
from dataclasses import replace

from compliance.imports.tables import days
from compliance.imports.tables.cells import CellReader
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.error_values import ErrorValue
from compliance.imports.tables.headers import FoundHeader, HeaderFinder
from compliance.imports.tables.options import COLUMN, Options
from compliance.imports.tables.report import BadCell, Question, Remark, Report, Unreadable, quoted
from compliance.imports.tables.sheet import Sheet, no_progress
from rules import words


class Settled:
    """One sheet, with the columns and the finder by which its rows are read."""

    def __init__(
        self, sheet: Sheet, columns: Sequence[Column], finder: HeaderFinder, options: Options, report: Report
    ) -> None:
        self.sheet, self.finder, self._report = sheet, finder, report
        self._declared = columns
        guessed = dict(sheet.header.guessed) if isinstance(sheet.header, FoundHeader) else {}
        self._choose({name: self._heading(name) for name in guessed})
        for column in columns:
            if column.name in self.sheet.header.positions:
                if column.name not in finder.chosen and column.doubtful:
                    self._drop_if_unrelated(column, options)
                if column.name not in finder.chosen and column.delivery and self._settle_day(column):
                    guessed.pop(column.name, None)
                if column.name in guessed:
                    heading = quoted(self._heading(column.name))
                    self._note(f"{heading} is taken as the {words.name(column.name)}{guessed[column.name]}.")
                self._split_ranges(column)
        self.columns = [self._as_headed(column) for column in columns]

    def _heading(self, name: str) -> str:
        return self.sheet.header.headings[self.sheet.header.positions[name]]

    def _note(self, reason: str) -> None:
        self._report.notes.add(Remark(self.sheet.name, reason))

    def _choose(self, headings: dict[str, str]) -> None:
        """As if the user had, so that a repeated header is known for what it is."""
        if headings:
            self.finder = self.finder.choosing(headings)
            header = self.sheet.header
            positions = self.finder.match(header.row, header.headings).positions
            self.sheet = replace(self.sheet, header=replace(header, positions=positions))

    def _drop_if_unrelated(self, column: Column, options: Options) -> None:
        read = CellReader(self.sheet, [column], options).for_column(column)
        position, misfits = self.sheet.header.positions[column.name], False
        for _, cells in self.sheet.rows(no_progress):
            try:
                if position < len(cells) and read(cells[position]) is not None:
                    self._choose({column.name: self._heading(column.name)})
                    self.finder.check(self.sheet.header)
                    return
            except ErrorValue:
                continue  # it may stand where a fitting value was
            except BadCell:
                misfits = True
        if misfits:
            fitting = words.either(column.choices) if column.choices else f"a {column.type}"
            self._note(f"{quoted(self._heading(column.name))} never holds {fitting}, so it is not used.")
            self._choose({column.name: ""})

    def _settle_day(self, column: Column) -> bool:
        """Whether another heading took the place of the one that was found."""
        header, was = self.sheet.header, self._heading(column.name)
        ends = [each for end in self._declared if end.ends == column.name for each in end.spellings(*end.aliases)]
        # The end of a range is among the dates that a trade date is weighed against.
        positions = {
            each.name: header.positions[each.name]
            for each in self._declared
            if each.name in header.positions and not each.ends
        }
        sheet = replace(self.sheet, header=replace(header, positions=positions))
        found = [header.headings[at] for at in days.candidates(sheet, column.name, ends)]
        if len(found) > 1:
            raise Unreadable(
                f"the {words.name(column.name)} could be in {words.either(map(quoted, found))}, and they differ. "
                "Choose the one that has the day of delivery.",
                question=Question(
                    COLUMN, [f"{column.name}={each}" for each in found], [column.name], self.finder.layout(header)
                ),
            )
        if found != [was]:
            self._choose({column.name: found[0]})
            self.finder.check(self.sheet.header)
            self._note(f"{quoted(found[0])} is taken as the {words.name(column.name)}, not {quoted(was)}.")
        return found != [was]

    def _split_ranges(self, column: Column) -> None:
        header = self.sheet.header
        for end in self._declared:
            position = header.positions.get(column.name)
            if end.ends != column.name or end.name in header.positions or position is None:
                continue
            if days.holds_ranges(header, position):
                end_heading = f"{self._heading(column.name)} (end)"
                self.sheet = days.with_ranges_split(self.sheet, position, end_heading)
                self._choose({end.name: end_heading})

    def _as_headed(self, column: Column) -> Column:
        is_found = column.instants and column.name in self.sheet.header.positions
        if is_found and spelling(self._heading(column.name)) in column.spellings(*column.instants):
            return replace(column, type=Type.INSTANT)
        return column
