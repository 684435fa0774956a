"""Price one resource for one day."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from rules.costs.commitment import commitment_level, feasible_transitions, methodology, transition_level
from rules.costs.day import PricingDay, Stage
from rules.costs.doubts import likely_fractions, prices_lacking
from rules.costs.energy import energy_level
from rules.costs.inputs import LevelsFile
from rules.costs.limits import breaches
from rules.costs.proxy import start_up_segments
from rules.costs.results import Gap, Level, Levels, title_of
from rules.costs.thresholds import not_applied
from rules.dates.calendar import Calendar
from rules.library import Library

__all__ = ["Level", "Levels", "reference_levels"]


def reference_levels(file: LevelsFile, library: Library, calendar: Calendar) -> Levels:
    """Work out a resource's Reference Levels and Reasonableness Thresholds for one day.

    The result has every level that the data allows, with its working, and `find` picks one. A level that the data does
    not allow is named in `gaps`, and is never taken for zero. If no level is left, that is an InputError.
    """
    day = PricingDay.of(file, library, calendar)
    gaps: dict[str, Gap] = {}
    levels = list(_priced(day, library, gaps))
    absent = (f"No level for {title}: {gap}".rstrip(".") + "." for title, gap in gaps.items())
    lacking = (*absent, *not_applied(day, levels), *prices_lacking(day, levels))
    return Levels(tuple(levels), lacking, tuple(likely_fractions(day)))


def first_level(file: LevelsFile, library: Library, calendar: Calendar) -> Level:
    """Work out only the first level that the data allows. It raises just when `reference_levels` does."""
    return next(_priced(PricingDay.of(file, library, calendar), library, {}))


def levels_for(
    file: LevelsFile, library: Library, calendar: Calendar, bid_type: str, segment: int, configuration: str
) -> Levels:
    """Work out only the one level, if the data allows it. If not, work out all, for `find` to list."""
    day = PricingDay.of(file, library, calendar)
    _check_limits(day, library)
    if price := dict(_levels_to_price(day)).get(title_of(bid_type, segment, configuration)):
        with suppress(Gap):
            return Levels((price(),))
    return reference_levels(file, library, calendar)


def _check_limits(day: PricingDay, library: Library) -> None:
    if breach := next(breaches(day.resource, library, day.file.trading_day), None):
        raise Gap(("resource", *breach.place), breach.problem)


def _priced(day: PricingDay, library: Library, gaps: dict[str, Gap]) -> Iterator[Level]:
    """Yield each level that the data allows, and note in `gaps` why any other is absent."""
    _check_limits(day, library)
    level = None
    for title, price in _levels_to_price(day):
        try:
            yield (level := price())
        except Gap as gap:
            gaps[title] = gap
    if level is None:
        # Every resource has an energy bid, so that gap is the one to mend first.
        raise next(gap for title, gap in gaps.items() if title.startswith("energy"))


def bids_of(day: PricingDay, stage: Stage) -> list[tuple[str, int]]:
    """Return the bid types and segments that a configuration has."""
    bids = [*(("start_up", n + 1) for n in range(start_up_segments(stage))), ("minimum_load", 1)]
    if methodology(day, "start_up").gives["method"] == "none":
        bids = []
    return bids + [("energy", n) for n in range(1, max(len(stage.data.operating_points), 2))]


def _levels_to_price(day: PricingDay) -> Iterator[tuple[str, Callable[[], Level]]]:
    methods = {bid_type: methodology(day, bid_type) for bid_type in ("start_up", "minimum_load")}
    for stage in day.stages.values():
        for bid_type, segment in bids_of(day, stage):
            title = title_of(bid_type, segment, stage.name)
            if bid_type == "energy":
                yield title, partial(energy_level, day, stage, segment)
            else:
                yield title, partial(commitment_level, day, stage, bid_type, segment, methods[bid_type])
    if methods["start_up"].gives["method"] != "none":
        for move in feasible_transitions(day):
            title = f"transition from {move.from_configuration} to {move.to_configuration}"
            yield title, partial(transition_level, day, move, methods["start_up"])
