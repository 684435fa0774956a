"""Reads a table whose columns have been collapsed to single spaces, by the order of its dates and figures."""

import re
from collections.abc import Iterator
from dataclasses import replace

from compliance.extraction.suggesting.dates import TIME
from compliance.extraction.suggesting.grids import Header, Record
from compliance.extraction.suggesting.labels import MADE, PRICES, Role, heading_role
from compliance.extraction.suggesting.passages import Cells, Passage, blank, pattern, words
from compliance.extraction.suggesting.periods import Reckoning, find_periods
from compliance.extraction.suggesting.terms import find_hub

_HEADING = pattern(
    r"(?:(?:unit|net|total|prior|prev\.?|previous|best|limit|fixed|gas|contract|daily|first|last(?= gas| day)|for) )*"
    r"(?:(?:delivery|receipt) (?=point))?"
    r"\S+(?: (?:dates?|dt|day|time|id|no\.?|number|#|type|period|month|per \w+|\([^()]*\)|\S*[$¢]\S*)(?!\S))*"
)
_NOT_HEADINGS = pattern(r"[\d:,]|\b(?:of|the|and|is|are|at|in|we|you|y?our)\b")
_DECIMAL = re.compile(r"(?<!\S)[-(]*(?:\$ ?)?[-+(]?[\d,]*\.\d+\)?(?:/\w+)?(?!\S)")
_WHOLE = re.compile(r"(?<!\S)[-(]?\d[\d,]*\)?(?!\S)")
_SIDE = words("b|s|buy|sell|bought|sold|bid|offer|ask|purchase|sale")
_DATES = (*MADE, Role.FLOW, Role.BEGIN, Role.END, Role.BILLED, Role.OTHER_DATE)
_FIGURES = (*PRICES, Role.OTHER_PRICE, Role.AMOUNT)
_LONGEST = 200

Stretches = dict[int, tuple[int, int]]  # of a row's text, by column


def find_collapsed_header(row: Cells) -> Header | None:
    """The header of a table of prices, if this row is one whose headings have run together."""
    if len(row) > 1 or len(row[0].text) > _LONGEST or _NOT_HEADINGS.search(row[0].text):
        return None
    cells = tuple(replace(row[0], text=heading) for heading in _HEADING.findall(row[0].text))
    roles = tuple(heading_role(cell.text) for cell in cells)
    known = [role for role in roles if role]
    is_header = len(set(known)) >= 3 and any(role in PRICES for role in known) and 3 * len(known) >= 2 * len(roles)
    return Header(cells, roles) if is_header else None


def read_collapsed(header: Header, row: Cells, section: str) -> Record | None:
    """The row as one of the table's, if it has a date for each heading of dates and a figure for each of money."""
    text = row[0].text
    if len(row) > 1 or len(text) > _LONGEST or not _DECIMAL.search(text) or not (found := _line_up(header, text)):
        return None
    values = {column: text[start:end] for column, (start, end) in found.items()} | dict(_words(header, text, found))
    cells = {column: Passage((replace(row[0], text=values[column]),)) for column in sorted(values)}
    return Record(header, Passage(row), cells, section)


def _line_up(header: Header, text: str) -> Stretches:
    """Where each date, figure and volume is. It is empty unless they come in the order of their headings."""

    def columns(*roles: Role) -> list[int]:
        return [column for column, role in enumerate(header.roles) if role in roles]

    dates = [(period.start, period.end) for period in find_periods(text, Reckoning())]
    if any(text.startswith((" to ", " thru ", " through "), end) for _, end in dates):
        return {}  # the end of the run was wrapped
    text = blank(blank(text, dates), (match.span() for match in TIME.finditer(text)))
    figures = [match.span() for match in _DECIMAL.finditer(text)]
    if len(dates) != len(columns(*_DATES)) or len(figures) != len(columns(*_FIGURES)):
        return {}
    found = dict(zip(columns(*_DATES) + columns(*_FIGURES), dates + figures, strict=True))
    if [found[column] for column in sorted(found)] != sorted(found.values()):
        return {}
    for column in columns(Role.VOLUME, Role.FILLED):
        start, end = _between(found, column, len(text))
        wholes = [match.span() for match in _WHOLE.finditer(text[:end], start)]
        rivals = [each for each in columns(Role.VOLUME, Role.FILLED) if _between(found, each, end)[0] == start]
        if len(wholes) == len(rivals := [each for each in rivals if each not in found]):
            found |= zip(rivals, wholes, strict=True)
    return found


def _between(found: Stretches, column: int, length: int) -> tuple[int, int]:
    """The stretch that the values on either side leave for a column."""
    start = max((end for other, (_, end) in found.items() if other < column), default=0)
    return start, min((start for other, (start, _) in found.items() if other > column), default=length)


def _words(header: Header, text: str, found: Stretches) -> Iterator[tuple[int, str]]:
    """Neighbouring columns of words cannot be parted, so each has them all, unless its own can be picked out."""
    for column, role in enumerate(header.roles):
        if column in found or role in (Role.VOLUME, Role.FILLED):
            continue
        value = text[slice(*_between(found, column, len(text)))].strip()
        if role == Role.SIDE and (side := _SIDE.search(value)):
            value = side[0]
        if value:
            yield column, (find_hub(value) or value) if role == Role.HUB else value
