"""A Use-Limited peaker, with approved Opportunity Costs for this month and proposed ones for the next."""

import math
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.demo import market
from audits.demo.cast import Cast
from audits.opportunity_costs.selectors.registrations import KIND
from audits.opportunity_costs.services import approving, calculating
from compliance.master_file.services import record_cost_data
from compliance.prices.models import FuturesPrice, Lmp, Market
from compliance.prices.services import record_fuel_prices, record_transport_rate
from compliance.prices.versions import add_versions
from compliance.registry.models import Resource
from compliance.registry.services import assign
from rules.dates import pacific, periods
from rules.opportunity.forecast import days_of, hours_between

RESOURCE = "EXAMPLE_4_LIMITED"
_HUB, _NODE = "DEMO HUB", "EXAMPLE_4_N001"


def price_limited_use(cast: Cast, today: date) -> None:
    """Register the peaker, and calculate, approve and report as staff would."""
    _, coordinator, trader = cast.resources["EXAMPLE_3_PEAKER"]
    month, auditor = today.replace(day=1), cast.users["auditor"]
    began, next_month = month - timedelta(days=20), periods.add(month, 1, "months")
    resource = Resource.objects.create(
        resource_id=RESOURCE,
        name="Example Plant unit 5",
        owner=coordinator.name,
        energy_source="NATURAL GAS",
        unit_type="COMBUSTION TURBINE",
        net_dependable_mw=Decimal(50),
    )
    assign(resource, coordinator, starts=began, by=cast.users["administrator"])
    data = market.UNIT.model_copy(update={"pricing_node": _NODE})
    record_cost_data(resource, data, began, fuel_region=market.REGION, at=_at(began))
    _load_prices([month, next_month], began)

    asked = {"resource_type": "none_of_these", "limits": "The air permit allows 15 starts and 100 run-hours a month."}
    case = open_case(KIND, coordinator, resource, by=trader, data=asked, now=_at(began))
    monthly = {"period": "monthly", "method": "calculated"}
    steps: list[tuple[str, dict[str, Any]]] = [
        (
            "accepted",
            {"cause": "environmental", "unseen_by_market": True, "rationed": True, "reasons": "Permit seen."},
        ),
        ("limit_validated", {"limit": "starts", "quantity": 15, **monthly}),
        ("limit_validated", {"limit": "run_hours", "quantity": 100, **monthly}),
        ("calculator_set", {"hub": _HUB, "min_up_hours": 2, "min_down_hours": 2, "margin_percent": 10}),
    ]
    for days, (step, fields) in enumerate(steps, 5):
        take_step(case, step, fields, by=auditor, now=_at(began + timedelta(days)))
    calculating.request_calculation(case, month, by=auditor, now=(then := _at(month - timedelta(days=8))))
    calculating.calculate_queued(then)
    approving.approve(case.calculations.get(), by=cast.users["audit-lead"], now=_at(month - timedelta(days=6)))
    take_step(case, "reported", {"docket": "DEMO-0002"}, by=auditor, now=_at(month - timedelta(days=1)))
    used = {"month": month, "starts": today.day * 2 // 5, "run_hours": today.day * 5 // 2}
    take_step(case, "use_reported", used, by=trader, now=(then := pacific.start_of(today)))
    calculating.request_calculation(case, next_month, by=auditor, now=then)
    calculating.calculate_queued(then)


def _load_prices(months: list[date], quoted: date) -> None:
    """Last year's prices from two months earlier, so that the node has more than twelve months of them."""
    first, known = periods.add(months[0], -14, "months"), _at(quoted)
    days = [day for ahead in range(4) for day in days_of(periods.add(first, ahead, "months"))]
    record_fuel_prices(market.REGION, {day: market.delivered_price(day) for day in days}, delivered=True, at=known)
    record_transport_rate(market.REGION, first, market.TRANSPORT, at=known)
    midnight, quarters = pacific.start_of(first), range(4 * hours_between(first, days[-1] + timedelta(1)))
    lmps = ((_NODE, Market.FIFTEEN_MINUTE.value, midnight + timedelta(minutes=15 * n), _lmp(n / 4)) for n in quarters)
    add_versions(Lmp, ((*each, None, None, None, None) for each in lmps), None, known)
    futures = [("power", _HUB, month, quoted, 33) for month in months]
    futures += [("gas", market.REGION, month, quoted, 3) for month in months]
    futures += [("past_power", _HUB, periods.add(month, -1, "years"), quoted, 30) for month in months]
    add_versions(FuturesPrice, futures, None, known)


def _lmp(hour: float) -> str:
    """An evening peak, whose height changes from day to day."""
    peak = math.exp(-(((hour % 24 - 18.5) / 3.5) ** 2))
    return f"{21 + peak * (30 + 14 * math.sin(hour / 17) + 8 * math.sin(hour / 61)):.2f}"


def _at(day: date) -> datetime:
    return pacific.at_time(day, time(11))
