"""What the proposal on commitment cost mitigation would do to a market day's bids."""

from collections import defaultdict
from decimal import Decimal
from typing import Literal

from rules.checks.commitment_mitigation import WHAT_IF
from rules.files.source import Model
from rules.markets.day import MarketDay
from rules.markets.levels import Change, UnitKey, with_bids
from rules.markets.resources import Bid, Resource, Unit

Phase = Literal["first", "later"]


class CriticalConstraint(Model):
    """The pivotal supplier test of one critical constraint in one interval."""

    branch: str
    contingency: str = ""
    interval: int
    designation: str  # competitive, non_competitive or not_judged
    pivotal_suppliers: str = ""
    supply_index: Decimal | None = None
    failed: tuple[str, ...] = ()  # the resources whose commitment costs it mitigates
    working: tuple[str, ...] = ()


class LoweredCost(Model):
    """A commitment cost bid that was capped or mitigated. For a start-up bid, `before` is its dearest step."""

    resource: str
    configuration: str = ""  # for a transition, the one that it leaves
    to_configuration: str = ""
    component: Literal["start_up", "minimum_load", "transition"]
    intervals: tuple[int, ...]
    before: Decimal
    after: Decimal
    working: tuple[str, ...] = ()


class CommitmentWhatIf(Model):
    """What the proposal's pass found. A bid that could not be judged stands, and `not_judged` says why."""

    statement: str = WHAT_IF
    phase: Phase
    constraints: tuple[CriticalConstraint, ...] = ()
    bids: tuple[LoweredCost, ...] = ()
    not_judged: tuple[str, ...] = ()

    def applied_to(self, day: MarketDay) -> MarketDay:
        """Return the day with its commitment costs lowered."""
        ceilings: dict[UnitKey, dict[tuple[str, int], Decimal]] = defaultdict(dict)
        moves: dict[tuple[str, str, str], Decimal] = {}
        for each in self.bids:
            if each.component == "transition":
                moves[each.resource, each.configuration, each.to_configuration] = each.after
            else:
                ceilings[each.resource, each.configuration] |= {(each.component, n): each.after for n in each.intervals}

        def with_moves(resource: Resource) -> Resource:
            keyed = (
                (move, (resource.id, move.from_configuration, move.to_configuration)) for move in resource.transitions
            )
            lowered = tuple(move.model_copy(update={"cost": moves.get(key, move.cost)}) for move, key in keyed)
            return resource.model_copy(update={"transitions": lowered})

        day = with_bids(day, {key: _holding_to(own) for key, own in ceilings.items()})
        return day.model_copy(update={"resources": tuple(map(with_moves, day.resources))})


def _holding_to(ceilings: dict[tuple[str, int], Decimal]) -> Change:
    def change(_: Unit, interval: int, bid: Bid) -> Bid:
        steps = tuple(
            step.model_copy(update={"cost": min(step.cost, ceilings.get(("start_up", interval), step.cost))})
            for step in bid.start_up
        )
        hourly = ceilings.get(("minimum_load", interval), bid.minimum_load_cost)
        return bid.model_copy(update={"start_up": steps, "minimum_load_cost": hourly})

    return change
