"""A resource's levels and thresholds, from the cost data, prices and conditions that held."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from audits.thresholds.choices import BidType, Market
from audits.thresholds.models import VerifiedCost
from audits.thresholds.selectors import lookups
from audits.thresholds.selectors.elections import chosen_readings, has_hydro_bid
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.revisions import Revision, revisions
from audits.thresholds.selectors.stored_prices import GasPrice, Lack, Unpriced, gas_price, other_prices, with_dispatches
from compliance.master_file.models import CostData
from compliance.master_file.selectors import cost_data_on
from compliance.registry.models import Resource
from compliance.rulebook.selectors import current_calendar, library
from rules import words
from rules.costs.caps import approved_above_soft_cap
from rules.costs.day import PricingDay
from rules.costs.inputs import Conditions, LevelsFile, Prices
from rules.costs.levels import Levels, levels_for, reference_levels
from rules.costs.results import Gap
from rules.dates.calendar import Calendar
from rules.engine.trace import FiredRule
from rules.library import Library

__all__ = ["Priced", "Stored", "Unpriced", "gather", "price", "price_stored", "under_conditions", "unusable"]


@dataclass(frozen=True)
class Priced:
    """`file`, `library` and `calendar` give `levels` again. Prices are the index, before any update or request.

    A resource that is not priced on gas has no `index_day` and no transport. Its price is the Master File's $/MMBtu,
    or None if it registers costs in other units; each level then has its own `fuel_price`.
    """

    file: LevelsFile
    library: Library
    calendar: Calendar
    levels: Levels
    region: str
    index_day: date | None
    commodity_price: Decimal | None
    transport: Decimal
    trace: list[FiredRule]
    revisions: Sequence[Revision] = ()
    coming_revisions: Sequence[Revision] = ()

    @property
    def delivered_price(self) -> Decimal | None:
        return None if self.commodity_price is None else self.commodity_price + self.transport

    def inputs(self, *, dispatches: bool) -> dict[str, Any]:
        """Return `file` as JSON.

        Dispatches may date from another coordinator's time, so they are for audit staff alone.
        """
        hidden = None if dispatches else {"prices": {"dispatches"}}
        return self.file.model_dump(mode="json", exclude_defaults=True, exclude=hidden)


def price(
    resource: Resource,
    trading_day: date,
    market: str,
    *,
    at: datetime,
    known_at: datetime | None = None,
    off_peak: bool = False,
    automated: bool = True,
    supposing: Sequence[VerifiedCost] = (),
    without: Collection[int] = (),
) -> Priced:
    """Work out a resource's levels and thresholds, under the conditions in effect at `at`.

    With `known_at`, whatever was recorded later is left out. Without `automated`, so are approved automated requests,
    on which no cost or threshold depends. `supposing` holds costs that are not stored, to take as the last verified.
    The automated requests in `without` are taken as never made.
    """
    moment, packs, calendar = Moment(at, known_at), library(), current_calendar()
    calendar.is_business_day(trading_day)  # names a year that is out of range
    stored = gather(resource, cost_data_on(resource, trading_day, known_at), trading_day, market, moment)
    stored = replace(stored, file=stored.file.model_copy(update={"off_peak": off_peak}))
    stored = under_conditions(
        resource, stored, moment, packs, calendar, automated=automated, supposing=supposing, without=without
    )
    return price_stored(resource, stored, packs, calendar)


@dataclass(frozen=True)
class Stored:
    """A resource's cost data and prices for one day and market.

    `file` has no conditions or dispatches, and there are no revisions, until `under_conditions` has added them.
    """

    file: LevelsFile
    region: str
    gas: GasPrice | None
    revisions: Sequence[Revision] = ()
    coming_revisions: Sequence[Revision] = ()


def under_conditions(
    resource: Resource,
    stored: Stored,
    moment: Moment,
    packs: Library,
    calendar: Calendar,
    *,
    automated: bool,
    supposing: Sequence[VerifiedCost] = (),
    without: Collection[int] = (),
) -> Stored:
    """Add all else that the levels depend on at that moment. The options are those of `price`."""
    day, market = stored.file.trading_day, stored.file.market
    verified = [*supposing, *lookups.verified_costs(resource, day, market, moment)]
    revised, coming = revisions(resource, day, market, moment, verified, without) if automated else ([], [])
    conditions = _conditions(resource, stored.region if stored.gas else "", day, market, moment, verified)
    file = stored.file.model_copy(update={"conditions": conditions})
    file = with_dispatches(resource, PricingDay.of(file, packs, calendar), moment)
    if revised:
        file = _with_conditions(file, approved_levels=tuple(each.approved for each in revised))
        above = approved_above_soft_cap(PricingDay.of(file, packs, calendar))
        file = _with_conditions(file, approved_above_soft_cap=above)
    return Stored(file, stored.region, stored.gas, revised, coming)


def price_stored(
    resource: Resource, stored: Stored, packs: Library, calendar: Calendar, only: tuple[str, int, str] | None = None
) -> Priced:
    """Work out the levels. With `only`, a bid type, segment and configuration, the others may be left out."""
    file, gas = stored.file, stored.gas
    try:
        levels = levels_for(file, packs, calendar, *only) if only else reference_levels(file, packs, calendar)
    except Gap as gap:
        raise unusable(resource, file.trading_day, gap) from gap
    priced = partial(
        Priced,
        file,
        packs,
        calendar,
        levels,
        stored.region,
        revisions=stored.revisions,
        coming_revisions=stored.coming_revisions,
    )
    if gas is None:
        return priced(None, file.resource.fuel_price, Decimal(0), [])
    return priced(gas.day, gas.commodity, gas.transport, [gas.fired])


def gather(resource: Resource, costs: CostData | None, day: date, market: str, moment: Moment) -> Stored:
    """Find the prices that the cost data needs, or raise Unpriced with all that is missing."""
    if costs is None:
        raise Unpriced(f"{resource} has no cost data for {words.day(day)}.", Lack("cost-data", "No cost data"))
    data = costs.resource_data
    region = costs.fuel_region
    found, missing = other_prices(data, region, day, market, moment)
    gas = None
    if data.is_gas or has_hydro_bid(data, day):
        try:
            if not region:
                lack = Lack("cost-data", "Cost data that names no fuel region")
                raise Unpriced(f"The cost data of {resource} names no fuel region.", lack)
            gas = moment.once(gas_price, region, day, market, moment)
            found |= {"gas_commodity": gas.commodity, "gas_transport": gas.transport, "gas_index_day": gas.day}
        except Unpriced as gap:
            missing.insert(0, gap)
    if missing:
        raise Unpriced.of_all(missing)
    readings = moment.once(chosen_readings, day)
    file = LevelsFile(
        trading_day=day, market=Market(market).value, prices=Prices(**found), resource=data, parameters=readings
    )
    return Stored(file, region, gas)


def unusable(resource: Resource, day: date, gap: Gap) -> Unpriced:
    """Return the error for a resource whose data gives no level at all."""
    lack = Lack("cost-data", "Cost data that gives no level")
    return Unpriced(f"{resource} cannot be priced for {words.day(day)}: {gap}", lack)


def _with_conditions(file: LevelsFile, **changes: object) -> LevelsFile:
    return file.model_copy(update={"conditions": file.conditions.model_copy(update=changes)})


def _conditions(
    resource: Resource, gas_region: str, day: date, market: str, moment: Moment, verified: Sequence[VerifiedCost]
) -> Conditions:
    held: dict[str, Any] = {}
    marked, update, adjustment = lookups.conditions_on(resource, gas_region, day, moment)
    update = update if gas_region and market == Market.RTM else None
    if gas_region:
        held["no_index"] = marked
    if update:
        held["same_day_price"] = update.price
    if adjustment:
        held["persistent_points"] = adjustment.points
    # A resource has one fuel cost at a time, so the last one verified prices every bid that has been revised.
    if verified:
        held["accepted_manual_price"] = verified[0].price
        held["accepted_manual_bids"] = [bid for bid in BidType.values if any(bid in v.bid_types for v in verified)]
        held["accepted_after_update"] = update is not None and verified[0].effective_at > update.effective_at
    return Conditions(**held)
