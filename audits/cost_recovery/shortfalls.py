"""What a change request asked for and did not get (30.12.1)."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from audits.automated_requests.models import Answer, AutomatedRequest
from audits.manual_requests.models import ManualRequest
from audits.thresholds import pricing
from audits.thresholds.choices import BidType
from compliance.registry.selectors import coordinator_on
from rules import pacific
from rules.errors import InputError

ChangeRequest = AutomatedRequest | ManualRequest

_UNITS: dict[str, str] = {BidType.START_UP: "start", BidType.MINIMUM_LOAD: "hour", BidType.ENERGY: "MWh"}


@dataclass(frozen=True)
class Shortfall:
    """Dollars for each `unit`. `used` is None where the service cannot tell what level or price was used."""

    asked: Decimal
    used: Decimal | None
    unit: str
    most: Decimal | None  # of those units, where the request sets a bound


def answer_to(request: ChangeRequest) -> Answer | ManualRequest:
    """The record that holds the request's status. An automated request may have been screened after its filing."""
    return request if isinstance(request, ManualRequest) else request.answer


def shortfall(request: ChangeRequest) -> Shortfall:
    if isinstance(request, ManualRequest):
        return Shortfall(request.fuel_price, request.caiso_price, request.unit or "MMBtu", request.volume)
    approved = request.answer.approved_amount
    used = _standing_level(request) if approved is None else approved
    hours = (pacific.end_of(request.trading_day) - pacific.start_of(request.trading_day)) // timedelta(hours=1)
    most = Decimal(hours) if request.bid_type == BidType.MINIMUM_LOAD else None
    return Shortfall(request.requested_amount, used, _UNITS[request.bid_type], most)


def _standing_level(request: AutomatedRequest) -> Decimal | None:
    """A refused request left the Reference Level as it was. One refused for want of standing learns nothing of it."""
    if coordinator_on(request.resource, request.trading_day) != request.coordinator:
        return None
    try:
        priced = pricing.price(request.resource, request.trading_day, request.market, at=request.submitted_at)
        return priced.levels.find(request.bid_type, request.segment, request.configuration).default
    except InputError:
        return None
