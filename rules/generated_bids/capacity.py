"""How much of a resource's capacity gets a Generated Bid in an hour. The builder and the check both ask here."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rules.costs.working import Line, exact, figure
from rules.engine.trace import FiredRule
from rules.generated_bids.inputs import HourTerms
from rules.screening.results import CannotJudge

_ZERO = Decimal(0)


@dataclass(frozen=True)
class Uncovered:
    """A Generated Bid runs from `from_mw` to `to_mw`. `unoffered` is the capacity with no bid, exempt or not."""

    from_mw: Decimal
    to_mw: Decimal
    unoffered: Decimal
    trace: list[FiredRule]
    working: list[Line]

    @property
    def mw(self) -> Decimal:
        return self.to_mw - self.from_mw


def uncovered(terms: HourTerms, decide: Callable[..., FiredRule], **resource: Any) -> Uncovered:
    """Work out the MW that get a bid, or raise CannotJudge.

    `decide(decision, **facts)` asks the pack. `resource` holds its `market`, `resource_type` and `short_start`.
    """
    if terms.adequacy_mw is None:
        raise CannotJudge("No value was given for adequacy_mw.", "adequacy_mw")
    owed = max(terms.adequacy_mw - terms.outage_mw, _ZERO)
    unoffered, top, trace = max(owed - terms.bid_mw, _ZERO), terms.bid_mw, []
    sums = f"{figure(terms.adequacy_mw)} owed - {figure(terms.outage_mw)} on Outage - {figure(terms.bid_mw)} bid"
    working = [Line("Resource Adequacy Capacity with no bid", sums, exact(unoffered), "40.6.8(c)", "MW")]
    if unoffered:
        trace.append(decide("adequacy", **resource, must_offer=terms.must_offer, assessment_hour=terms.assessment_hour))
        if (inserted := trace[-1].gives.get("inserted")) is None:
            raise CannotJudge(trace[-1].because, "assessment_hour")
        top = owed if inserted else top
    if terms.awarded_mw > top:
        trace.append(decide("awards", market=resource["market"], resource_type=resource["resource_type"]))
        if trace[-1].gives["inserted"]:
            top, sums = terms.awarded_mw, f"{figure(terms.awarded_mw)} awarded - {figure(terms.bid_mw)} bid"
            working.append(Line("Award with no bid", sums, exact(top - terms.bid_mw), trace[-1].section, "MW"))
    return Uncovered(terms.bid_mw, top, unoffered, trace, working)
