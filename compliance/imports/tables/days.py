"""Which of a table's dates is the day of delivery. Gas is traded on one day and flows on the next, or over several."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from compliance.imports.tables import columns, dates, headers
from compliance.imports.tables.cells import tidy
from compliance.imports.tables.sheet import Cell, Header, NumberedRows, Progress, Sheet, no_progress

# Each is matched against a heading's spelling.
_FIRST = "(?:first|start|begin(?:ning)?|from)"
_FLOW = "(?:gas)?(?:flow|delivery|deliv|del)"
_DAY = "(?:dates?|days?|dt|period)"
_DELIVERY = re.compile(
    rf"{_FIRST}?(?:{_FLOW}|gas){_DAY}{_FIRST}?|{_FLOW}{_FIRST}{_DAY}?|{_FIRST}(?:of)?{_FLOW}|{_DAY}of{_FLOW}"
)
_START = re.compile(rf"{_FIRST}{_DAY}?")
_TRADE = re.compile(r"trad(?:e|ing)(?:date|day)")
_SAYS_WHEN_IT_HOLDS = re.compile(r"oprdt|oprdate|effectivedate|starts")
_NOT_WHEN_IT_HOLDS = re.compile(
    r"publi|issue|updat|creat|modif|retriev|load|record|import|export|report|asof|settle|invoice|pay|due|expir"
    r"|time|interval|^end"
)

_RANGE_MARK = re.compile(r" *(?:[-/\u2013\u2014]|\b(?:to|through|thru)\b) *", re.IGNORECASE)
_LONGEST_RANGE_TEXT = 80
# Ranges whose ends share a month or a year, each with its two ends in full.
_TO = r" *(?:[-\u2013\u2014]|to|through|thru) *"
_MONTH, _NUMBER, _YEAR = r"([a-z]{3,9}\.?)", r"(\d\d?)", r",? (\d{4})"
_SHORT_RANGES = [
    (re.compile(pattern, re.IGNORECASE), first, last)
    for pattern, first, last in (
        (f"{_MONTH} {_NUMBER}{_TO}{_NUMBER}{_YEAR}", r"\1 \2, \4", r"\1 \3, \4"),
        (f"{_MONTH} {_NUMBER}{_TO}{_MONTH} {_NUMBER}{_YEAR}", r"\1 \2, \5", r"\3 \4, \5"),
        (f"{_NUMBER}{_TO}{_NUMBER} {_MONTH}{_YEAR}", r"\1 \3 \4", r"\2 \3 \4"),
        (rf"(\d\d?/\d\d?){_TO}(\d\d?/\d\d?)/(\d{{4}})", r"\1/\3", r"\2/\3"),
    )
]


def is_trade_date(heading: str) -> bool:
    """Tell whether a heading names the day of the trade."""
    return bool(_TRADE.fullmatch(columns.spelling(heading)))


def candidates(sheet: Sheet, name: str, end_headings: Sequence[str]) -> list[int]:
    """Return the positions that column `name` could have. There are several only if their dates differ."""
    header = sheet.header
    taken = header.positions[name]
    spellings = [columns.spelling(heading) for heading in header.headings]
    if _SAYS_WHEN_IT_HOLDS.fullmatch(spellings[taken]):
        return [taken]
    others = {at for other, at in header.positions.items() if other != name}
    free = [at for at, each in enumerate(spellings) if each and at not in others]
    # One that is filled with something unreadable still wins, so that it is reported and not passed over.
    found = [at for at in free if _DELIVERY.fullmatch(spellings[at]) and _has_figures(header, at)]
    if not found and _TRADE.fullmatch(spellings[taken]):
        dated = [at for at in free if at != taken and _holds_dates(header, at)]
        if any(spellings[at] in end_headings for at in dated):
            found = [at for at in dated if _START.fullmatch(spellings[at])]
        found = found or [taken, *(at for at in dated if not _NOT_WHEN_IT_HOLDS.search(spellings[at]))]
    if len(found) > 1 and _differ(sheet, found):
        return found
    return [taken] if taken in found or not found else found[:1]


def holds_ranges(header: Header, position: int) -> bool:
    """Tell whether a column's first rows hold a range of days in one cell."""
    return any(_ends_of(text) for text in headers.samples(header, position))


def with_ranges_split(sheet: Sheet, position: int, end_heading: str) -> Sheet:
    """Give the end of a range such as "7/12/2025 - 7/14/2025" a cell of its own, after the start."""
    heading = sheet.header.headings[position]

    def split(cells: Sequence[Cell]) -> Sequence[Cell]:
        if position >= len(cells):
            return cells
        text = tidy(cells[position])
        ends = _ends_of(text) or (cells[position], end_heading if text == heading else "")
        return [*cells[:position], *ends, *cells[position + 1 :]]

    def rows(progress: Progress) -> NumberedRows:
        return ((number, split(cells)) for number, cells in sheet.rows(progress))

    return replace(
        sheet, header=replace(sheet.header, headings=list(map(str, split(sheet.header.headings)))), rows=rows
    )


def _ends_of(text: str) -> tuple[str, str] | None:
    if len(text) <= _LONGEST_RANGE_TEXT:
        halves = [(text[: mark.start()], text[mark.end() :]) for mark in _RANGE_MARK.finditer(text)]
        for form, start, end in _SHORT_RANGES:
            if found := form.fullmatch(text):
                halves.append((found.expand(start), found.expand(end)))
        for first, last in halves:
            if dates.readings(first) and dates.readings(last):
                return first, last
    return None


def _has_figures(header: Header, position: int) -> bool:
    return any(re.search(r"\d", text) for text in headers.samples(header, position))


def _holds_dates(header: Header, position: int) -> bool:
    """A bare number of five digits is likelier to be a volume than one of Excel's dates."""
    texts = [text for text in headers.samples(header, position) if not re.fullmatch(r"\d{5}(?:[.,]\d+)?", text)]
    return any(dates.readings(text) or _ends_of(text) for text in texts)


def _differ(sheet: Sheet, positions: Sequence[int]) -> bool:
    positions = sorted(positions)
    for _, cells in sheet.rows(no_progress):
        texts = {tidy(cells[at]) for at in positions[: bisect_left(positions, len(cells))]}
        if len(texts) > 1:
            starts = ((_ends_of(text) or (text,))[0] for text in texts)
            days = [{each.date() for each in found.values()} for text in starts if (found := dates.readings(text))]
            if days and not set.intersection(*days):
                return True
    return False
