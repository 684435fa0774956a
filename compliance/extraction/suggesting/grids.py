"""Finds a table's header, and the column to which each cell under it belongs."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from compliance.extraction.suggesting.labels import PRICES, Role, heading_role
from compliance.extraction.suggesting.passages import Cell, Cells, Passage, words
from compliance.extraction.suggesting.periods import Reckoning, find_periods

_MOST_COLUMNS = 80
_NUMBER = re.compile(r"[-($ ]*\d*\.\d+\)?")
_VALUE = re.compile(r"\d\d|\d[./,]\d")
_OF_A_FORM = re.compile(r":(?: |$)|\[[xX ]?\]|[☐☑☒]")
_FIELD = words(r"date|price|volume|quantity|(?:gas|flow|delivery) (?:days?|from|start|period)")
_QUOTED = (*PRICES, Role.OTHER_PRICE, Role.SIDE)


@dataclass(frozen=True)
class Header:
    """A table's headings and their meanings. Those in `dated` name the gas days of the prices under them."""

    cells: Cells
    roles: tuple[Role | None, ...]
    height: int = 1
    dated: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Record:
    """One row of a table. `values` is by column, and is empty if the row could not be lined up."""

    header: Header
    row: Passage
    values: dict[int, Passage]
    section: str = ""  # the last title above it

    def columns(self, *roles: Role | None) -> list[int]:
        """The columns with one of these meanings in which this row has a value."""
        return [index for index in self.values if self.header.roles[index] in roles]

    def text(self, *roles: Role | None) -> str:
        """What the row holds under these meanings."""
        return "  ".join(self.values[index].text for index in self.columns(*roles))

    def headings(self, *roles: Role) -> str:
        """The headings with these meanings."""
        return "  ".join(self.header.cells[index].text for index in self.columns(*roles))


def find_header(row: Cells, below: Cells) -> Header | None:
    """The header of a table of prices that begins at this row. It may take in the row below."""
    if not 2 <= len(row) <= _MOST_COLUMNS or not below:
        return None
    if any(_VALUE.search(cell.text) for cell in row):
        return _days_across(row, below)
    if any(_OF_A_FORM.search(cell.text) for cell in row):
        return None
    height = 1
    if len(below) <= _MOST_COLUMNS and not any(_VALUE.search(cell.text) for cell in below):
        if (stacked := _stacked(row, below)) is None:
            return _header(row, 1) if len(row) > 3 and len(below) == 1 else None
        row, height = stacked, 2
    elif len(row) < len(below) <= _MOST_COLUMNS and _has_positions(row) and _has_positions(below):
        row = tuple(piece for heading in row for piece in _parted(heading, below))
    return _header(row, height) or _days_across(row, below)


def _parted(heading: Cell, below: Cells) -> Cells:
    """Headings that were set too close to be told apart, parted by the values under them."""
    under = align(below, (heading,))
    pieces = []
    for found in under.values():
        first, last = found[0].place.box, found[-1].place.box
        place = replace(heading.place, box=(first[0], first[1], last[2], last[3]) if first and last else None)
        pieces.append(replace(heading, text=" ".join(word.text for word in found), place=place))
    return tuple(pieces) if len(pieces) > 1 and all(heading_role(piece.text) for piece in pieces) else (heading,)


