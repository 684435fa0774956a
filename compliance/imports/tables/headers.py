"""Finds the header row, and the declared columns in it."""

from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from compliance.imports.tables import limits
from compliance.imports.tables.columns import Column, spelling
from compliance.imports.tables.report import Question, Unreadable, quoted
from compliance.imports.tables.sheet import Cell, Header
from rules import words

_HEADINGS_SHOWN = 12


class HeaderFinder:
    def __init__(self, columns: Sequence[Column], given: Collection[str], oasis_reports: Sequence[str] = ()) -> None:
        self.oasis_reports = oasis_reports
        self._columns = {column.name: column for column in columns}
        self._required = [column.name for column in columns if column.required and column.name not in given]
        self._spellings = {
            column.name: [
                spelling(name + unit) for name in (column.name, *column.aliases) for unit in ("", column.unit)
            ]
            for column in columns
        }
        self.known = {each for spellings in self._spellings.values() for each in spellings}

    def match(self, number: int, cells: Sequence[Cell]) -> Header:
        headings = [" ".join(str(cell).split()) for cell in cells]
        found = {spelling(heading): position for position, heading in enumerate(headings)}
        positions = {}
        for name, spellings in self._spellings.items():
            if (position := next((found[each] for each in spellings if each in found), None)) is not None:
                positions[name] = position
        return Header(number, headings, positions, [name for name in self._required if name not in positions])

    def best(self, rows: Iterable[Sequence[Cell]]) -> Header | None:
        """The early row that names the most columns, since a title may name one too. None if all are blank."""
        headers = (self.match(number, cells) for number, cells in enumerate(islice(rows, limits.ROWS_TO_HEADER), 1))
        return max((header for header in headers if any(header.headings)), key=_rank, default=None)

    def check(self, header: Header) -> None:
        if header.missing or not header.positions:
            missing = header.missing or list(self._columns)
            found = [quoted(heading) for heading in header.headings if heading]
            shown = ", ".join(found[:_HEADINGS_SHOWN]) + (", ..." if len(found) > _HEADINGS_SHOWN else "")
            can_be_given = all(self._columns[name].option for name in missing)
            advice = (
                f"Name the {words.name(missing[0])} of the whole file." if can_be_given else "Is it the right file?"
            )
            raise Unreadable(
                f"no column for {'; '.join(map(self._describe, missing))}. {advice} "
                f"{f'Row {header.row}' if header.row else 'Each item'} holds {shown}.",
                question=Question(missing[0]) if can_be_given else None,
            )
        spellings = [spelling(heading) for heading in header.headings]
        for position in header.positions.values():
            if spellings.count(spellings[position]) > 1:
                raise Unreadable(f"two columns are headed {quoted(header.headings[position])}. Keep one.", header.row)

    def _describe(self, name: str) -> str:
        column = self._columns[name]
        return name + (f" (or {words.either(column.aliases)})" if column.aliases else "")


def _rank(header: Header) -> tuple[int, int, bool]:
    # With no column recognised, a row of several cells is a likelier header to quote than a title.
    return *header.fit, not header.positions and sum(map(bool, header.headings)) > 1
