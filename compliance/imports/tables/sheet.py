"""What a file format hands to the reader. A new format only has to produce a `Sheet`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from compliance.imports.tables.number_formats import Scaled

Cell = str | Decimal | Scaled  # a workbook's own numbers leave no doubt about the decimal mark
Progress = Callable[[float], None]  # told the share that is done, from 0 to 1
NumberedRows = Iterator[tuple[int, Sequence[Cell]]]


def no_progress(share: float) -> None:
    """Ignore a report of progress."""


@dataclass(frozen=True)
class Header:
    row: int
    headings: Sequence[str]
    positions: Mapping[str, int]  # by column name
    missing: Sequence[str]

    @property
    def fit(self) -> tuple[int, int]:
        return -len(self.missing), len(self.positions)


@dataclass(frozen=True)
class Sheet:
    name: str
    header: Header
    rows: Callable[[Progress], NumberedRows]  # those below the header; each call starts a pass of its own
    comma_separated: bool = False
    ends_mid_line: bool = False
