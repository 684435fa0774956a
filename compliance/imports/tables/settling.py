"""Settles, from the rows, what the headings alone leave open. Whatever was not plain is said in a note."""

from collections.abc import Sequence
from dataclasses import replace

from compliance.imports.tables import asides, clocks, days, lone_values, oasis, stated_times, stated_units
from compliance.imports.tables.cells import CellReader, tidy
from compliance.imports.tables.columns import Column, Type, spelling
from compliance.imports.tables.error_values import ErrorValue
from compliance.imports.tables.headers import FoundHeader, HeaderFinder, unclaimed
from compliance.imports.tables.options import COLUMN, Options
from compliance.imports.tables.report import BadCell, Question, Remark, Report, Unreadable, quoted
from compliance.imports.tables.sheet import Sheet, no_progress
from rules import words

_RIVALS_SHOWN = 10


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
                if column.name not in finder.chosen and column.vague:
                    self._ask_if_vague(column)
                if column.name in guessed:
                    heading = quoted(self._heading(column.name))
                    self._note(f"{heading} is taken as the {words.name(column.name)}{guessed[column.name]}.")
                self._split_ranges(column)
            elif column.name in options.given and column.name not in finder.chosen:
                self._ask_if_several(column)
        self.columns = [self._as_headed(column) for column in columns]
        stated_units.check(self.sheet, self.columns)
        stated_times.check(self.sheet.header, self.columns)
        for column in filter(clocks.is_hour, columns):
            if column.name in self.sheet.header.positions and clocks.says_beginning(self._heading(column.name)):
                self._note(
                    f"{quoted(self._heading(column.name))} counts from 0, so 1 is added to give the hour ending."
                )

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

    def _which(self, column: Column, headings: Sequence[str]) -> Question:
        choices = [f"{column.name}={each}" for each in headings]
        return Question(COLUMN, choices, [column.name], self.finder.layout(self.sheet.header))

    def _ask_if_vague(self, column: Column) -> None:
        header, heading = self.sheet.header, self._heading(column.name)
        if spelling(heading) not in map(spelling, column.vague) or oasis.is_its_layout(header.headings):
            return
        if rivals := lone_values.rivals(column, unclaimed(header)):
            found = [*rivals[:_RIVALS_SHOWN], heading]
            raise Unreadable(
                f"the {words.name(column.name)} could be in {words.either(map(quoted, found))}. Choose one.",
                question=self._which(column, found),
            )

    def _ask_if_several(self, column: Column) -> None:
        """One value was given for the whole file, which would join the series of several places into one."""
        name, splits = words.name(column.name), column.spellings(*column.splits)
        headings = {at: each for at, (each, _) in unclaimed(self.sheet.header).items() if spelling(each) in splits}
        seen_at: dict[int, dict[str, str]] = {at: {} for at in headings}
        for number, cells in self.sheet.rows(no_progress) if headings else ():
            if not cells or asides.may_open_one(tidy(cells[0])):
                continue
            for position, seen in seen_at.items():
                if position >= len(cells):
                    break
                heading, text = headings[position], tidy(cells[position])
                if spelling(text) not in ("", spelling(heading)):
                    seen.setdefault(spelling(text), quoted(text))
                if len(seen) > 1:
                    raise Unreadable(
                        f"{quoted(heading)} holds both {' and '.join(seen.values())}, and one {name} is named for the "
                        f"whole file. Take the {name} from that column, or leave the column out if they are one place.",
                        number,
                        self._which(column, [heading, ""]),
                    )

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
                question=self._which(column, found),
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
