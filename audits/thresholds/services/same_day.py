"""The same-day update of a fuel region's gas price, for the Real-Time Market (30.11.1.3)."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import transaction

from audits.thresholds.choices import BidType, Market
from audits.thresholds.models import SameDayUpdate, VerifiedCost
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.cut_off import PACK, cut_off
from audits.thresholds.selectors.elections import has_hydro_bid
from audits.thresholds.selectors.lookups import Moment, update_in_effect
from audits.thresholds.selectors.stored_prices import gas_price
from audits.thresholds.services.conditions import known_region, stamp
from audits.thresholds.services.rule_sets import keep_rules
from compliance import locks
from compliance.ledger.services import seal
from compliance.master_file.selectors import cost_data_on, resources_in_region
from compliance.registry.models import Resource
from compliance.rulebook.selectors import current_calendar, library, pack_in_force
from rules import words
from rules.costs.index import Purchase, same_day_update
from rules.costs.working import FINEST, exact, rounded
from rules.dates import pacific
from rules.files.source import PlacedError
from rules.library import Library


@transaction.atomic
def update_region(
    region: str, trading_day: date, *, exchange_price: Decimal | None = None, **common: Any
) -> SameDayUpdate:
    """Update the region's gas price, or refuse if the new one does not pass the trigger.

    It is the higher of the exchange's average and that of verified manual requests.
    """
    packs = library()
    region, stamped = _take_turn(region, trading_day, packs, common)
    moment = Moment(stamped["effective_at"])
    earlier = update_in_effect(region, trading_day, moment)
    if earlier and earlier.price is not None:
        previous = earlier.price
    else:
        previous = gas_price(region, trading_day, Market.RTM, moment).commodity
    verified = moment.rows(VerifiedCost, gas_region=region, trading_day=trading_day, market=Market.RTM)
    latest = {cost.resource_id: cost for cost in verified.reverse()}.values()
    purchases = [Purchase(cost.price, cost.volume) for cost in latest if cost.volume]
    result = same_day_update(trading_day, Market.RTM, previous, packs, exchange_price, purchases)
    if result.price is None:
        raise result.step.refusal()

    hydro = _hydro_resources(region, trading_day)
    before = [_hydro_bid(resource, trading_day, moment.at) for resource in hydro]
    update = SameDayUpdate.objects.create(
        **stamped,
        region=region,
        trading_day=trading_day,
        price=result.price,
        previous_price=previous,
        exchange_price=exchange_price,
        manual_price=_average(purchases),
        unweighted_requests=len(latest) - len(purchases),
        trace=[result.step.as_json()],
    )
    for resource, (was, _) in zip(hydro, before, strict=True):
        bid, gap = _hydro_bid(resource, trading_day, moment.at)
        update.hydro_bids.append({"resource": resource.resource_id, "before": was, "after": bid, "gap": gap})
    update.save(update_fields=["hydro_bids"])
    return seal(update)


@transaction.atomic
def withdraw_update(region: str, trading_day: date, **common: Any) -> SameDayUpdate:
    """Withdraw a mistaken update, so that the region goes back to its index from then on."""
    region, stamped = _take_turn(region, trading_day, library(), common)
    update = update_in_effect(region, trading_day, Moment(stamped["effective_at"]))
    if update is None or update.price is None:
        raise PlacedError(("region",), f"{region} has no update in effect for {words.day(trading_day)}.")
    return seal(
        SameDayUpdate.objects.create(**stamped, region=region, trading_day=trading_day, previous_price=update.price)
    )


def _take_turn(region: str, day: date, library: Library, common: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """Each update is tested against the one before, so they are made one at a time and in order."""
    locks.take_turn(SameDayUpdate._meta.db_table)
    stamped, region = stamp(**common), known_region(region)
    facts = {
        "review_opens": max(cut_off(day, Market.RTM), pacific.start_of(day)),
        "trading_day_ends": pacific.end_of(day),
        "recorded_at": stamped["recorded_at"],
        "effective_at": stamped["effective_at"],
    }
    pack = pack_in_force(PACK, day)
    pack.enforce("regional_review", facts)
    last = SameDayUpdate.objects.filter(region=region, trading_day=day).first()
    if last and last.effective_at > stamped["effective_at"]:
        when = words.instant(last.effective_at)
        raise PlacedError(
            ("effective_at",), f"The region's last entry takes effect at {when}. Give that time or later."
        )
    return region, {**stamped, "rule_set_id": keep_rules(library, current_calendar(), day, pack)}


def _average(purchases: list[Purchase]) -> Decimal | None:
    if not purchases:
        return None
    paid = sum(exact(purchase.price) * exact(purchase.volume) for purchase in purchases)
    return rounded(paid / exact(sum(purchase.volume for purchase in purchases)), FINEST)


def _hydro_resources(region: str, day: date) -> list[Resource]:
    stored = {resource: cost_data_on(resource, day) for resource in resources_in_region(region, day)}
    return [resource for resource, row in stored.items() if row and has_hydro_bid(row.resource_data, day)]


def _hydro_bid(resource: Resource, day: date, at: datetime) -> tuple[str | None, str | None]:
    """Its highest segment's bid, and what was missing: one resource's gap must not hold up the region."""
    try:
        levels = pricing.price(resource, day, Market.RTM, at=at).levels
    except pricing.Unpriced as gap:
        return None, str(gap)
    bids = [level for level in levels.levels if level.bid_type == BidType.ENERGY]
    if not bids:
        return None, " ".join(levels.gaps)
    highest = max(bids, key=lambda level: level.default)
    return f"{highest.default:f}", " ".join(highest.gaps) or None
