"""Puts the facts of a new manual request to the pack."""

from collections.abc import Sequence
from decimal import Decimal

from audits.manual_requests.models import ManualRequest
from audits.manual_requests.selectors import gas_request_beside
from audits.thresholds.choices import BidType
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.elections import has_hydro_bid, has_registered_cost
from compliance.evidence.models import DocumentKind
from compliance.evidence.services.intake import Upload
from compliance.master_file.selectors import cost_data_on
from compliance.registry.selectors import coordinator_on
from rules.costs.working import FINEST, exact, rounded
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.files.source import PlacedError

Basis = ManualRequest.Basis


def screen(request: ManualRequest, uploads: Sequence[Upload], pack: Pack) -> tuple[bool, list[FiredRule]]:
    """Return whether the request may join the queue, and why. What the rules saw is noted on the request."""
    own = coordinator_on(request.resource, request.trading_day) == request.coordinator
    # Alone and first, so that no other answer says anything of a rival's resource.
    if refusals := pack.findings("standing", {"coordinates_resource": own}):
        return False, refusals
    submission: Facts = {
        "submitted_at": request.submitted_at,
        "due_at": request.due_at,
        "includes_imbalance_penalties": request.includes_imbalance_penalties,
        "cost_documents": sum(upload.kind != DocumentKind.CALCULATION for upload in uploads),
    }
    if refusals := _bid_refusals(request, pack) + pack.findings("submission", submission):
        return False, refusals
    priced = pricing.price(
        request.resource, request.trading_day, request.market, at=request.submitted_at, automated=False
    )
    used, request.unit = _price_used(request, priced)
    request.caiso_price = used = rounded(used, FINEST)
    fired = size_of(request, used, pack)
    return given(fired, "enough", bool), [fired]


def size_of(request: ManualRequest, used: Decimal, pack: Pack) -> FiredRule:
    """Decide whether the request is far enough above the price that CAISO used."""
    needed = abs(exact(used)) * exact(pack.parameter("least_increase_percent", Decimal)) / 100
    size: Facts = {
        "requested_price": request.fuel_price,
        "caiso_price": used,
        "increase": request.fuel_price - used,
        "percentage_increase_needed": rounded(needed, FINEST),
        "priced_per_mmbtu": request.unit == "MMBtu",
    }
    return pack.decide("size", size)


def _bid_refusals(request: ManualRequest, pack: Pack) -> list[FiredRule]:
    stored = cost_data_on(request.resource, request.trading_day)
    if stored is None:  # pricing names the gap
        return []
    data = stored.resource_data
    request.region = stored.fuel_region
    request.basis = (
        Basis.GAS if data.is_gas else Basis.HYDRO if has_hydro_bid(data, request.trading_day) else Basis.OTHER
    )
    facts: Facts = {
        "market": request.market,
        "gas_fired": data.is_gas,
        "hydro_bid": request.basis == Basis.HYDRO,
        "non_resource_specific": data.non_resource_specific,
        "gas_request": gas_request_beside(request.coordinator, request.region, request.market, request.trading_day),
    }
    by_rule = {
        fired.rule: fired
        for bid in request.bid_types
        for fired in pack.findings(
            "bids", {**facts, "bid_type": bid, "registered_cost": has_registered_cost(data, request.trading_day, bid)}
        )
    }
    return list(by_rule.values())


def _price_used(request: ManualRequest, priced: pricing.Priced) -> tuple[Decimal, str]:
    """The fuel cost behind the levels as they stand, and its unit."""
    for bid in request.bid_types:
        if not any(level.bid_type == bid for level in priced.levels.levels):
            lacks = f"{request.resource} has no {BidType(bid).label.lower()} level to change."
            raise PlacedError(("bid_types",), " ".join([lacks, *priced.levels.gaps]))
    used, unit = priced.commodity_price, "MMBtu"
    if request.basis == Basis.OTHER:
        energy = [level for level in priced.levels.levels if level.bid_type == BidType.ENERGY]
        used, unit = energy[0].fuel_price, energy[0].fuel_unit
    if used is None:
        raise pricing.Unpriced(f"The cost data of {request.resource} has no fuel cost to compare the request with.")
    conditions = priced.file.conditions
    if conditions.accepted_manual_price is not None and set(request.bid_types) <= set(conditions.accepted_manual_bids):
        used = conditions.accepted_manual_price
    return used, unit
