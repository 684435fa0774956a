"""What a coordinator says of a document."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from compliance.evidence.lines import COMMODITY, MAX_LINES, PriceLine, joined
from compliance.evidence.models import Document, DocumentKind
from rules import words
from rules.dates import pacific
from rules.errors import InputError


@dataclass(frozen=True)
class Description:
    kind: str = DocumentKind.OTHER
    dated: date | None = None
    time_of_day: time | None = None
    lines: tuple[PriceLine, ...] = ()

    @classmethod
    def of(cls, document: Document) -> "Description":
        return cls(document.kind, document.dated, document.time_of_day, document.price_lines)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Description":
        return cls(
            stored["kind"],
            date.fromisoformat(stored["dated"]) if stored.get("dated") else None,
            time.fromisoformat(stored["time_of_day"]) if stored.get("time_of_day") else None,
            tuple(map(PriceLine.from_json, stored.get("lines", ()))),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": str(self.kind),
            "dated": self.dated and self.dated.isoformat(),
            "time_of_day": self.time_of_day and self.time_of_day.isoformat(),
            "lines": [line.as_json() for line in self.lines],
        }

    @property
    def kind_label(self) -> str:
        return DocumentKind(self.kind).label

    @property
    def made(self) -> str:
        """When it was made, in words. Empty if it has no date."""
        at = f" at {self.time_of_day:%H:%M}" if self.time_of_day else ""
        return f"{words.day(self.dated)}{at}" if self.dated else ""

    @property
    def columns(self) -> dict[str, Any]:
        """As the fields of a `Document`, where the first line is also given in its short form."""
        first = self.lines[0] if self.lines else PriceLine()
        return {
            "kind": self.kind,
            "dated": self.dated,
            "time_of_day": self.time_of_day,
            "gas_day": first.gas_day,
            "price": first.price,
            "excludes_transport": first.basis == COMMODITY,
            "lines": [line.as_json() for line in self.lines],
        }

    def identity(self, sha256: str) -> tuple[str, bool]:
        """Return what makes two uploads one document.

        The same file twice is one document. Only a file that also holds the cost calculation is two.
        """
        return sha256, self.kind == DocumentKind.CALCULATION

    def applied_to(self, document: Document) -> Document:
        """Return a copy of the document that reads as described here. It is never saved."""
        described = copy(document)
        for name, value in self.columns.items():
            setattr(described, name, value)
        return described

    def plus(self, later: "Description") -> "Description":
        """Join the lines of both. Where they differ on the kind or on when it was made, the later one holds."""
        keeps_time = later.time_of_day is None and later.dated in (None, self.dated)
        time_of_day = self.time_of_day if keeps_time else later.time_of_day
        return Description(later.kind, later.dated or self.dated, time_of_day, joined((*self.lines, *later.lines)))

    def check(self, name: str | None, now: datetime) -> None:
        if self.time_of_day and not self.dated:
            raise InputError(f"{name} has a time but no date.")
        if self.dated and self.dated > pacific.day_of(now):
            raise InputError(f"{name} is dated {self.dated}, which is in the future.")
        if len(self.lines) > MAX_LINES:
            raise InputError(f"{name} has {len(self.lines):,} lines. A document may have {MAX_LINES}.")
        for line in self.lines:
            try:
                line.check()
            except InputError as error:
                raise InputError(f"{name}: {error}") from error
