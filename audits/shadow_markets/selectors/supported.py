"""The bids that an audit supports.

An automated request revises one reference level (30.11.5). The supported level is what that level would have been had
the unsupported requests never been made. A Start-Up or Minimum Load Bid may not exceed its level, so it is lowered to
it. An Energy Bid may, so there it is the Default Energy Bid that is lowered, which tells only under mitigation.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.request_audits.selectors import outcomes
from audits.request_audits.selectors.determinations import Determination
from audits.request_audits.selectors.supported import supported_level, unsupported_in
from audits.shadow_markets.models import Day
from audits.shadow_markets.selectors import stored
from audits.thresholds.choices import BidType, Market
from rules import words
from rules.costs.levels import Level
from rules.dates import pacific
from rules.errors import InputError
from rules.markets.day import MarketDay
from rules.markets.levels import SupportedBid, units_of
from rules.markets.resources import Bid, Segment, StartUp, Unit

_NO_CEILING = Decimal(10**9 - 1)


class NotPriced(InputError):
    """Says why a request cannot be priced."""


@dataclass
class Plan:
    """`requests` is what a pricing stores. `bids` holds the supported bids for each market day that needs a run."""

    requests: list[dict[str, Any]] = field(default_factory=list)
    bids: dict[Day, list[SupportedBid]] = field(default_factory=lambda: defaultdict(list))


def plan(case: Case, determination: Determination) -> Plan:
    """Work out the supported bids for each request that was not found supported, or why there are none."""
    unsupported = unsupported_in(case, determination)
    found, read = Plan(), cache(stored.market_day)
    for request in unsupported.requests:
        line: dict[str, Any] = outcomes.named(request) | {
            "bid_type": request.bid_type,
            "day": None,
            "changes": [],
            "reason": "",
        }
        try:
            if request.pk in unsupported.undecided:
                raise NotPriced("The determination does not say whether this request was one of those unsupported.")
            day = _day_for(request)
            changes = list(_changes(request, read(day), unsupported.failed))
        except NotPriced as error:
            found.requests.append(line | {"reason": str(error)})
            continue
        found.requests.append(line | {"day": day.pk, "changes": [said for said, _ in changes]})
        found.bids[day] += [bid for _, bid in changes]
    return found


def _day_for(request: AutomatedRequest) -> Day:
    if request.answer.approved_amount is None:
        answer = request.answer.get_status_display()
        raise NotPriced(f"Its answer was “{answer}”, so no revised reference level is on record for it.")
    if day := Day.objects.filter(trading_day=request.trading_day, market=request.market).first():
        return day
    raise NotPriced(f"No {request.market} market day has been uploaded for {words.day(request.trading_day)}.")


def _changes(
    request: AutomatedRequest, day: MarketDay, failed: Collection[int]
) -> Iterator[tuple[dict[str, Any], SupportedBid]]:
    """Yield each change to the day's bids, as it is shown and as it is applied."""
    name, unit = _unit(request, day)
    alike: dict[tuple[Bid, Decimal, Decimal | None], list[int]] = defaultdict(list)
    for interval, level, amount in _supported_levels(request, day, failed):
        if bid := unit.bid_in(interval):
            alike[bid.model_copy(update={"intervals": ()}), amount, level.to_mw].append(interval)
    if not alike:
        raise NotPriced("The resource has no bid in the intervals in which the request set its level.")
    changed = False
    for (bid, amount, to_mw), intervals in alike.items():
        as_bid, part = _ceiling(request, bid, amount, to_mw or unit.pmax)
        if as_bid > amount:
            changed = True
            whose = {"resource": name, "configuration": request.configuration}
            said = {"intervals": intervals, "as_bid": str(as_bid), "supported": str(amount)}
            yield said, SupportedBid.model_validate({**whose, "intervals": intervals, **part})
    if not changed:
        raise NotPriced("The market day's bid is not above the supported level, so there is nothing to lower.")


def _unit(request: AutomatedRequest, day: MarketDay) -> tuple[str, Unit]:
    """Return the resource's ID as the day spells it, and the unit that holds the request's bids."""
    name = next((each.id for each in day.resources if each.id.upper() == request.resource.resource_id.upper()), None)
    if name is None:
        raise NotPriced(f"The market day has no resource named {request.resource.resource_id}.")
    if unit := units_of(day).get((name, request.configuration)):
        return name, unit
    if request.configuration:
        raise NotPriced(f"The market day gives {name} no configuration named {request.configuration}.")
    raise NotPriced(f"The market day bids {name} by configuration, and the request names none.")


def _supported_levels(
    request: AutomatedRequest, day: MarketDay, failed: Collection[int]
) -> list[tuple[int, Level, Decimal]]:
    """Return each interval in which the request set its level, with the level and amount that would have held."""

    @cache
    def at(moment: datetime) -> tuple[Level, Decimal] | None:
        try:
            return supported_level(request, moment, failed)
        except InputError as error:
            raise NotPriced(f"Its reference level cannot be worked out. {error}") from error

    found = [(n, *level) for n, moment in enumerate(_moments(request, day), 1) if (level := at(moment))]
    if not found:
        raise NotPriced("It set the level in none of the day's intervals: it applied later, or was replaced.")
    return found


def _moments(request: AutomatedRequest, day: MarketDay) -> list[datetime]:
    """Return the moment whose levels each interval used: the day's start, or in real time that of its Trading Hour."""
    if request.market == Market.DAM:
        return [pacific.start_of(request.trading_day)] * len(day.intervals)
    starts = [each.start.replace(minute=0, second=0) for each in day.intervals if each.start]
    if len(starts) < len(day.intervals):
        raise NotPriced("The market day gives its intervals no times, so those that the request covered are unknown.")
    return starts


def _ceiling(request: AutomatedRequest, bid: Bid, amount: Decimal, to_mw: Decimal) -> tuple[Decimal, dict[str, Any]]:
    """Return what was bid for the request's level, and the part of a supported bid that holds it to `amount`."""
    if request.bid_type == BidType.MINIMUM_LOAD:
        return bid.minimum_load_cost, {"minimum_load_cost": amount}
    if request.bid_type == BidType.START_UP:
        if request.segment > len(bid.start_up):
            raise NotPriced(f"The market day's Start-Up Bid has no segment {request.segment}.")
        later = [StartUp(hours_off=step.hours_off, cost=_NO_CEILING) for step in bid.start_up[request.segment :][:1]]
        return bid.start_up[request.segment - 1].cost, {"start_up": [StartUp(cost=amount), *later]}
    if not (curve := bid.default_energy_bid):
        raise NotPriced("The market day gives the resource no Default Energy Bid, which is what the request revised.")
    price = next((step.price for step in curve if step.to_mw >= to_mw), curve[-1].price)
    ceiling = [Segment(to_mw=to_mw, price=amount), Segment(to_mw=_NO_CEILING, price=_NO_CEILING)]
    return price, {"default_energy_bid": ceiling}
