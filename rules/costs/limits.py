"""How many curve points and start-up segments cost data may have (39.7.1.1.1, 30.7.9)."""

from collections.abc import Iterator
from datetime import date

from rules.costs.resource import OperatingData, ResourceData
from rules.costs.results import Gap
from rules.engine.fallback import stating
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.files.source import Place
from rules.library import Library


def breaches(data: ResourceData, library: Library, day: date) -> Iterator[Gap]:
    """Yield each curve or list of start-ups whose length the tariff forbids, placed within the resource's data."""
    stages: dict[Place, OperatingData] = {(): data}
    stages |= {("configurations", position): each for position, each in enumerate(data.configurations)}
    for place, stage in stages.items():
        for name in ("heat_rate_curve", "cost_curve"):
            if points := len(getattr(stage, name)):
                yield from _placed((*place, name), curve_faults(points, library, day))
        if starts := len(stage.start_up):
            faults = _faults("commitment_costs", "start_up_limits", {"start_up_segments": starts}, library, day)
            yield from _placed((*place, "start_up"), faults)


def curve_faults(points: int, library: Library, day: date) -> list[FiredRule]:
    """Return the rules that a curve with this many points breaks on a day."""
    return _faults("default_energy_bids", "curve_limits", {"curve_points": points}, library, day)


def _faults(name: str, decision: str, facts: Facts, library: Library, day: date) -> list[FiredRule]:
    """Data may date from before any version of the pack. It is then tested on each day that it is priced."""
    if not any(pack.covers(day) for pack in library.versions(name)):
        return []
    return stating(decision, library.in_force(name, day)).findings(decision, facts)


def _placed(place: Place, faults: list[FiredRule]) -> Iterator[Gap]:
    return (Gap(place, f"{fired.because.rstrip('.')} (Section {fired.section})") for fired in faults)
