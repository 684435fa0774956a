"""What was wrong with a file, and what was left out of it."""

from dataclasses import dataclass, field

from compliance.imports.tables import limits
from rules.errors import InputError


@dataclass(frozen=True)
class Remark:
    file: str
    reason: str
    row: int | None = None
    column: str | None = None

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

    def add(self, remark: Remark) -> None:
        self.count += 1
        if len(self.listed) < self.cap:
            self.listed.append(remark)

    def lines(self) -> list[str]:
        more = self.count - len(self.listed)
        return [*map(str, self.listed), *([f"... and {more:,} more"] if more else [])]


@dataclass
class Report:
    errors: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_ERRORS))
    skipped: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_SKIPS))
    notes: Remarks = field(default_factory=lambda: Remarks(limits.LISTED_SKIPS))


class TableError(InputError):
    """The file is refused. `errors` says where and why."""

    def __init__(self, errors: Remarks) -> None:
        super().__init__("\n".join(errors.lines()))
        self.errors = errors


class Unreadable(Exception):
    """A fault that ends the reading of one file."""

    def __init__(self, reason: str, row: int | None = None) -> None:
        super().__init__(reason)
        self.row = row


class BadCell(Exception):
    """A fault in one cell."""


def quoted(value: object) -> str:
    text = str(value).strip()
    return repr(text if len(text) <= 60 else text[:57] + "...")
