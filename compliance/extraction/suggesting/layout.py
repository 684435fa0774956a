"""Sorts a document's rows into the records of tables and the sentences of everything else."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from compliance.extraction.suggesting.dates import MONTH, find_dates
from compliance.extraction.suggesting.grids import Header, Record, align, find_header, read_record
from compliance.extraction.suggesting.labels import PRICES, Role, heading_role
from compliance.extraction.suggesting.passages import Cell, Cells, Passage, pattern

_SHORTENED = "Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mon|Tue|Wed|Thu|Fri|Sat|Sun|Inc|Vol|Qty"
_FULL_STOP = pattern(
    rf"(?<=[.!?])(?<![ap]\.m\.)(?<!\b(?:No|vs)\.)(?<!\b(?:{_SHORTENED})\.)(?<!\b(?:Sept|Tues|Thur)\.)"
    r"(?<!\b[A-Z]\.)(?<!\.\.) (?=[^\d(])|(?<=[a-z]{5}[.!?]) "
)
_HANGS = pattern(
    rf"(?:\b(?:at|for|of|to|through|thru|and|per|the|on|from|is|days?|gas|plus|including|a|{MONTH}\.?)|[,/$]|\d-)$"
)
_BEGINS_AFRESH = re.compile(r"[-*•] |\d\d?[.)] |[A-Z][\w /()&#.]{0,30}:(?!\d)")
_WRAPPED = 55
_MOST_ACROSS = 12
_MOST_DOWN = 40


@dataclass(frozen=True)
class Layout:
    """A document's table records and its sentences, each in order."""

    records: list[Record]
    sentences: list[Passage]


def lay_out(rows: Sequence[Cells]) -> Layout:
    """A header stays in force until the next one, so that a table may run over pages and around remarks."""
    records, rows = _turned(rows)
    rest: list[Cells] = []
    header: Header | None = None
    section = ""
    index = 0
    while index < len(rows):
        row, below = rows[index], rows[index + 1] if index + 1 < len(rows) else ()
        if found := find_header(row, below):
            header = found
            index += found.height
        elif header and (record := read_record(header, row, section)):
            records.append(record)
            index += 1
        elif fields := _labels_above(row, below):
            rest += fields
            index += 2
        else:
            if len(row) == 1 and len(row[0].text) < _WRAPPED and not row[0].text.lower().startswith("page"):
                section = row[0].text
            rest.append(row)
            index += 1
    return Layout(records, list(_sentences(rest)))


def _labels_above(row: Cells, below: Cells) -> list[Cells]:
    """A form's labels, each with the value that is under it."""
    if not below or len(row) > _MOST_ACROSS or any(re.search(r"\d|: \w", cell.text) for cell in row):
        return []
    roles = [heading_role(cell.text) for cell in row]
    if 2 * sum(map(bool, roles)) < len(row) or not any(re.search(r"\d", cell.text) for cell in below):
        return []
    if len(row) == 1:
        is_value = len(below) == 1 and (re.match(r"[-($]*\d|\$", below[0].text) or _begins_with_date(below[0].text))
        return [row + below] if is_value else []
    if below[0].text.endswith(":") or heading_role(below[0].text) not in (None, Role.HUB, Role.NAME):
        return []
    values = align(row, below)
    return [(label, *values.get(index, ())) for index, label in enumerate(row)] if values else []


def _begins_with_date(text: str) -> bool:
    return any(written.start == 0 for written in find_dates(text[:30]))


def _turned(rows: Sequence[Cells]) -> tuple[list[Record], list[Cells]]:
    """The records of tables whose labels run down the side, with a deal to each column, and the other rows."""
    records: list[Record] = []
    rest: list[Cells] = []
    for width, group in groupby(rows, lambda row: len(row) if len(row) > 2 and heading_role(row[0].text) else 0):
        block = list(group)
        roles = tuple(heading_role(row[0].text) for row in block) if width and 1 < len(block) < _MOST_DOWN else ()
        priced = next((row for row, role in zip(block, roles, strict=False) if role in PRICES), None)
        if not priced or not all(re.match(r"[-($ ]*\d+\.\d", cell.text) for cell in priced[1:]):
            rest += block
            continue
        header = Header(tuple(row[0] for row in block), roles)
        for column in range(1, width):
            cells = tuple(row[column] for row in block)
            records.append(
                Record(header, Passage(cells), {index: Passage((cell,)) for index, cell in enumerate(cells)})
            )
    return records, rest


def _sentences(rows: Sequence[Cells]) -> Iterator[Passage]:
    """Joins rows that were wrapped, and splits them at full stops."""
    pending: list[Cell] = []
    above: Cells = ()
    for row in rows:
        if pending and not _runs_on(above, row):
            yield Passage(tuple(pending))
            pending = []
        for cell in row:
            *whole, last = _FULL_STOP.split(cell.text)
            for text in whole:
                yield Passage((*pending, replace(cell, text=text)))
                pending = []
            pending.append(replace(cell, text=last))
        above = row
    if pending:
        yield Passage(tuple(pending))


def _runs_on(above: Cells, row: Cells) -> bool:
    end, start = above[-1].text, row[0].text
    is_shortened = end[-4:].title().removesuffix(".") in _SHORTENED.split("|") or end.endswith(".m.")
    if _BEGINS_AFRESH.match(start) or (end[-1] in ".!?:" and not is_shortened):
        return False
    is_prose = len(end) >= _WRAPPED and len(re.findall(r" [a-z]{2,}", end)) >= 5
    return is_prose or (len(end) > 25 and bool(_HANGS.search(end[-12:]) or start[0].islower()))
