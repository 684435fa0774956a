"""The text of a document, in the one shape that every format is read into."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

Box = tuple[float, float, float, float]
"""Left, top, right and bottom, as fractions of the upright page."""
Happening = Literal["created", "modified", "photographed", "sent"]


@dataclass(frozen=True)
class Span:
    """A run of words with no wide gap in it, or one cell, or one form field's value."""

    text: str
    box: Box | None = None
    column: int | None = None  # of a workbook, CSV, Word or HTML table, from 0
    struck_out: bool = False


@dataclass(frozen=True)
class Row:
    """One line of text or one row of a table. Its spans run from left to right."""

    spans: tuple[Span, ...]
    number: int = 0  # of a sheet's row or a text's line, from 1, counting empty ones

    @property
    def text(self) -> str:
        return "  ".join(span.text for span in self.spans)


@dataclass(frozen=True)
class Page:
    """A page, a sheet, a mail's body or a whole text file."""

    label: str  # for people: "page 1", "sheet Deals", "message", or "quote.pdf, page 2" for an attachment
    rows: tuple[Row, ...]
    by_ocr: bool = False
    turned: int = 0  # degrees clockwise, from the page as the file shows it to the upright page
    attachment: str = ""  # "2.1" is the first attachment of the second
    number: int = 0  # of the page or the sheet in its own file, from 1, counting hidden sheets


@dataclass(frozen=True)
class FileDate:
    """A date in a file's own properties. `at` has a zone only if the file gives one."""

    what: Happening
    at: datetime
    attachment: str = ""  # its name, if the date is not the document's own

    def as_json(self) -> dict[str, str]:
        return {"label": self.what, "at": self.at.isoformat(), "attachment": self.attachment}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "FileDate":
        return cls(stored["label"], datetime.fromisoformat(stored["at"]), stored["attachment"])


@dataclass(frozen=True)
class Text:
    """All that was read of a document."""

    pages: tuple[Page, ...] = ()
    problem: str = ""  # why there is no text, or why it is cut short
    file_dates: tuple[FileDate, ...] = ()

    @property
    def plain(self) -> str:
        return "\n".join(row.text for page in self.pages for row in page.rows)
