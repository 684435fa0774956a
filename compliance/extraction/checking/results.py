"""What came of looking for one stated value."""

from dataclasses import dataclass
from enum import StrEnum


class Result(StrEnum):
    FOUND = "found"
    STRUCK_OUT = "struck_out"
    NOT_FOUND = "not_found"
    UNKNOWN = "unknown"


class Fact(StrEnum):
    DATED = "dated"
    PRICE = "price"
    GAS_DAYS = "gas_days"


@dataclass(frozen=True)
class Spot:
    """Some characters of a span of the text. All count from 0."""

    page: int
    row: int
    span: int
    start: int
    end: int


@dataclass(frozen=True)
class Check:
    """`line` counts from 1, and is None for the document's date. `spots` may show a near miss too."""

    fact: Fact
    line: int | None
    result: Result
    says: str
    cautions: tuple[str, ...] = ()
    spots: tuple[Spot, ...] = ()
    where: str = ""  # the label of the page
    written: str = ""
    by_ocr: bool = False

    @property
    def key(self) -> str:
        """Its name in a page's address."""
        return f"{self.fact}-{self.line}" if self.line else str(self.fact)
