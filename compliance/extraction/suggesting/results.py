"""What is suggested for a document, and where each part of it was read."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Literal

Kind = Literal["calculation", "quote", "invoice", "failed_bid", "other"]


@dataclass(frozen=True)
class Place:
    """A span of the text. `page` and `row` count from 0, and `box` is the span's own."""

    page: int
    row: int
    box: tuple[float, float, float, float] | None = None


@dataclass(frozen=True)
class Dated:
    """When a document or its deal was made. The time has an offset only where the document gives a zone."""

    day: date
    time: time | None
    place: Place


@dataclass(frozen=True)
class GasDays:
    """A run of gas days, both ends included."""

    first: date
    last: date
    place: Place


@dataclass(frozen=True)
class Line:
    """A fixed price in $/MMBtu for a run of gas days. `volume` is in MMBtu, and `place` is the price's."""

    days: GasDays
    price: Decimal
    place: Place
    hub: str | None = None
    volume: Decimal | None = None
    basis: str | None = None


@dataclass(frozen=True)
class Candidate:
    """A value that may be the document's date or a price, and why it is not suggested."""

    value: date | Decimal
    place: Place
    reason: str
    days: GasDays | None = None


@dataclass(frozen=True)
class Suggestion:
    """The facts that a document seems to state. What cannot be told is None, or is left to `candidates`."""

    kind: Kind | None = None
    kind_place: Place | None = None
    dated: Dated | None = None
    lines: tuple[Line, ...] = ()
    candidates: tuple[Candidate, ...] = ()
