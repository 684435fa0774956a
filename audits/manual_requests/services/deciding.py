"""Accepting or denying a manual request (30.11.4.3 and 30.11.5)."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from audits.cases.services import journal
from audits.manual_requests.comparison import Comparison, compare
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.selectors import gas_request_beside
from audits.manual_requests.services.announcements import announce
from audits.thresholds.display import level_json
from audits.thresholds.models import VerifiedCost
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.changes import LevelChange, level_changes
from audits.thresholds.selectors.cut_off import market_day
from audits.thresholds.selectors.lookups import Moment, update_in_effect
from audits.thresholds.services.conditions import stamp
from audits.thresholds.services.rule_sets import keep_rules
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.ledger.services import seal, seal_revision
from compliance.rulebook.selectors import stored_pack
from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.engine.values import Facts
from rules.files.source import PlacedError

_OUTCOMES = ManualRequest.Status.ACCEPTED.value, ManualRequest.Status.DENIED.value


@dataclass(frozen=True)
class Preview:
    """What each decision would do. If the request cannot be accepted now, `obstacle` says why."""

    evidence: Comparison
    denial: FiredRule
    acceptance: FiredRule | None
    levels: list[LevelChange]
    obstacle: str = ""

    @property
    def lowers_a_level(self) -> bool:
        return any(change.falls for change in self.levels)


@transaction.atomic
def decide(
    request: ManualRequest,
    *,
    outcome: str,
    reasons: str,
    by: User,
    volume: Decimal | None = None,
    now: datetime | None = None,
) -> ManualRequest:
    """Record a request as accepted or denied, and revise its levels if accepted.

    `volume` is the MMBtu verified, where it is not what the coordinator gave.
    """
    require_role(by, *AUDIT_STAFF, to="decide a manual request")
    if not reasons.strip():
        raise PlacedError(("reasons",), "Give the reasons.")
    now = journal.lock(request.coordinator_id, now)
    request.refresh_from_db()
    pack, facts = stored_pack(request.pack_id), _facts(request, outcome, now)
    pack.enforce("deciding", facts)
    request.status, request.reasons, request.decided_at, request.decided_by = outcome, reasons.strip(), now, by
    request.trace.append(pack.decide("effect", facts).as_json())
    if outcome == ManualRequest.Status.ACCEPTED:
        _revise(request, volume or request.volume, by, now)
    request.save(update_fields=ManualRequest.mutable)
    seal_revision(request)
    announce(request, now)
    return request


def preview(request: ManualRequest, *, by: User, now: datetime | None = None) -> Preview:
    """Work out what each decision would do now, and record nothing. A request that is not pending is refused."""
    require_role(by, *AUDIT_STAFF, to="decide a manual request")
    now, pack = now or timezone.now(), stored_pack(request.pack_id)
    accepting, denying = (_facts(request, outcome, now) for outcome in _OUTCOMES)
    pack.enforce("deciding", denying)
    evidence, denial = compare(request), pack.decide("effect", denying)
    if refusals := pack.findings("deciding", accepting):
        return Preview(evidence, denial, None, [], " ".join(fired.because for fired in refusals))
    about = request.resource, request.trading_day, request.market
    try:
        before = pricing.price(*about, at=now)
        after = pricing.price(*about, at=now, supposing=_verified(request, request.volume, by, now))
    except pricing.Unpriced as gap:
        return Preview(evidence, denial, None, [], str(gap))
    changes = level_changes(before.levels, after.levels, always=request.bid_types)
    return Preview(evidence, denial, pack.decide("effect", accepting), changes)


def _facts(request: ManualRequest, outcome: str, now: datetime) -> Facts:
    day = request.trading_day
    return {
        "status": request.status,
        "outcome": outcome,
        "market_day_over": pacific.day_of(now) > market_day(day, request.market),
        "hydro_bid": request.basis == ManualRequest.Basis.HYDRO,
        "gas_request": gas_request_beside(request.coordinator, request.region, request.market, day),
        "region_updated": update_in_effect(request.region, day, Moment(now)) is not None,
    }


def _verified(request: ManualRequest, volume: Decimal | None, by: User, now: datetime) -> list[VerifiedCost]:
    """What acceptance would store. Nothing for a hydro bid, which has already moved with its region's update."""
    if request.basis == ManualRequest.Basis.HYDRO:
        return []
    cost = VerifiedCost(
        **stamp(reason=f"{request} was accepted.", by=by, now=now),
        resource=request.resource,
        trading_day=request.trading_day,
        market=request.market,
        bid_types=request.bid_types,
        price=request.fuel_price,
        gas_region=request.region if request.basis == ManualRequest.Basis.GAS else "",
        volume=volume,
    )
    return [cost]


def _revise(request: ManualRequest, volume: Decimal | None, by: User, now: datetime) -> None:
    for cost in _verified(request, volume, by, now):
        cost.save()
        seal(cost)
    priced = pricing.price(request.resource, request.trading_day, request.market, at=now, automated=False)
    revised = {*request.bid_types}
    if priced.file.conditions.accepted_manual_price is not None:
        revised.update(priced.file.conditions.accepted_manual_bids)
    request.inputs = priced.inputs(dispatches=False)  # no revised level rests on them
    request.revised_under_id = keep_rules(priced.library, priced.calendar, request.trading_day)
    request.revised_levels = [level_json(level) for level in priced.levels.levels if level.bid_type in revised]
