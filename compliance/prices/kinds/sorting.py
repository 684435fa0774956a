"""Brings together rows that belong together. OASIS does not sort its reports, and a large one outgrows memory."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from typing import Any

from compliance.imports.tables.rows import Row

Entry = tuple[Any, ...]


class Sorter:
    """An entry holds text, bytes, whole numbers and None, and `groups` adds its place in the file to its end."""

    def __init__(self, fields: Sequence[str], grouped_by: int) -> None:
        self._fields = [*fields, "file", "line"]
        self._key = itemgetter(slice(grouped_by))
        self._files: list[Row] = []

    def groups(self, entries: Iterable[tuple[Row, Entry]]) -> Iterator[list[Entry]]:
        """Entries whose first fields are the same, sorted field by field."""
        names, marks = ", ".join(self._fields), ", ".join("?" * len(self._fields))
        with closing(sqlite3.connect("")) as scratch:  # a temporary file that SQLite removes
            scratch.execute(f"CREATE TABLE entries ({names})")
            scratch.executemany(f"INSERT INTO entries VALUES ({marks})", self._placed(entries))  # noqa: S608
            in_order = scratch.execute(f"SELECT * FROM entries ORDER BY {names}")  # noqa: S608 - the names are ours
            for _, group in groupby(in_order, self._key):
                yield list(group)

    def row(self, entry: Entry) -> Row:
        """Where the entry came from, without its values."""
        return Row({}, entry[-1], self._files[entry[-2]].reader)

    def place(self, entry: Entry, seen_from: Entry) -> str:
        return f"row {entry[-1]}" + ("" if entry[-2] == seen_from[-2] else f" of {self.row(entry).file}")

    def _placed(self, entries: Iterable[tuple[Row, Entry]]) -> Iterator[Entry]:
        file = None
        for row, entry in entries:
            if row.file != file:
                file = row.file
                self._files.append(row.holding({}))
            yield *entry, len(self._files) - 1, row.number
