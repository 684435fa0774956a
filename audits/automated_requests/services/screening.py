"""Answers an automated request: refused, approved, or capped at its threshold (30.11.3.4). Stores nothing."""

from contextlib import suppress
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors.eligibility import PACK, eligibility
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.elections import has_hydro_bid, has_registered_cost
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.services.rule_sets import keep_rules
from compliance.master_file.selectors import cost_data_on
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.selectors import current_calendar, library, pack_in_force
from compliance.rulebook.services import digest_of
from rules.audit.early_filing import too_early
from rules.costs.caps import hard_cap
from rules.costs.day import PricingDay
from rules.costs.implied import implied_fuel_price
from rules.costs.working import rounded
from rules.dates import bidding, pacific
from rules.engine.fallback import declared
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.errors import InputError, PackError
from rules.files.source import PlacedError
from rules.library import Library

Status = AutomatedRequest.Status
_AUDIT_PACK = "reference_level_audit"
_PRICE_PLACES = 5


@dataclass(frozen=True)
class Terms:
    """What a request asks for."""

    market: str
    trading_day: date
    bid_type: str
    requested_amount: Decimal
    segment: int = 1
    fuel_price: Decimal | None = None
    configuration: str = ""
    includes_imbalance_penalty: bool = False

    @classmethod
    def of(cls, request: AutomatedRequest) -> "Terms":
        return cls(*(getattr(request, field.name) for field in fields(cls)))


class Screener:
    """Lives for one batch, whose requests mostly share a resource's prices and eligibility."""

    def __init__(self) -> None:
        self._stored: dict[tuple[int, date, str, datetime], tuple[pricing.Stored, Library]] = {}
        self._moment = lru_cache(maxsize=8)(Moment)
        self._cost_data = lru_cache(maxsize=64)(cost_data_on)
        self._eligibility = lru_cache(maxsize=64)(eligibility)
        self._keep_rules = lru_cache(maxsize=512)(keep_rules)
        self._pack = lru_cache(maxsize=512)(pack_in_force)
        self._calendar = current_calendar()

    def screen(
        self, coordinator: Coordinator, resource: Resource, terms: Terms, at: datetime, *, taken: bool = False
    ) -> AutomatedRequest:
        """Return an unsaved request with its answer.

        One that the market has already `taken` is not refused, and its trace says what stood against it.
        """
        pack = self._pack(PACK, pacific.day_of(at))
        request = AutomatedRequest(
            **vars(terms), coordinator=coordinator, resource=resource, submitted_at=at, pack_id=digest_of(pack)
        )
        window = bidding.window(pack, terms.market, terms.trading_day)
        eligible = self._eligibility(coordinator.code, resource.resource_id, at, terms.trading_day)
        if eligible.suspensions:
            request.barred_by_id, request.barred_until = eligible.suspensions[0].case, eligible.barred_until
        # One who may not file learns nothing of the resource's cost data.
        trace = eligible.refusals or self.objections(pack, request, window)
        if trace and not taken:
            request.status = Status.REFUSED
        else:
            trace = [*trace, *self._evaluate(pack, request)]
            request.applies_from = window.applies_from(at) if request.approved_amount is not None else None
        if not request.rule_set_id:  # it was not priced. Keeping a rule set keeps its packs too.
            request.rule_set_id = self._keep_rules(library(), self._calendar, terms.trading_day, pack)
        request.trace = [fired.as_json() for fired in trace]
        return request

    def answer_filing(
        self, coordinator: Coordinator, resource: Resource, terms: Terms, at: datetime
    ) -> AutomatedRequest:
        """Screen a new request, and warn if no document could support it in an audit."""
        request, day = self.screen(coordinator, resource, terms, at), pacific.day_of(at)
        if request.status != Status.REFUSED:
            with suppress(PackError):  # no audit pack covers the day, which must not stop a filing
                early = too_early(self._pack(_AUDIT_PACK, day), self._calendar, terms.market, terms.trading_day, day)
                request.warnings = [early.as_json()] if early else []
        return request

    def objections(self, pack: Pack, request: AutomatedRequest, window: bidding.Window) -> list[FiredRule]:
        """Return the rules under which the request is not admissible."""
        held = self._cost_data(request.resource, request.trading_day)
        data = held.resource_data if held else None
        facts: Facts = {
            "market": request.market,
            "trading_day": request.trading_day,
            "bid_type": request.bid_type,
            "submitted_at": request.submitted_at,
            "window_opens": window.opens,
            "window_closes": window.closes,
            "includes_imbalance_penalty": request.includes_imbalance_penalty,
            "hydro_option": has_hydro_bid(data, request.trading_day) if data else None,
            "registered_cost": has_registered_cost(data, request.trading_day, request.bid_type) if data else None,
            "non_resource_specific": data.non_resource_specific if data else None,
        }
        return pack.findings("admissibility", facts)

    def _evaluate(self, pack: Pack, request: AutomatedRequest) -> list[FiredRule]:
        day = None
        try:
            priced = self._price(request)
        except pricing.Unpriced as error:
            missing, reasons = str(error), []
        else:
            missing, reasons = _set_level(request, priced), priced.trace
            request.rule_set_id = self._keep_rules(priced.library, priced.calendar, request.trading_day, pack)
            day = PricingDay.of(priced.file, priced.library, priced.calendar)
        fired, *capping = evaluate(pack, request, request.threshold, day, missing)
        request.status = given(fired, "status", str)
        if "approved_amount" in fired.gives:
            request.approved_amount = given(fired, "approved_amount", Decimal)
        return [fired, *capping, *reasons]

    def _price(self, request: AutomatedRequest) -> pricing.Priced:
        """Only the level that the request names. What was read for it is kept for the resource's next request."""
        resource, day, market = request.resource, request.trading_day, request.market
        if (key := (resource.pk, day, market, request.submitted_at)) not in self._stored:
            moment, packs = self._moment(request.submitted_at), library()
            self._calendar.is_business_day(day)  # names a year that is out of range
            stored = pricing.gather(resource, self._cost_data(resource, day), day, market, moment)
            stored = pricing.under_conditions(resource, stored, moment, packs, self._calendar, automated=False)
            self._stored = {key: (stored, packs)}
        stored, packs = self._stored[key]
        which = request.bid_type, request.segment, request.configuration
        return pricing.price_stored(resource, stored, packs, self._calendar, which)