def _header(row: Cells, height: int) -> Header | None:
    roles = tuple(heading_role(cell.text) for cell in row)
    known = [role for role in roles if role]
    is_header = any(role in (*PRICES, Role.OTHER_PRICE) for role in known) or (Role.SIDE in known and len(known) > 2)
    if len(row) == 2:  # "Side  Bid" is a field
        is_header = is_header and roles[0] in (Role.HUB, Role.FLOW, Role.DATED, Role.BID)
    return Header(row, roles, height) if is_header and len(known) >= max(2, len(row) // 3) else None


def _stacked(upper: Cells, lower: Cells) -> Cells | None:
    """Headings that are wrapped over two rows, as one row."""
    wide, narrow = (upper, lower) if len(upper) >= len(lower) else (lower, upper)
    if len(wide) < 3 or any(len(cell.text) > 24 for cell in narrow) or not (extra := align(wide, narrow)):
        return None
    if len(narrow) == 1 and (len(extra) > 1 or narrow[0].text.count(" ") > 1):  # the title of a section
        return None
    if wide is lower and _header(lower, 1) and not all(map(_overlap, (wide[i] for i in extra), narrow)):
        return None
    joined = []
    for index, cell in enumerate(wide):
        more = " ".join(each.text for each in extra.get(index, ()))
        joined.append(replace(cell, text=(f"{cell.text} {more}" if wide is upper else f"{more} {cell.text}").strip()))
    return tuple(joined) if wide is upper or len(narrow) > 2 or not _header(lower, 1) else None


def _days_across(row: Cells, below: Cells) -> Header | None:
    """The header of a grid that has a hub to each row and gas days to each column."""
    if heading_role(row[0].text) != Role.HUB or not any(_NUMBER.fullmatch(cell.text) for cell in below):
        return None
    dated = frozenset(index for index, cell in enumerate(row) if find_periods(cell.text, Reckoning()))
    roles = tuple(Role.PRICE if index in dated else heading_role(cell.text) for index, cell in enumerate(row))
    return Header(row, roles, dated=dated) if dated else None


def read_record(header: Header, row: Cells, section: str) -> Record | None:
    """The row as one of the table's, or None if it is something else."""
    if not 2 <= len(row) <= 2 * _MOST_COLUMNS or row[0].text.endswith(":") or not _VALUE.search(Passage(row).text):
        return None
    first = row[0].text
    if _FIELD.search(first) and len(first) < 20 and not re.search(r"\d|fixed", first, re.IGNORECASE):
        return None
    values = {index: Passage(tuple(cells)) for index, cells in align(header.cells, row).items()}
    record = Record(header, Passage(row), values, section)
    fills_it = len(row) >= max(3, len(header.cells) // 2)
    return record if fills_it or re.search(r"\d\.\d", record.text(*_QUOTED)) else None


def align(headings: Cells, row: Cells) -> dict[int, list[Cell]]:
    """The row's cells by the index of the heading above each: by column, by position, or else by counting."""
    found: dict[int, list[Cell]] = defaultdict(list)
    columns = {cell.column: index for index, cell in enumerate(headings)}
    if None not in columns and len(columns) == len(headings):
        for cell in row:
            if cell.column in columns:
                found[columns[cell.column]].append(cell)
    elif _has_positions(headings) and _has_positions(row):
        for cell in row:
            for piece in _split(cell, headings):
                found[max(range(len(headings)), key=lambda index: _shared(headings[index], piece))].append(piece)
        if len(row) == len(headings) > len(found):  # as when headings stand left and numbers right
            return {index: [cell] for index, cell in enumerate(row)}
    elif len(row) == len(headings):
        return {index: [cell] for index, cell in enumerate(row)}
    return dict(found)


def _has_positions(cells: Cells) -> bool:
    return len({cell.place.box for cell in cells} - {None}) == len(cells)


def _shared(one: Cell, other: Cell) -> float:
    """The width that two cells share, which is negative where they are apart."""
    if not one.place.box or not other.place.box:
        return 0
    return min(one.place.box[2], other.place.box[2]) - max(one.place.box[0], other.place.box[0])


def _overlap(one: Cell, other: Cell) -> bool:
    return _shared(one, other) >= 0


def _split(cell: Cell, headings: Cells) -> list[Cell]:
    """A span that runs under several headings is cut into words, each with its share of the box."""
    if not cell.place.box or sum(_shared(heading, cell) > 0 for heading in headings) < 2:
        return [cell]
    left, top, right, bottom = cell.place.box
    step = (right - left) / len(cell.text)
    return [
        replace(
            cell,
            text=word[0],
            place=replace(cell.place, box=(left + step * word.start(), top, left + step * word.end(), bottom)),
        )
        for word in re.finditer(r"\S+", cell.text)
    ]
