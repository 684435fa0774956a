"""An audit's market impact in its dossier. Only the full copy has it, since a market day holds everyone's bids."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from audits.dossiers.format import Chain

PRICING, RUN, OUTCOME = "shadow_markets_pricing", "shadow_markets_run", "shadow_markets_outcome"
LARGEST = 256 * 2**20


@dataclass(frozen=True)
class ShadowRun:
    """The records of a run, and of its outcome if it has one."""

    run: dict[str, Any]
    outcome: dict[str, Any]

    @property
    def files(self) -> dict[str, str]:
        """The SHA-256 of its market day and of its result, by their places in the zip. With no result it has none."""
        if not self.outcome.get("sha256"):
            return {}
        day, result = f"markets/day-{self.run['day_id']}.json", f"markets/run-{self.run['id']}.json"
        return {day: self.run["day_sha256"], result: self.outcome["sha256"]}


def runs_in(own: Chain) -> Iterator[ShadowRun]:
    """Yield the runs that a case's chain shows."""
    outcomes = {each["run_id"]: each for each in own.records(OUTCOME)}
    return (ShadowRun(run, outcomes.get(run["id"], {})) for run in own.records(RUN))
