"""Prices and dates that have been read, before it is settled which of them to suggest."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from compliance.extraction.suggesting.labels import Role
from compliance.extraction.suggesting.results import Dated, GasDays, Place

Side = Literal["bid", "offer"]
Outcome = Literal["done", "failed"]
Tone = Literal["firm", "passing"]

NO_DAYS = "Its gas days are not clear."
NO_UNIT = "It may not be in US dollars for an MMBtu."
NOT_THE_GAS = "It may be a charge, or an adder to an index."
RIVALS = "Another price is given for the same gas."
ASIDE = "It may be an earlier price, or someone else's."


@dataclass(frozen=True)
class Priced:
    """A price and what is said of it. One with a `doubt` can only be a candidate.

    One that is `final` is called new, or agreed, and so displaces others for the same gas. One that is told in
    `passing`, as of the past or as a guess, gives way to any that is `firm`.
    """

    price: Decimal
    place: Place
    days: GasDays | None = None
    side: Side | None = None
    outcome: Outcome | None = None
    hub: str | None = None
    volume: Decimal | None = None
    basis: str | None = None
    final: bool = False
    tone: Tone | None = None
    doubt: str = ""


@dataclass(frozen=True)
class Stamp:
    """A date that may be the document's. `role` is None for one with no label."""

    role: Role | None
    dated: Dated
