"""What one file may use, shared among all the files in it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from compliance.imports.tables import limits
from compliance.imports.tables.report import Unreadable


@dataclass
class Allowance:
    seconds: float  # for its workbooks
    unpacked_bytes: int = 0
    lines: int = 0

    @classmethod
    def for_size(cls, size: int) -> "Allowance":
        seconds = limits.WORKBOOK_SECONDS + limits.WORKBOOK_SECONDS_A_MB * size / limits.MB
        return cls(min(seconds, limits.MOST_WORKBOOK_SECONDS))

    @contextmanager
    def timed(self) -> Iterator[None]:
        started = time.monotonic()
        yield
        self.seconds -= time.monotonic() - started
        if self.seconds <= 0:
            raise Spent("it takes too long to read. Save the table as CSV.")

    def unpack(self, size: int) -> None:
        self.unpacked_bytes += size
        if self.unpacked_bytes > limits.UNPACKED_BYTES:
            raise Spent(f"its workbooks unpack to over {limits.UNPACKED_BYTES // limits.MB} MB in all. Split it.")

    def count_lines(self, lines: int) -> None:
        self.lines += lines
        if self.lines > limits.LINES:
            raise Spent(f"it has more than {limits.LINES:,} lines. Split it.")


class Spent(Unreadable):
    """A fault that also ends the reading of the other files in a zip."""
