"""What a table is expected to hold."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from rules.screening.fields import ColumnTerms


class Type(StrEnum):
    TEXT = "text"
    CHOICE = "choice"
    DECIMAL = "decimal"
    INTEGER = "integer"
    BOOLEAN = "boolean"
    DATE = "date"
    MONTH = "month"  # read as its first day
    INSTANT = "instant"  # read in UTC


@dataclass(frozen=True)
class Column(ColumnTerms):
    name: str
    type: Type = Type.TEXT
    help: str = ""
    example: str = ""
    aliases: Sequence[str] = ()  # where a file has several of the headings, the earliest declared wins
    required: bool = False  # the file has the column, and each row a value in it
    gaps: bool = False  # a required column may still have blank cells
    option: bool = False  # `Options.given` may supply one value for a file without the column
    max_length: int | None = None
    fallbacks: Sequence[str] = ()  # headings taken, with a note, only if nothing else supplies the column
    lone: bool = False  # failing those too, the file's only other column of numbers is taken, with a note
    doubtful: bool = False  # files use its heading for other things too, so it is taken only if some value fits
    delivery: bool = False  # a date for which a delivery, flow or gas day beats any other in the file
    instants: Sequence[str] = ()  # headings under which a date is read as an instant
    ends: str = ""  # the column that has the first day of the range which this one ends
    vague: Sequence[str] = ()  # aliases that fit any figure, so another column of numbers beside one is asked about
    splits: Sequence[str] = ()  # headings under which two values show that one value cannot serve the whole file

    @property
    def other_headings(self) -> list[str]:
        return [*self.aliases, *self.fallbacks]

    def spellings(self, *headings: str) -> list[str]:
        """Of each heading, with and without the unit."""
        return [spelling(heading + unit) for heading in headings for unit in ("", self.unit)]


def spelling(text: str) -> str:
    """Return what is left of a heading or a choice once case, spacing and punctuation are set aside."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def template(columns: Sequence[Column]) -> str:
    """Return a CSV file with the headings and one row of examples."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*((each.name, each.example) for each in columns), strict=True))
    return text.getvalue()
