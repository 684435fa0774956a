"""Reads a document's text in the sandbox."""

import json
from contextlib import suppress
from dataclasses import replace
from tempfile import TemporaryFile
from typing import IO

from compliance import sandbox
from compliance.evidence.content import suffix_of
from compliance.extraction import limits
from compliance.extraction.text import FileDate, Page, Row, Span, Text

_READER = "compliance.extraction.readers.document"
_CHUNK = 2**20
_MOST_PROBLEMS = 10


def extract(file: IO[bytes], name: str) -> Text:
    """Read the text of a file, from its start, and of its attachments. Only the end of `name` matters.

    A file that cannot be read in full gives a `problem`, and whatever was read of it.
    """
    suffix = suffix_of(name)
    arguments = [suffix if suffix[1:].isalnum() else "", str(limits.PAGES), str(limits.CHARACTERS)]
    with TemporaryFile() as copy, TemporaryFile() as output:
        if file.seekable():
            file.seek(0)
        while chunk := file.read(_CHUNK):
            copy.write(chunk)
            if copy.tell() > limits.BYTES:
                return Text(problem=f"The file is over {limits.BYTES // 2**20:,} MB, which is too large to read.")
        if not copy.tell():
            return Text(problem="The file is empty.")
        copy.seek(0)
        status = sandbox.run(_READER, arguments, copy, output, limits.SECONDS)
        output.seek(0)
        pages, dates, problems = _received(output)
    if status is None:
        problems.insert(0, f"Reading stopped after {limits.SECONDS} seconds, so text may be missing.")
    elif status:
        problems.insert(0, "Reading stopped early: the file is damaged, or needs too much memory or time.")
    elif not problems and not any(page.rows for page in pages):
        problems.append("No text was found in the file.")
    if (rest := len(problems) - _MOST_PROBLEMS) > 0:
        problems[_MOST_PROBLEMS:] = [f"Other problems: {rest:,}."]
    return Text(pages, " ".join(problems), dates)


def _received(output: IO[bytes]) -> tuple[tuple[Page, ...], tuple[FileDate, ...], list[str]]:
    """The pages, the dates and the problems in what `readers.output` wrote."""
    pages: list[tuple[Page, list[Row]]] = []
    dates: list[FileDate] = []
    problems: list[str] = []
    with suppress(ValueError):  # a reader that was stopped leaves half a line
        for kind, said in map(json.loads, output):
            if kind == "page":
                pages.append((Page(rows=(), **said), []))
            elif kind == "row":
                number, *cells = said
                spans = (Span(text, box and tuple(box), column, struck) for text, box, column, struck in cells)
                pages[-1][1].append(Row(tuple(spans), number))
            elif kind == "date":
                dates.append(FileDate.from_json(said))
            elif kind == "again":
                del pages[said:]
            else:
                problems.append(said)
    return tuple(replace(page, rows=tuple(rows)) for page, rows in pages), tuple(dict.fromkeys(dates)), problems
