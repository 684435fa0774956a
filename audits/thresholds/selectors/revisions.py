"""Which approved automated requests set a resource's levels (30.11.5)."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from audits.thresholds.models import VerifiedCost
from audits.thresholds.selectors.lookups import Moment
from compliance.registry.models import Resource
from rules import words
from rules.costs.inputs import ApprovedLevel
from rules.costs.results import title_of
from rules.dates import pacific


@dataclass(frozen=True)
class Revision:
    request: int
    approved: ApprovedLevel
    submitted_at: datetime
    applies_from: datetime

    @property
    def title(self) -> str:
        return words.sentence_case(title_of(*self.approved.key))


# The app that keeps automated requests lies above this one, and registers how to find them, earliest first.
SOURCES: dict[str, Callable[[Resource, date, str, Moment], Iterable[Revision]]] = {}


def revisions(
    resource: Resource,
    day: date,
    market: str,
    moment: Moment,
    verified: Sequence[VerifiedCost],
    without: Collection[int] = (),
) -> tuple[list[Revision], list[Revision]]:
    """Return the revisions in effect, one for each level, and those whose first Trading Hour is still to come.

    The last request for a level holds, and so does a manual request that was accepted after it.
    """
    hour = max(moment.at, pacific.start_of(day))
    candidates = [
        each
        for source in SOURCES.values()
        for each in source(resource, day, market, moment)
        if each.request not in without
        if each.applies_from < pacific.end_of(day) and not any(_replaces(cost, each) for cost in verified)
    ]
    in_effect = {each.approved.key: each for each in candidates if each.applies_from <= hour}
    return list(in_effect.values()), [each for each in candidates if each.applies_from > hour]


def _replaces(cost: VerifiedCost, revision: Revision) -> bool:
    return revision.approved.bid_type in cost.bid_types and cost.effective_at > revision.submitted_at
