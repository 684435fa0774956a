"""A Use-Limited Resource whose Opportunity Costs for January 2026 can be worked by hand.

It is the letter's unit, at $2.50 gas. An hour at 50 MW costs $300 + 30 x $21 + 10 x $23.75 = $1,167.50, a start $250.
The futures leave last January's prices as they were: nothing, but for $100 + the day's number in the hour from 18:00.
So that hour earns $3,582.50 + 50 x the day's number, after its start.
"""

from datetime import date, timedelta
from decimal import Decimal

from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.opportunity_costs.services import calculating
from compliance.prices.models import FuturesPrice, Lmp
from compliance.prices.versions import add_versions
from rules.dates import pacific
from rules.opportunity.forecast import days_of
from tests import priced

MONTH, PAST, REGION = date(2026, 1, 1), date(2025, 1, 1), "FRLIMITED"
SETTINGS = {"hub": "Hub", "min_up_hours": 1, "min_down_hours": 1}


def give_history():
    priced.give_prices(REGION, days=days_of(PAST))
    quarters = [(pacific.start_of(PAST) + timedelta(minutes=15 * n), n // 96 + 1, n // 4 % 24) for n in range(31 * 96)]
    lmps = [(start, 100 + day if hour == 18 else 0) for start, day, hour in quarters]
    lmps.append((pacific.start_of(date(2024, 11, 1)), 0))  # the node's first
    add_versions(Lmp, [("NODE", "RTPD", *each, None, None, None, None) for each in lmps], None)
    futures = [("power", "HUB", MONTH, 40), ("past_power", "HUB", PAST, 40), ("gas", REGION, MONTH, 2)]
    day = date(2025, 12, 1)
    add_versions(FuturesPrice, [(*key, day, Decimal(price)) for *key, price in futures], None, pacific.start_of(day))


def validate(world, case, limit="starts", quantity=10, period="monthly", method="calculated", **more):
    fields = {"limit": limit, "quantity": quantity, "period": period, "method": method, **more}
    take_step(case, "limit_validated", fields, by=world.auditor)


def registered(world, resource):
    """With a limit of ten starts a month."""
    asked = {"resource_type": "none_of_these", "limits": "A permit."}
    case = open_case("use_limited_registration", world.sc1, resource, by=world.trader, data=asked)
    shown = {"cause": "environmental", "unseen_by_market": True, "rationed": True, "reasons": "Shown."}
    take_step(case, "accepted", shown, by=world.auditor)
    validate(world, case)
    take_step(case, "calculator_set", SETTINGS, by=world.auditor)
    return case


def calculated(world, case):
    calculating.request_calculation(case, MONTH, by=world.auditor)
    calculating.calculate_queued()
    return case.calculations.first()


def unit(world, **changes):
    resource = world.resource("LIMITED 1", world.sc1)
    if not FuturesPrice.objects.filter(month=PAST).exists():
        give_history()
    priced.give_cost_data(resource, REGION, **{"pricing_node": "NODE", **changes})
    return resource


def proposed(world):
    """Return the keys of a registration and of its proposed calculation. The clock is in December 2025."""
    case = registered(world, unit(world))
    return case.pk, calculated(world, case).pk
