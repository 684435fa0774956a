"""What a change request asked for and did not get (30.12.1). The pack says which figures measure it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from audits.automated_requests.models import Answer, AutomatedRequest
from audits.manual_requests.models import ManualRequest
from audits.thresholds.choices import BidType
from audits.thresholds.selectors import pricing
from audits.thresholds.services.rule_sets import replayer_of
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import current_calendar, library, pack_in_force, stored_pack
from rules.costs.caps import hard_cap
from rules.costs.day import PricingDay
from rules.costs.implied import implied_fuel_price
from rules.costs.inputs import LevelsFile
from rules.costs.results import Level
from rules.costs.working import exact, rounded
from rules.dates import bidding, pacific
from rules.engine.fallback import stating
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.errors import InputError

ChangeRequest = AutomatedRequest | ManualRequest

_UNITS: dict[str, str] = {BidType.START_UP: "start", BidType.MINIMUM_LOAD: "hour", BidType.ENERGY: "MWh"}


@dataclass(frozen=True)
class Shortfall:
    """Dollars for each `unit`. `used` is None where the service cannot tell what level or price was used."""

    asked: Decimal
    used: Decimal | None
    unit: str
    fired: FiredRule
    cautions: list[str]

    def limit(self, used: Decimal, quantity: Decimal) -> Decimal:
        """Return the most that may be claimed for that quantity."""
        return rounded(exact(max(self.asked - used, Decimal(0))) * exact(quantity))


def answer_to(request: ChangeRequest) -> Answer | ManualRequest:
    """Return the record that holds the request's status. An automated one may have been screened after its filing."""
    return request if isinstance(request, ManualRequest) else request.answer


def window_of(request: ChangeRequest) -> tuple[datetime | None, datetime]:
    """Return when the request could first be filed, and last. A manual one has no first time."""
    if isinstance(request, ManualRequest):
        return None, request.due_at
    window = _bidding_window(request)
    return window.opens, window.closes


def at_hard_cap(request: ChangeRequest) -> Decimal | None:
    """Return any hard cap that held a level below what was granted or, for a manual request, the fuel price at it."""
    if isinstance(request, ManualRequest):
        return _price_at_hard_cap(request)
    answer = request.answer
    if answer.approved_amount is None or not answer.inputs:
        return None
    day = PricingDay.of(LevelsFile.model_validate(answer.inputs), library(), current_calendar())
    cap = hard_cap(day, day.stages[request.configuration], request.bid_type, answer.approved_amount)
    return cap.amount if cap else None


def shortfall(request: ChangeRequest, pack: Pack | None = None) -> Shortfall:
    """Return what was asked and what was used, under `pack` or else the one for the Trading Day."""
    pack = pack or pack_in_force("cost_recovery", request.trading_day)
    facts: dict[str, Any] = {"request_at_hard_cap": at_hard_cap(request)}
    if isinstance(request, ManualRequest):
        facts |= {"request_kind": "manual", "request_asked": request.fuel_price, "market_used": request.caiso_price}
        cautions = [caution for level in request.capped_levels for caution in level.get("cautions", ())]
    else:
        level = _level_used(request)
        facts |= {
            "request_kind": "automated",
            "request_asked": request.requested_amount,
            "request_approved": request.answer.approved_amount,
            "market_used": level.default if level else None,
        }
        cautions = list(level.cautions) if level and request.answer.approved_amount is None else request.answer.cautions
    fired = stating("shortfall", pack).decide("shortfall", facts)
    used = given(fired, "used", Decimal) if "used" in fired.gives else None
    return Shortfall(given(fired, "asked", Decimal), used, _unit_of(request), fired, list(dict.fromkeys(cautions)))


def quantity_faults(request: ChangeRequest, quantity: Decimal, pack: Pack) -> list[FiredRule]:
    """Return the rules that the claimed quantity breaks, such as more hours than the day has."""
    day = request.trading_day
    facts: Facts = {
        "quantity": quantity,
        "counted_in_hours": _unit_of(request) == "hour",
        "hours_in_day": (pacific.end_of(day) - pacific.start_of(day)) // timedelta(hours=1),
        "request_volume": (request.volume or None) if isinstance(request, ManualRequest) else None,
    }
    return stating("quantities", pack).findings("quantities", facts)


def _unit_of(request: ChangeRequest) -> str:
    return (request.unit or "MMBtu") if isinstance(request, ManualRequest) else _UNITS[request.bid_type]


def _bidding_window(request: AutomatedRequest) -> bidding.Window:
    return bidding.window(stored_pack(request.pack_id), request.market, request.trading_day)


def _level_used(request: AutomatedRequest) -> Level | None:
    """Return the level of the first hour that the request could reach, unless the resource was a rival's."""
    if coordinator_on(request.resource, request.trading_day) != request.coordinator:
        return None
    first_hour = _bidding_window(request).applies_from(request.submitted_at)
    try:
        priced = pricing.price(request.resource, request.trading_day, request.market, at=first_hour)
        return priced.levels.find(request.bid_type, request.segment, request.configuration)
    except InputError:
        return None


def _price_at_hard_cap(request: ManualRequest) -> Decimal | None:
    """The lowest fuel price, without transport, at which a level that it revised reaches its cap."""
    if not (request.capped_levels and request.revised_under_id):
        return None
    file, calendar = LevelsFile.model_validate(request.inputs), current_calendar()
    packs = replayer_of(request.revised_under_id).library
    day, prices = PricingDay.of(file, packs, calendar), []
    for level in request.capped_levels:
        bid_type, configuration = level["bid_type"], level["configuration"]
        if cap := hard_cap(day, day.stages[configuration], bid_type, Decimal(level["cost"])):
            prices.append(
                implied_fuel_price(file, packs, calendar, bid_type, level["segment"], configuration, cap.amount)
            )
    lowest = min((price for price in prices if price is not None), default=None)
    return None if lowest is None else lowest - file.prices.transport
