"""The stored reference levels, as the bids that a market day may leave out."""

from collections.abc import Sequence
from decimal import Decimal

from audits.thresholds.choices import BidType
from audits.thresholds.selectors import pricing
from compliance.market_days.reading import Wanted
from compliance.registry.models import Resource
from rules.costs.levels import Level
from rules.costs.resource import OperatingData
from rules.dates import pacific
from rules.markets.levels import ReferenceLevels
from rules.markets.resources import Segment, StartUp

_ANY_MW = Decimal(10**6)


def stored_levels(wanted: Wanted) -> ReferenceLevels | None:
    """Return a unit's default bids as its Trading Day began, with what approved requests had made of them."""
    if (resource := Resource.objects.filter(resource_id=wanted.resource.upper()).first()) is None:
        return None
    priced = pricing.price(resource, wanted.trading_day, wanted.market, at=pacific.start_of(wanted.trading_day))
    starts, loads, energy = (
        [each for each in priced.levels.levels if (each.bid_type, each.configuration) == (kind, wanted.configuration)]
        for kind in (BidType.START_UP, BidType.MINIMUM_LOAD, BidType.ENERGY)
    )
    data = priced.file.resource
    stage = next((each for each in data.configurations if each.name == wanted.configuration), data)
    return ReferenceLevels(
        start_up=_start_up(starts, stage),
        minimum_load_cost=loads[0].default if loads else None,
        energy=tuple(Segment(to_mw=each.to_mw or _ANY_MW, price=each.default) for each in energy) or None,
    )


def _start_up(levels: Sequence[Level], stage: OperatingData) -> tuple[StartUp, ...] | None:
    """Without its cooling time, nothing says when a later segment applies."""
    steps = []
    for level in levels:
        minutes = stage.start_up[level.segment - 1].cooling_minutes if level.segment > 1 else Decimal(0)
        if minutes is None:
            return None
        steps.append(StartUp(hours_off=minutes / 60, cost=level.default))
    return tuple(steps) or None
