"""Puts a file's suggested facts into its rows of the upload table. upload.js does the same as results come."""

import json
from contextlib import suppress

from compliance.extraction.offers import Entries, Offer

Row = dict[str, str]
TICKET = "file-kept"
# The entries that a suggestion put into the row, as JSON. A file's first row has it once the file's suggestion has
# been shown, so that an entry which the user clears is not filled again.
SUGGESTED = "suggested"
_DAYS = ("gas_day", "last_gas_day")


def filled(rows: list[Row], offer: Offer, room: int) -> list[Row]:
    """Return a file's rows with their blanks filled, and at most `room` more.

    What was typed is kept, and is never joined to a suggestion that it contradicts.
    """
    first, whole, lines = rows[0], offer.whole, offer.lines
    if first.get("dated", whole.get("dated")) != whole.get("dated"):
        whole.pop("time_of_day", None)
    is_described = len(rows) > 1 or "price" in first
    agrees = lines and all(first[name] == lines[0].get(name) for name in _DAYS if name in first)
    if is_described or not agrees or len(lines) - 1 > room:
        lines = []
    more = [_with({TICKET: first[TICKET]}, line) for line in lines[1:]]
    return [_with(first, {**whole, **(lines[0] if lines else {})}), *rows[1:], *more]


def with_choice(rows: list[Row], entries: Entries, room: int) -> list[Row]:
    """Return a file's rows with a candidate that the user chose. A price takes a line that has none, or a new one."""
    if "price" not in entries:
        return [{**rows[0], **entries}, *rows[1:]]
    for index, row in enumerate(rows):
        if "price" not in row:
            taken = {"price": entries["price"]} if any(name in row for name in _DAYS) else entries
            return [*rows[:index], {**row, **taken}, *rows[index + 1 :]]
    return [*rows, {TICKET: rows[0][TICKET], **entries}] if room > 0 else rows


def entries_in(written: str) -> Entries:
    """Read a row's SUGGESTED, which comes from the browser."""
    with suppress(ValueError, RecursionError):
        if isinstance(entries := json.loads(written), dict):
            return entries
    return {}


def _with(row: Row, entries: Entries) -> Row:
    blanks = {name: value for name, value in entries.items() if name not in row}
    return {**row, **blanks, SUGGESTED: json.dumps(blanks)}
