"""A resource's Generated Bids for one day."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from rules import words
from rules.costs.working import Line
from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.engine.values import plain


@dataclass(frozen=True)
class Part:
    """One price of a bid: an energy segment's in $/MWh, or a commitment cost."""

    title: str
    bid_type: str
    price: Decimal
    configuration: str = ""
    from_mw: Decimal | None = None
    to_mw: Decimal | None = None

    def as_json(self) -> dict[str, Any]:
        return {name: plain(value) for name, value in vars(self).items()}


@dataclass
class Period:
    """Consecutive hours that are alike. With a gap there is no bid, and `generated_mw` may be unknown too."""

    first_hour: int
    last_hour: int
    start: datetime
    end: datetime
    generated_mw: Decimal | None = None
    parts: list[Part] = field(default_factory=list)
    working: list[Line] = field(default_factory=list)
    trace: list[FiredRule] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        first, last = self.first_hour, self.last_hour
        return f"Hour {first}" if first == last else f"Hours {first} to {last}"

    @property
    def outcome(self) -> str:
        if self.gaps:
            return "The bid cannot be worked out."
        return (
            f"CAISO would insert {words.number(self.generated_mw)} MW." if self.generated_mw else "No bid is inserted."
        )

    def note(self, *fired: FiredRule) -> None:
        """Add rules to the trace, each once."""
        for each in fired:
            if all(each.because != known.because for known in self.trace):
                self.trace.append(each)

    def as_json(self) -> dict[str, Any]:
        return {
            "first_hour": self.first_hour,
            "last_hour": self.last_hour,
            "start": pacific.iso(self.start),
            "end": pacific.iso(self.end),
            "generated_mw": plain(self.generated_mw),
            "bid": [part.as_json() for part in self.parts],
            "gaps": self.gaps,
            "working": [line.as_json() for line in self.working],
            "trace": [fired.as_json() for fired in self.trace],
        }


@dataclass(frozen=True)
class GeneratedBid:
    """The periods cover every hour of the day, in order."""

    resource_type: str
    periods: list[Period]
    cautions: list[str]

    def as_json(self) -> dict[str, Any]:
        periods = [period.as_json() for period in self.periods]
        return {"resource_type": self.resource_type, "periods": periods, "cautions": self.cautions}
