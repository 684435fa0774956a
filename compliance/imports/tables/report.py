"""What was wrong with a file, and what was left out of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from compliance.imports.tables import limits
from compliance.imports.tables.layout import Layout
from rules.errors import InputError

_LONGEST = 4_000
LONG_ROW = f"a row is over the limit of {limits.ROW_BYTES // limits.MB} MB. Is it the right file?"


@dataclass(frozen=True)
class Question:
    """The option that would settle a fault. The command, the page and the API each ask for it in their own way."""

    option: str  # a field of `Options`, or a column that may be given
    choices: Sequence[str] = ()
    about: Sequence[str] = ()  # the columns whose headings must be chosen
    layout: Layout | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Remark:
    file: str
    reason: str
    row: int | None = None
    column: str | None = None
    question: Question | None = None

    def __str__(self) -> str:
        row = f", row {self.row}" if self.row else ""
        column = f", column {self.column}" if self.column else ""
        return f"{self.file}{row}{column}: {self.reason}"


@dataclass
class Remarks:
    """Counts all and keeps the first few, so that memory stays flat."""

    cap: int
    listed: list[Remark] = field(default_factory=list)
    count: int = 0

    def add(self, remark: Remark, *, always_listed: bool = False) -> None:
        self.count += 1
        if always_listed or len(self.listed) < self.cap:
            self.listed.append(_storable(remark))

    @property
    def unlisted(self) -> int:
        return self.count - len(self.listed)

    def lines(self, show: Callable[[Remark], str] = str) -> list[str]:
        return [*map(show, self.listed), *([f"... and {self.unlisted:,} more"] if self.unlisted else [])]


def _storable(remark: Remark) -> Remark:
    """It may quote a heading or a sheet's title, and PostgreSQL cannot store NUL."""
    reason = remark.reason if len(remark.reason) <= _LONGEST else f"{remark.reason[:_LONGEST]}..."
    file, reason, column = (each.replace("\0", "\ufffd") for each in (remark.file, reason, remark.column or ""))
    return replace(remark, file=file, reason=reason, column=column or remark.column)


@dataclass
class Report:
    errors: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_ERRORS))
    skipped: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_SKIPS))
    gaps: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_SKIPS))
    notes: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_SKIPS))
    sha256: str = ""  # of the file as it was sent


class TableError(InputError):
    """The file is refused. `errors` says where and why."""

    def __init__(self, errors: Remarks) -> None:
        super().__init__("\n".join(errors.lines()))
        self.errors = errors


class Unreadable(Exception):
    """A fault that ends the reading of one file."""

    def __init__(self, reason: str, row: int | None = None, question: Question | None = None) -> None:
        super().__init__(reason)
        self.row = row
        self.question = question

    def remark(self, file: str) -> Remark:
        return Remark(file, str(self), self.row, question=self.question)


class BadCell(Exception):
    """A fault in one cell."""


def quoted(value: object) -> str:
    """Quote a value for a message, cut short if it is long."""
    text = str(value).strip()
    return repr(text if len(text) <= 60 else text[:57] + "...")