def evaluate(
    pack: Pack, request: AutomatedRequest, threshold: Decimal | None, day: PricingDay | None, missing: str = ""
) -> list[FiredRule]:
    """Return the rule that answers the request at this threshold, followed by that of any hard cap which it cites.

    `day` is None, and `missing` says why, if the resource could not be priced.
    """
    cap = None
    if day and threshold is not None:
        allowed = min(request.requested_amount, threshold)
        cap = hard_cap(day, day.stages[request.configuration], request.bid_type, allowed)
    facts: Facts = {
        "requested_amount": request.requested_amount,
        "threshold": threshold,
        "hard_cap": cap.amount if cap else None,
        "missing": missing,
    }
    fired = pack.decide("evaluation", declared(pack, facts))
    return [fired, cap.step] if cap and "hard_cap" in fired.facts else [fired]


def _set_level(request: AutomatedRequest, priced: pricing.Priced) -> str:
    """Returns why the level has no threshold, should it have none."""
    which = request.bid_type, request.segment, request.configuration
    try:
        level = priced.levels.find(*which)
    except InputError as error:
        raise PlacedError(("segment",), str(error)) from error
    request.threshold = level.threshold
    # The soft cap binds the default bid, and neither the threshold nor what is approved.
    beside = priced.library.in_force("default_energy_bids", request.trading_day).cautions(
        request.trading_day, "soft_cap"
    )
    request.cautions = [caution for caution in level.cautions if caution not in beside]
    request.inputs = priced.inputs(dispatches=True)  # never shown
    request.working = [line.as_json() for line in level.working]
    if level.cost is not None and level.fuel_unit == "MMBtu":
        implied = implied_fuel_price(priced.file, priced.library, priced.calendar, *which, request.requested_amount)
        request.fuel_region, request.index_price = priced.region, level.fuel_price
        request.implied_price = None if implied is None else rounded(implied, _PRICE_PLACES)
    return " ".join(level.gaps) or "This Reference Level has no Reasonableness Threshold."
