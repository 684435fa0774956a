"""The stored prices that a resource's formulas need for a day. One that is needed and missing is named."""

from calendar import MONDAY
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from audits.thresholds.choices import Market
from audits.thresholds.models import HubPrice, MondayLiquidity, TurbineHeatRate
from audits.thresholds.selectors.lookups import Moment
from compliance.master_file.selectors import dispatches_between
from compliance.prices import selectors as prices
from compliance.registry.models import Resource
from compliance.rulebook.selectors import library, pack_in_force
from rules import words
from rules.costs.day import PricingDay
from rules.costs.energy import reaches
from rules.costs.index import MondayIndex, applicable_index
from rules.costs.inputs import Dispatch, HubPrices, LevelsFile, ResourceData
from rules.costs.proxy import auxiliary_power_exclusions
from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.errors import InputError

_HOUR = 3600


class Unpriced(InputError):
    """Something that the levels depend on is not stored. It is never taken for zero."""


@dataclass(frozen=True)
class GasPrice:
    day: date
    commodity: Decimal
    transport: Decimal
    fired: FiredRule


def gas_price(region: str, day: date, market: str, moment: Moment) -> GasPrice:
    """Return the market's gas index. A delivered price is split by the region's transport rate."""
    row = prices.fuel_price_on(region, day, moment.known_at, market)
    transport = prices.transport_rate_on(region, day, moment.known_at)
    if row is None or transport is None:
        # Where the other market has a price, "no gas price" would read as false.
        elsewhere = row is None and any(prices.fuel_price_on(region, day, moment.known_at, m) for m in Market.values)
        gas = f"{Market(market).label} gas price" if elsewhere else "gas price"
        missing = [name for name, found in ((gas, row), ("transport rate", transport)) if found is None]
        raise Unpriced(f"Fuel region {region} has no {words.either(missing)} on or before {words.day(day)}.")
    commodity = row.price
    if row.delivered:  # an earlier day's price holds that day's transport
        commodity -= (prices.transport_rate_on(region, row.day, moment.known_at) or transport).rate
    monday = None
    if (
        day.weekday() == MONDAY
        and (index := prices.monday_only_index(region, day, moment.known_at, market)) is not None
    ):
        shown = moment.rows(MondayLiquidity, region=region, trading_day=day).first()
        liquidity = (shown.average_volume, shown.transactions) if shown else (None, None)
        monday = MondayIndex(index, *liquidity)
    choice = applicable_index(day, market, {row.day: commodity}, library(), monday)
    if choice.day is None or choice.price is None:
        raise Unpriced(f"Fuel region {region}: {choice.step.because}")
    return GasPrice(choice.day, choice.price, transport.rate, choice.step)


def other_prices(
    data: ResourceData, region: str, day: date, market: str, moment: Moment
) -> tuple[dict[str, Any], list[str]]:
    """Return the fields of `Prices` other than gas, and a sentence for each that is needed and missing."""
    found: dict[str, Any] = {}
    missing = []
    if charges := prices.charges_on(day, moment.known_at):
        found |= {"gmc": charges.gmc, "bid_segment_fee": charges.bid_segment_fee}
    else:
        missing.append(("Grid Management Charge", day))
    allowance_day = _allowance_day(day, market)
    if allowance := prices.ghg_price_on(allowance_day, moment.known_at):
        found["ghg_allowance"] = allowance.price
    elif data.ghg_emission_rate:
        missing.append(("greenhouse gas allowance price", allowance_day))
    if power := prices.electricity_price_on(region, day, moment.known_at):
        found["electricity"] = power.price
    elif _pays_for_auxiliary_power(data, day):
        missing.append((f"price of start-up electricity in fuel region {region or '(none given)'}", day))
    if "registered" in {data.cost_methodology, data.min_load_methodology}:  # the formulas name an untested cap
        if gas := prices.projected_gas_on(region, day, moment.known_at):
            found["projected_gas"] = gas.price
        if projected := prices.projected_ghg_on(day, moment.known_at):
            found["projected_ghg_allowance"] = projected.price
    if data.hydro:  # without these the formulas use the pack's heat rate, and name the missing hub beside the bid
        if turbine := moment.dated(TurbineHeatRate, day):
            found["turbine_btu_per_kwh"] = turbine.btu_per_kwh
        names = dict.fromkeys([data.hydro.default_hub, *data.hydro.transmission_rights])
        hubs = {name: moment.dated(HubPrice, day, hub__iexact=name) for name in names}
        found["hubs"] = {name: HubPrices.model_validate(hub, from_attributes=True) for name, hub in hubs.items() if hub}
    if data.storage and data.pricing_node:
        found["hourly_lmps"] = _hourly_lmps(data.pricing_node, day, moment)
    return found, [f"No {name} is stored for {words.day(needed)} or before." for name, needed in missing]


def with_dispatches(resource: Resource, day: PricingDay, moment: Moment) -> LevelsFile:
    """Return the day's file, with dispatches only if a bid can rest on them: they are many and confidential."""
    file = day.file
    if not (resource.dispatches.exists() and reaches(day, "lmp")):
        return file
    first = file.trading_day - timedelta(days=day.energy.parameter("lmp_days", int))
    period = pacific.start_of(first), pacific.start_of(file.trading_day)
    dispatches = tuple(
        Dispatch(
            day=pacific.day_of(row.start),
            lmp=row.lmp,
            mwh=row.mwh,
            segment=row.segment,
            configuration=row.configuration,
            on_peak=row.on_peak,
        )
        for row in dispatches_between(resource, file.market, *period, moment.known_at)
    )
    return file.model_copy(update={"prices": file.prices.model_copy(update={"dispatches": dispatches})})


def _pays_for_auxiliary_power(data: ResourceData, day: date) -> bool:
    if not any(start.auxiliary_mwh for stage in (data, *data.configurations) for start in stage.start_up):
        return False
    return not auxiliary_power_exclusions(pack_in_force("commitment_costs", day), data)


def _allowance_day(day: date, market: str) -> date:
    """An allowance price is stored under the day on which the Real-Time Market uses it (39.7.1.1.1.4)."""
    if market == Market.RTM:
        return day
    return day - timedelta(days=pack_in_force("default_energy_bids", day).parameter("day_ahead_ghg_lag_days", int))


def _hourly_lmps(node: str, day: date, moment: Moment) -> list[Decimal]:
    """None unless every hour has one. The formulas then report the gap, and go on to the next option."""
    start, end = pacific.start_of(day), pacific.end_of(day)
    lmps = prices.lmps_between(node, start, end, moment.known_at)
    return [lmp.price for lmp in lmps] if len(lmps) * _HOUR == (end - start).total_seconds() else []
