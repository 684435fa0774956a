"""Writes text as lines of JSON while it is read, so that what was read outlives a reader that is stopped."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import IO

from compliance.extraction.text import FileDate, Row

# A terminal obeys control characters, and PostgreSQL refuses some. The rest are unseen, or reorder what is seen.
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029]")
_UNSEEN = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_LONGEST_LABEL = 1_000


class Full(BaseException):
    """No more may be read. It is no `Exception`, so that it passes the handlers for a damaged page or attachment."""


class Output:
    def __init__(self, stream: IO[bytes], pages: int, characters: int) -> None:
        self._stream, self._most_pages, self._most_characters = stream, pages, characters
        self._problems: set[str] = set()
        self.pages = self._characters = 0

    def page(self, label: str, rows: Iterable[Row], **about: object) -> None:
        """Write a page, or as much of it as the limits allow and then raise Full. `about` are fields of `Page`."""
        if self.pages == self._most_pages:
            raise Full(f"Only the first {self._most_pages:,} pages were read.")
        self.pages += 1
        self._write("page", {"label": _clean(label[:_LONGEST_LABEL]), **about})
        try:
            for row in rows:
                self._row(row)
        finally:
            self._stream.flush()

    def keep_only(self, pages: int) -> None:
        """Take back the pages after these, which are about to be read again."""
        self.pages = pages
        self._write("again", pages)

    def file_date(self, date: FileDate) -> None:
        self._write("date", replace(date, attachment=_clean(date.attachment[:_LONGEST_LABEL])).as_json())
        self._stream.flush()

    def problem(self, sentence: str) -> None:
        if sentence not in self._problems:
            self._problems.add(sentence)
            self._write("problem", _clean(sentence[:_LONGEST_LABEL]))
            self._stream.flush()

    def _row(self, row: Row) -> None:
        spans, is_cut = [], False
        for span in row.spans:
            text, room = _clean(span.text), max(0, self._most_characters - self._characters)
            if is_cut := len(text) > room:
                text = text[: room + 1].rpartition(" ")[0]  # half a figure would be a wrong one
            if text:
                spans.append((text, span.box, span.column, span.struck_out))
                self._characters += len(text) + 2
            if is_cut:
                break
        if spans:
            self._write("row", [row.number, *spans])
        if is_cut:
            raise Full(f"Only the first {self._most_characters:,} characters were read.")

    def _write(self, kind: str, said: object) -> None:
        self._stream.write(json.dumps([kind, said], ensure_ascii=False).encode("utf-8", "replace") + b"\n")


def _clean(text: str) -> str:
    return " ".join(_CONTROL.sub(" ", _UNSEEN.sub("", text)).split())
