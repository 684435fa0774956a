"""The runs that take several solves: a market after mitigation, and the impact of a bid.

`gap`, `seconds` and `progress` apply to each solve, as in `clear`. `stage` is told the name of each as it begins.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from rules.library import Library
from rules.markets.clearing import clear
from rules.markets.commitment_costs import Phase
from rules.markets.commitment_pass import CommitmentPass
from rules.markets.day import MarketDay
from rules.markets.impact import Impact, compare
from rules.markets.levels import SupportedBid, with_supported
from rules.markets.mitigation import Run, mitigate
from rules.markets.network import grid_of
from rules.markets.result import DEFAULT_GAP, DEFAULT_SECONDS, Progress, Result, Stopped

_AS_BID, _SUPPORTED = "as bid", "with the supported bids"
_MOST_ROUNDS = 2  # of starting each side again from the other's schedule


@dataclass(frozen=True)
class _Solver:
    gap: float | Decimal
    seconds: float
    progress: Callable[[Progress], object] | None
    stage: Callable[[str], object] | None
    library: Library | None

    def solve(self, name: str, day: MarketDay, start: Result | None) -> Result:
        if self.stage:
            self.stage(name)
        return clear(day, gap=self.gap, seconds=self.seconds, start=start, progress=self.progress, library=self.library)

    def run(self, side: str, day: MarketDay, mitigation: bool, start: Result | None) -> Run:
        if not mitigation:
            return Run(result=self.solve(f"Market run {side}".strip(), day, start))
        first = self.solve(f"Mitigation pass {side}".strip(), day, start)
        found = mitigate(day, first, grid_of(day, self.library).shift_factors, self.library)
        if not found.energy_bids:
            return Run(result=first, mitigation=found)
        return Run(result=self.solve(f"Market run {side}".strip(), found.applied_to(day), first), mitigation=found)

    def under_the_proposal(self, day: MarketDay, phase: Phase, start: Result | None) -> Run:
        """Do as `run` does with mitigation, and cap and mitigate commitment costs too."""
        proposal = CommitmentPass(day, phase, self.library)
        first = self.solve("Mitigation pass", capped := proposal.capped(), start)
        found = mitigate(capped, first, grid_of(day, self.library).shift_factors, self.library)
        found = found.model_copy(update={"commitment": proposal.after(first)})
        mitigated = found.applied_to(day)
        return Run(
            result=first if mitigated == capped else self.solve("Market run", mitigated, first), mitigation=found
        )

    def improved(self, side: str, day: MarketDay, run: Run, other: Run) -> Run:
        """Start again from the other side's schedule, and return the same run unless that does better."""
        if run.result.status == "optimal" or _commitment(run.result) == _commitment(other.result):
            return run
        with suppress(Stopped):
            again = self.solve(f"Market run {side}, from the other schedule", run.cleared(day), other.result)
            if again.objective + again.penalty_cost < run.result.objective + run.result.penalty_cost:
                return run.model_copy(update={"result": again})
        return run


def _commitment(result: Result) -> list[tuple[bool, str]]:
    return [(row.on, row.configuration) for row in result.schedule]


def run_market(
    day: MarketDay,
    *,
    mitigation: bool = True,
    commitment_phase: Phase | None = None,
    gap: float | Decimal = DEFAULT_GAP,
    seconds: float = DEFAULT_SECONDS,
    start: Result | None = None,
    progress: Callable[[Progress], object] | None = None,
    stage: Callable[[str], object] | None = None,
    library: Library | None = None,
) -> Run:
    """Clear a day on its bids, mitigate them, and clear it again if any was lowered (31.2).

    `commitment_phase` asks for a what-if: that phase of the proposal on commitment costs, with energy mitigation.
    """
    solver = _Solver(gap, seconds, progress, stage, library)
    if commitment_phase:
        return solver.under_the_proposal(day, commitment_phase, start)
    return solver.run("", day, mitigation, start)


def impact_of(
    day: MarketDay,
    supported: Sequence[SupportedBid],
    *,
    mitigation: bool = True,
    gap: float | Decimal = DEFAULT_GAP,
    seconds: float = DEFAULT_SECONDS,
    progress: Callable[[Progress], object] | None = None,
    stage: Callable[[str], object] | None = None,
    library: Library | None = None,
) -> Impact:
    """Clear a day as bid and with the supported bids, and report the differences.

    Each side starts from the other's schedule, so that neither keeps one that the other has bettered.
    """
    solver, other_day = _Solver(gap, seconds, progress, stage, library), with_supported(day, supported)
    first = solver.run(_AS_BID, day, mitigation, None)
    second = first if other_day == day else solver.run(_SUPPORTED, other_day, mitigation, first.result)
    for turn in range(_MOST_ROUNDS):
        before = first, second
        first = solver.improved(_AS_BID, day, first, second)
        # After a mitigation pass, the second side's last solve began from that pass's schedule.
        if first is not before[0] or (not turn and second.mitigation and second.mitigation.energy_bids):
            second = solver.improved(_SUPPORTED, other_day, second, first)
        if second is before[1]:
            break
    return compare(day, first, other_day, second)
