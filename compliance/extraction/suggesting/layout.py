"""Sorts a document's rows into the records of tables and the sentences of everything else."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from compliance.extraction.suggesting.collapsed import find_collapsed_header, read_collapsed
from compliance.extraction.suggesting.dates import MONTH, THROUGH, TIME, find_dates
from compliance.extraction.suggesting.grids import Header, Record, align, find_header, read_record
from compliance.extraction.suggesting.labels import PRICES, Role, heading_role
from compliance.extraction.suggesting.passages import Cell, Cells, Passage, pattern

_SHORTENED = "Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mon|Tue|Wed|Thu|Fri|Sat|Sun|Inc|Vol|Qty"
_FULL_STOP = pattern(
    rf"(?<=[.!?])(?<![ap]\.m\.)(?<!\b(?:No|vs)\.)(?<!\b(?:{_SHORTENED})\.)(?<!\b(?:Sept|Tues|Thur)\.)"
    r"(?<!\b[A-Z]\.)(?<!\.\.) (?=[^\d(])|(?<=[a-z]{5}[.!?]) "
)
_HANGS = pattern(
    rf"(?:\b(?:at|for|of|to|through|thru|and|per|the|on|from|is|days?|gas|plus|including|a|{MONTH}\.?)|[,/$=+@]|\d ?-)$"
)
_RUN_BEGUN = pattern(rf"\d ?{THROUGH}$")
_RUN_ENDED = pattern(rf"{THROUGH} ?\d")
_RUN_GOES_ON = pattern(r"$|(?:to|through|thru) ")  # after any time of day
_BEGINS_AFRESH = re.compile(r"[-*•] |\d\d?[.)] |[A-Z][\w /()&#.]{0,30}:(?!\d)")
_WRAPPED = 55
_NEARBY = 4  # rows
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
        elif header and (record := read_record(header, row, section) or read_collapsed(header, row, section)):
            whole = _with_wrapped_days(record, below)
            records.append(whole or record)
            index += 2 if whole else 1
        elif found := find_collapsed_header(row):
            header = found
            rest.append(row)  # so that rows which cannot be lined up are doubted
            index += 1
        elif (fields := _labels_above(row, below)) and not (header and read_collapsed(header, below, section)):
            rest += fields
            index += 2
        else:
            if len(row) == 1 and len(row[0].text) < _WRAPPED and not row[0].text.lower().startswith("page"):
                section = row[0].text
            rest.append(row)
            index += 1
    return Layout(records, list(_sentences(rest)))


def _with_wrapped_days(record: Record, below: Cells) -> Record | None:
    """The record with the end of its run of days, if that was wrapped to the row below."""
    if not 1 <= len(below) <= 2 or not find_dates(below[0].text) or re.search(r"\d\.\d", Passage(below).text):
        return None
    begun = [column for column, value in record.values.items() if _RUN_BEGUN.search(value.text)]
    if len(columns := begun or record.columns(Role.FLOW) * bool(_RUN_ENDED.match(below[0].text))) != 1:
        return None
    value = Passage((*record.values[columns[0]].cells, replace(below[0], wrapped=True)))
    return replace(record, values=record.values | {columns[0]: value})


def _labels_above(row: Cells, below: Cells) -> list[Cells]:
    """A form's labels, each with the value that is under it."""
    if not below or len(row) > _MOST_ACROSS or any(re.search(r"\d|: \w", cell.text) for cell in row):
        return []
    roles = [heading_role(cell.text) for cell in row]
    if 2 * sum(map(bool, roles)) < len(row) or not any(re.search(r"\d", cell.text) for cell in below):
        return []
    if len(row) == 1:
        is_value = len(below) == 1 and (
            re.match(r"[-($]*\d|\$|USD?\b", below[0].text) or _begins_with_date(below[0].text)
        )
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
    for index, row in enumerate(rows):
        if pending and not _runs_on(rows, index):
            yield Passage(tuple(pending))
            pending = []
        for cell in (replace(row[0], wrapped=True), *row[1:]) if pending else row:
            *whole, last = _FULL_STOP.split(cell.text)
            for text in whole:
                yield Passage((*pending, replace(cell, text=text)))
                pending = []
            pending.append(replace(cell, text=last))
    if pending:
        yield Passage(tuple(pending))


def _runs_on(rows: Sequence[Cells], index: int) -> bool:
    """Whether a row carries on the sentence of the row above."""
    end, start = rows[index - 1][-1].text, rows[index][0].text
    if _RUN_BEGUN.search(end) or (len(rows[index]) == 1 and _RUN_GOES_ON.match(TIME.sub("", start).strip())):
        return True
    is_shortened = end[-5:].title().split()[-1].removesuffix(".") in (*_SHORTENED.split("|"), "Sept", "Tues", "Thur")
    if _BEGINS_AFRESH.match(start) or (end[-1] in ".!?:" and not is_shortened and not end.endswith(".m.")):
        return False
    is_prose = len(end) >= _WRAPPED and len(re.findall(r" [a-z]{2,}", end)) >= 5
    hangs = bool(_HANGS.search(end[-12:]) or start[0].islower())
    return is_prose or (hangs and len(end) > 25) or _is_full(rows, index, hangs)


def _is_full(rows: Sequence[Cells], index: int, hangs: bool) -> bool:
    """Whether the row above had no room for this row's first word, in a narrow paragraph that ends in a full stop."""
    above, row = rows[index - 1], rows[index]
    if len(above) > 1 or len(row) > 1 or not (hangs or re.search(r" [a-z]{2,}\b.* |[a-z]\. ", above[0].text)):
        return False
    nearby = [each[0].text for each in rows[index : index + _NEARBY] if len(each) == 1]
    room = max(map(len, nearby)) - len(above[0].text)
    return room <= len(row[0].text.split()[0]) and any(re.search(r"[.!?](?: |$)", text) for text in nearby)
