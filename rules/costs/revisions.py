"""The levels that approved automated requests set (30.11.5)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rules.costs.caps import within_hard_cap
from rules.costs.day import PricingDay, Stage
from rules.costs.inputs import ApprovedLevel
from rules.costs.results import Level, title_of
from rules.costs.working import Line, dollars, exact, rounded


def as_approved(day: PricingDay, stage: Stage, level: Level) -> Level:
    """The level with the approved amount as its default bid. Its threshold is already worked out, and stays."""
    approved = next((each for each in day.file.conditions.approved_levels if _revises(each, level)), None)
    if approved is None:
        return level
    because = f"Approved by automated request, in place of {dollars(level.default)}. The threshold does not change."
    line = Line("Revised default bid", because, exact(approved.amount), "30.11.5")
    revised = replace(level, default=rounded(line.value), revised=True, working=(*level.working, line))
    return within_hard_cap(day, stage, revised)


def not_applied(day: PricingDay, levels: Sequence[Level]) -> Iterator[str]:
    for each in day.file.conditions.approved_levels:
        if not any(_revises(each, level) for level in levels):
            yield (
                f"The {dollars(each.amount)} approved for {title_of(*each.key)} is not applied: the resource has no"
                " such level that a request can change."
            )


def _revises(approved: ApprovedLevel, level: Level) -> bool:
    return level.threshold is not None and approved.key == (level.bid_type, level.segment, level.configuration)
