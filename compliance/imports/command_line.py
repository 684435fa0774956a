"""What every command that reads a table shares: its options and its file."""

import shlex
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from compliance.imports.tables.options import COLUMN, DateOrder, DecimalMark
from compliance.imports.tables.report import Remark, TableError
from rules.errors import InputError


def add_table_options(parser: ArgumentParser, *, one_table: bool = True) -> None:
    """Add the flags that settle how an ambiguous file is read. A set of tables has no sheet or column to choose."""
    group = parser.add_argument_group("for a file that is ambiguous")
    group.add_argument("--decimal-mark", choices=list(map(str, DecimalMark)), help="whether 1,234 has a decimal comma")
    group.add_argument("--date-order", choices=list(map(str, DateOrder)), help="whether 01/02/2024 is in January")
    group.add_argument("--encoding", metavar="NAME", help="of text that is neither Unicode nor Windows-1252")
    if not one_table:
        return
    group.add_argument("--sheet", metavar="NAME", help="where several sheets of a workbook hold such a table")
    group.add_argument(
        "--column", metavar="NAME=HEADING", action="append", help="which heading holds a column; NAME= leaves it out"
    )


def flag(name: str) -> str:
    """Return an option's flag: `date_order` gives `--date-order`."""
    return "--" + name.replace("_", "-")


def with_flag(remark: Remark) -> str:
    """Word a remark, with the flag that answers its question."""
    if remark.question is None:
        return str(remark)
    question = remark.question
    if question.option == COLUMN and not question.choices:
        flags = " ".join(f"{flag(COLUMN)} {name}=HEADING" for name in question.about or ["NAME"])
        return f"{remark} To name a heading, use {flags}."
    answers = " or ".join(map(shlex.quote, question.choices))
    return f"{remark} Use {flag(question.option)} {answers}".rstrip() + "."


@contextmanager
def flags_named() -> Iterator[None]:
    """Turn a TableError into an InputError whose lines name the flags to use."""
    try:
        yield
    except TableError as error:
        raise InputError("\n".join(error.errors.lines(with_flag))) from error


def open_file(path: str) -> IO[bytes]:
    """Open a file that was named on the command line, or raise InputError."""
    try:
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
