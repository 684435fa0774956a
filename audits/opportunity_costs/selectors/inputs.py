"""Gathers the calculator's inputs from a registration, the cost data and the stored prices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from audits.cases.models import Case
from audits.cases.selectors.histories import assessment_of
from audits.opportunity_costs.selectors.registrations import Registration
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.pricing import Stored, gather
from audits.thresholds.selectors.stored_prices import gas_price
from compliance.master_file.selectors import cost_data_on
from compliance.prices import selectors as prices
from compliance.prices.models import FuturesPrice, Market
from compliance.registry.selectors import coordinator_on
from compliance.rulebook.selectors import current_calendar, library
from rules import words
from rules.costs.commitment import methodology
from rules.costs.day import PricingDay
from rules.costs.working import Line, exact
from rules.dates import pacific, periods
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.errors import InputError
from rules.files.source import problems_of
from rules.opportunity.estimates import estimate
from rules.opportunity.forecast import days_of, forecast_prices, hours_between, month_name
from rules.opportunity.inputs import FutureMonth, OpportunityFile, PriceForecast
from rules.opportunity.periods import horizon, limits_from

_Product = FuturesPrice.Product
_OLDEST_DAYS = 7  # a daily price outlasts a long weekend, but does not stand in for missing weeks


@dataclass(frozen=True)
class Gathered:
    """`working` is that of the forecast and the monthly costs, and `trace` says whose LMPs were used."""

    file: OpportunityFile
    node: str
    working: list[Line]
    trace: list[FiredRule]


def gathered(registration: Registration, month: date, pack: Pack, now: datetime) -> Gathered:
    """Return what the calculator needs for a month. Whatever is missing, or bars the resource, is raised."""
    resource, moment = registration.resource, Moment(now)
    if not registration.limitations:
        raise InputError("No limit has been validated.")
    if not registration.settings:
        raise InputError("The calculator has not been set up for this resource.")
    stored = gather(resource, cost_data_on(resource, month), month, "RTM", moment)
    check_eligible(registration, PricingDay.of(stored.file, library(), current_calendar()), pack, now)
    try:
        return _gathered(registration, stored, pack, moment)
    except ValidationError as error:
        raise InputError(f"The calculator cannot use its inputs. {next(iter(problems_of(error)))}.") from error


def check_eligible(registration: Registration, day: PricingDay, pack: Pack, now: datetime) -> None:
    """Refuse a resource that may have no calculated Opportunity Costs on the day."""
    resource, limitations, first = registration.resource, registration.limitations, day.file.trading_day
    if coordinator_on(resource, first) != registration.case.coordinator:
        raise InputError(f"{resource} is not assigned to this registration's coordinator on {words.day(first)}.")
    facts = {
        "proxy_costs": all(
            methodology(day, bid).gives["method"] != "registered" for bid in ("start_up", "minimum_load")
        ),
        "has_daily_limit": any(each.period == "daily" for each in limitations),
    }
    pack.enforce("adder_bars", facts)
    if not any(each.negotiated for each in limitations) and (case := _negotiated(registration, now)):
        raise InputError(
            f"{case} has established negotiated Opportunity Costs, which take precedence. "
            "Validate the limit that it covers as negotiated."
        )


def _negotiated(registration: Registration, now: datetime) -> Case | None:
    """A negotiation that has established values for the resource, unless a negotiated limit has since been ended."""
    if registration.case.events.filter(type="limit_validated", data__method="negotiated").exists():
        return None
    cases = registration.case.coordinator.cases.filter(resource=registration.resource)
    for case in cases.filter(kind="negotiated_opportunity_cost"):
        facts = assessment_of(case, now).standing.facts
        answers = facts.get("reviewed_outcome"), facts.get("interim_answered_answer")
        if facts.get("agreed") or facts.get("ferc_decided") or {"approved", "accepted"} & {*answers}:
            return case
    return None


def _gathered(registration: Registration, stored: Stored, pack: Pack, moment: Moment) -> Gathered:
    month, data, settings = stored.file.trading_day, stored.file.resource, registration.settings
    today = pacific.day_of(moment.at)
    limits = limits_from(registration.limitations, registration.use, month)
    if not stored.region:
        raise InputError(f"The cost data of {registration.resource} names no fuel region, which the forecast needs.")
    node, fired = _node(data.pricing_node or "", settings.get("comparable_node", ""), pack, today)
    transport = gas_price(stored.region, today, "RTM", moment).transport
    futures = [
        _future(each, settings["hub"], stored.region, transport, today)
        for each in horizon(registration.limitations, month)
    ]
    past = [periods.add(each.month, -each.years_back, "years") for each in futures]
    allowance = prices.ghg_price_on(today)
    inputs = {
        "months": futures,
        "ghg_emission_rate": data.ghg_emission_rate,
        "ghg_allowance": allowance and allowance.price,
        "past_days": [each for first in past for each in _past_days(first, stored.region, moment)],
        "past_lmps": [each for first in past for each in _past_lmps(first, node)],
    }
    forecast = forecast_prices(PriceForecast.model_validate(inputs))
    estimates = [estimate(_at_future(stored, each)) for each in futures]
    later = [
        {**each.costs.model_dump(), "first_hour": hours_between(month, future.month) + 1}
        for each, future in zip(estimates[1:], futures[1:], strict=True)
    ]
    unit = {
        **estimates[0].costs.model_dump(),
        **{name: settings[name] for name in ("min_up_hours", "min_down_hours")},
        "pmin": estimates[0].pmin,
        "pmax": estimates[0].pmax,
        "later_costs": later,
        "configurations": _configurations([each.name for each in data.configurations], settings),
    }
    margin = settings.get("margin_percent", pack.parameter("margin_percent", Decimal))
    file = {"resource": unit, "lmps": forecast.prices, "margin_percent": margin, "limits": limits, "day": month}
    labels = {"start_cost": "Start-up cost", "min_load_cost": "Minimum load cost", "variable_cost": "Variable cost"}
    costs = [
        Line(
            f"{label} in {month_name(future.month)}",
            "Proxy cost at the month's gas future",
            exact(getattr(each.costs, name)),
            "30.4.6.2.2",
        )
        for each, future in zip(estimates, futures, strict=True)
        for name, label in labels.items()
    ]
    return Gathered(OpportunityFile.model_validate(file), node, [*forecast.working, *costs], [fired])


def _node(own: str, comparable: str, pack: Pack, today: date) -> tuple[str, FiredRule]:
    months = 0
    if first := prices.first_lmp_at(own, Market.FIFTEEN_MINUTE):
        since = pacific.day_of(first)
        months = max((today.year - since.year) * 12 + today.month - since.month + (today.day > since.day), 0)
    fired = pack.decide("pricing_node", {"months_begun": months, "has_comparable_node": bool(comparable)})
    if fired.gives["node"] == "none":
        raise InputError(fired.because if own else "The cost data names no pricing node, and no comparable one is set.")
    return (own if fired.gives["node"] == "own" else comparable).strip().upper(), fired


def _future(month: date, hub: str, region: str, transport: Decimal, today: date) -> FutureMonth:
    def price(product: FuturesPrice.Product, place: str, delivery: date) -> Decimal:
        if not (found := prices.futures_price_on(product, place.strip(), delivery, today)):
            raise InputError(f"The futures have no {product.value} price for {place} in {month_name(delivery)}.")
        return Decimal(found.price)

    years_back = 1 if periods.month_end(periods.add(month, -1, "years")) < today else 2
    return FutureMonth(
        month=month,
        power_future=price(_Product.POWER, hub, month),
        gas_future=price(_Product.GAS, region, month),
        gas_transport=transport,
        past_power=price(_Product.PAST_POWER, hub, periods.add(month, -years_back, "years")),
        years_back=years_back,
    )


def _past_days(month: date, region: str, moment: Moment) -> Iterator[dict[str, Any]]:
    """A day whose price is missing is left out, and the forecast names it."""
    for day in days_of(month):
        gas, allowance = gas_price(region, day, "RTM", moment), prices.ghg_price_on(day)
        if (day - gas.day).days <= _OLDEST_DAYS:
            recent = allowance.price if allowance and (day - allowance.day).days <= _OLDEST_DAYS else None
            yield {"day": day, "gas_commodity": gas.commodity, "gas_transport": gas.transport, "ghg_allowance": recent}


def _past_lmps(month: date, node: str) -> list[dict[str, Any]]:
    period = pacific.start_of(month), pacific.end_of(periods.month_end(month))
    return [
        {"start": start, "price": price} for start, price in prices.lmp_prices(node, Market.FIFTEEN_MINUTE, *period)
    ]


def _at_future(stored: Stored, future: FutureMonth) -> PricingDay:
    gas = {"gas_commodity": future.gas_future, "gas_transport": future.gas_transport}
    file = stored.file.model_copy(update={"prices": stored.file.prices.model_copy(update=gas)})
    return PricingDay.of(file, library(), current_calendar())


def _configurations(names: list[str], settings: Any) -> list[dict[str, str]]:
    counts = re.findall(r"[^\s,;]+", settings.get("configuration_starts", "")) if names else []
    if len(counts) != len(names):
        listed = ", ".join(names)
        raise InputError(f"Set up the calculator with a number of Start-Ups for each configuration: {listed}.")
    return [{"name": name, "starts": count} for name, count in zip(names, counts, strict=True)]
