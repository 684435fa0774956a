"""What a run stores as its result, and the check of it. Nothing here uses Django or solves."""

from collections.abc import Iterator, Sequence
from typing import Any

from rules.files.source import Model
from rules.library import Library
from rules.markets.day import MarketDay
from rules.markets.feasibility import faults_of
from rules.markets.impact import Impact, compare
from rules.markets.levels import SupportedBid, with_supported
from rules.markets.mitigation import Run
from rules.markets.result import STATEMENT

_WORST_FIRST = ("stopped", "within_gap", "optimal")
_FIGURES = ("load_payments", "production_cost", "uplift", "bid_cost")
_AMOUNTS = {"as_bid", "supported", "change"}


class Answer(Model):
    """One cleared day, or the two of an impact."""

    statement: str = STATEMENT
    run: Run | None = None
    impact: Impact | None = None

    @property
    def runs(self) -> list[Run]:
        return [self.impact.as_bid, self.impact.supported] if self.impact else [self.run] if self.run else []

    def summary(self) -> dict[str, Any]:
        """Return the main figures. The status and the gap are the worse of an impact's two."""
        results = [run.result for run in self.runs]
        said: dict[str, Any] = {
            "status": min((each.status for each in results), key=_WORST_FIRST.index),
            "gap": f"{max(each.gap for each in results):f}",
        }
        if self.impact is None:
            return said | results[0].model_dump(mode="json", include={"objective", "bound"})
        said |= {"commitment": self.impact.commitment_statement, "prices": self.impact.price_statement}
        return said | self.impact.model_dump(mode="json", include=set(_FIGURES))

    def faults(self, day: MarketDay, supported: Sequence[SupportedBid], library: Library) -> Iterator[str]:
        """Yield a sentence wherever a schedule is not feasible, or a cost or a change is not what it says."""
        if self.impact is None:
            for run in self.runs:
                yield from faults_of(run.cleared(day), run.result, library)
            return
        first, second, other = self.impact.as_bid, self.impact.supported, with_supported(day, supported)
        sides = ("As bid", day, first), ("With the supported bids", other, second)
        faults = [
            f"{side}: {f}" for side, bids, run in sides for f in faults_of(run.cleared(bids), run.result, library)
        ]
        yield from faults
        if not faults:
            again = compare(day, first, other, second)
            for name in _FIGURES:
                stated, found = (getattr(each, name).model_dump(include=_AMOUNTS) for each in (self.impact, again))
                if stated != found:
                    yield f"The {name.replace('_', ' ')} stated does not follow from the two schedules."
