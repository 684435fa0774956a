"""The stored prices that a resource's formulas need for a day. One that is needed and missing is named."""

from calendar import MONDAY
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from audits.thresholds.choices import Market
from audits.thresholds.models import HubPrice, MondayLiquidity, TurbineHeatRate
from audits.thresholds.selectors.lookups import Moment
from compliance.master_file.selectors import dispatches_between, has_dispatches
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


@dataclass(frozen=True)
class Lack:
    """One thing that pricing needs and is not stored. `kind` names the import that supplies it."""

    kind: str
    what: str  # with no day and no resource, so that all who lack it have the same words
    region: str = ""


class Unpriced(InputError):
    """Something that the levels depend on is not stored. It is never taken for zero."""

    def __init__(self, problem: str, *lacks: Lack) -> None:
        super().__init__(problem)
        self.lacks = lacks

    @classmethod
    def of_all(cls, each: Sequence["Unpriced"]) -> "Unpriced":
        return cls(" ".join(map(str, each)), *(lack for one in each for lack in one.lacks))


@dataclass(frozen=True)
class GasPrice:
    day: date
    commodity: Decimal
    transport: Decimal
    fired: FiredRule


def gas_price(region: str, day: date, market: str, moment: Moment) -> GasPrice:
    """Return the market's gas index. A delivered price is split by the region's transport rate."""
    row, transport = moment.once(prices.gas_on, region, day, moment.known_at, market)
    if row is None or transport is None:
        # Where the other market has a price, "no gas price" would read as false.
        others = (moment.once(prices.fuel_price_on, region, day, moment.known_at, each) for each in Market.values)
        elsewhere = row is None and any(others)
        gas = f"{Market(market).label} gas price" if elsewhere else "gas price"
        needed = (("fuel-prices", gas, row), ("transport-rates", "transport rate", transport))
        missing = {kind: name for kind, name, found in needed if found is None}
        raise Unpriced(
            f"Fuel region {region} has no {words.either(missing.values())} on or before {words.day(day)}.",
            *(Lack(kind, f"No {name}", region) for kind, name in missing.items()),
        )
    commodity = row.price
    if row.delivered:  # an earlier day's price holds that day's transport
        then = transport if transport.day <= row.day else prices.transport_rate_on(region, row.day, moment.known_at)
        commodity -= (then or transport).rate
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
        raise Unpriced(f"Fuel region {region}: {choice.step.because}", Lack("fuel-prices", "No gas price", region))
    return GasPrice(choice.day, choice.price, transport.rate, choice.step)


def other_prices(
    data: ResourceData, region: str, day: date, market: str, moment: Moment
) -> tuple[dict[str, Any], list[Unpriced]]:
    """Return the fields of `Prices` other than gas, and an error for each that is needed and missing."""
    found: dict[str, Any] = {}
    missing = []
    ghg_day = moment.once(allowance_day, day, market)
    charges, allowance, power = moment.once(prices.others_on, region, day, ghg_day, moment.known_at)
    if charges:
        found |= {"gmc": charges.gmc, "bid_segment_fee": charges.bid_segment_fee}
    else:
        missing.append(_not_stored("market-charges", "Grid Management Charge", day))
    if allowance:
        found["ghg_allowance"] = allowance.price
    elif data.ghg_emission_rate:
        missing.append(_not_stored("ghg-prices", "greenhouse gas allowance price", ghg_day))
    if power:
        found["electricity"] = power.price
    elif _pays_for_auxiliary_power(data, day):
        missing.append(
            _not_stored("electricity-prices", "price of start-up electricity", day, region or "(none given)")
        )
    if "registered" in {data.cost_methodology, data.min_load_methodology}:  # the formulas name an untested cap
        if gas := moment.once(prices.projected_gas_on, region, day, moment.known_at):
            found["projected_gas"] = gas.price
        if projected := moment.once(prices.projected_ghg_on, day, moment.known_at):
            found["projected_ghg_allowance"] = projected.price
    if data.hydro:  # without these the formulas use the pack's heat rate, and name the missing hub beside the bid
        if turbine := moment.once(moment.dated, TurbineHeatRate, day):
            found["turbine_btu_per_kwh"] = turbine.btu_per_kwh
        names = dict.fromkeys([data.hydro.default_hub, *data.hydro.transmission_rights])
        hubs = {name: moment.once(_hub_price, name, day, moment) for name in names}
        found["hubs"] = {name: HubPrices.model_validate(hub, from_attributes=True) for name, hub in hubs.items() if hub}
    if data.storage and data.pricing_node:
        found["hourly_lmps"] = moment.once(_hourly_lmps, data.pricing_node, day, moment)
    return found, missing


def _not_stored(kind: str, name: str, day: date, region: str = "") -> Unpriced:
    where = f" in fuel region {region}" if region else ""
    return Unpriced(f"No {name}{where} is stored for {words.day(day)} or before.", Lack(kind, f"No {name}", region))


def _hub_price(hub: str, day: date, moment: Moment) -> HubPrice | None:
    return moment.dated(HubPrice, day, hub__iexact=hub)


def with_dispatches(resource: Resource, day: PricingDay, moment: Moment) -> LevelsFile:
    """Return the day's file, with dispatches only if a bid can rest on them: they are many and confidential."""
    file = day.file
    if not (has_dispatches(resource) and reaches(day, "lmp")):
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


def allowance_day(day: date, market: str) -> date:
    """Return the day under which the market's allowance price is stored: that of its real-time use (39.7.1.1.1.4)."""
    if market == Market.RTM:
        return day
    return day - timedelta(days=pack_in_force("default_energy_bids", day).parameter("day_ahead_ghg_lag_days", int))


def _hourly_lmps(node: str, day: date, moment: Moment) -> list[Decimal]:
    """None unless every hour has one. The formulas then report the gap, and go on to the next option."""
    start, end = pacific.start_of(day), pacific.end_of(day)
    lmps = prices.lmps_between(node, start, end, moment.known_at)
    return [lmp.price for lmp in lmps] if len(lmps) * _HOUR == (end - start).total_seconds() else []
