"""Each market has its own gas price index (39.7.1.1.1.3). The unit burns 80 MMBtu an hour, with $100 of other costs."""

from datetime import date
from decimal import Decimal

import pytest

from audits.automated_requests.models import AutomatedRequest
from audits.request_audits.selectors.recomputed_costs import Arithmetic
from audits.thresholds.selectors import pricing
from audits.thresholds.services import conditions, same_day
from compliance.prices.services import record_charges, record_fuel_prices, record_transport_rate
from rules.errors import InputError
from tests.priced import REGION, SINCE, give_cost_data, letter_unit
from tests.world import pt

MONDAY, TUESDAY, WEDNESDAY = (date(2025, 11, day) for day in (17, 18, 19))


def record(market, day, price, **others):
    record_fuel_prices(REGION, {day: Decimal(price)}, delivered=False, market=market, **others)


def index(resource, day, market, **when):
    return pricing.price(resource, day, market, at=pt("2025-11-20 09:00"), **when).commodity_price


def test_a_markets_own_price_wins_for_its_day_and_from_when_it_was_known(world):
    unit = letter_unit(world.unit1)
    record("RTM", TUESDAY, "3", at=pt("2025-11-17 20:00"))
    record("", TUESDAY, "2.20", at=pt("2025-11-17 21:00"))
    assert [index(unit, TUESDAY, market) for market in ("DAM", "RTM")] == [Decimal("2.20"), 3]
    assert index(unit, TUESDAY, "RTM", known_at=pt("2025-11-17 19:00")) == 2
    assert index(unit, WEDNESDAY, "RTM") == 2


def test_a_market_never_takes_the_others_price(world):
    give_cost_data(world.unit1)
    record_transport_rate(REGION, SINCE, Decimal("0.50"))
    record_charges(SINCE, Decimal(0))
    record("DAM", TUESDAY, "2")
    assert index(world.unit1, WEDNESDAY, "DAM") == 2
    with pytest.raises(pricing.Unpriced, match="no Real-Time Market gas price on or before"):
        index(world.unit1, TUESDAY, "RTM")
    assert conditions.known_region(REGION) == REGION
    with pytest.raises(InputError, match="should be DAM or RTM"):
        record("RUC", TUESDAY, "2")


def test_a_monday_only_index_for_both_serves_a_market_whose_own_price_has_none(world):
    unit = letter_unit(world.unit1)
    record("", MONDAY, "2", monday_only={MONDAY: Decimal(4)})
    record("RTM", MONDAY, "3")
    assert index(unit, MONDAY, "RTM") == 3
    liquid = {"average_volume": Decimal(25_000), "transactions": 5, "reason": "Published."}
    conditions.record_monday_liquidity(REGION, MONDAY, **liquid, by=world.auditor, now=pt("2025-11-14 09:00"))
    assert [index(unit, MONDAY, market) for market in ("DAM", "RTM")] == [4, 4]


def test_screening_the_audit_and_a_same_day_update_use_the_requests_market(world, clock):
    letter_unit(world.unit1)
    record("RTM", TUESDAY, "3")
    terms = {"resource": "UNIT 1", "trading_day": TUESDAY, "bid_type": "minimum_load", "requested_amount": "450"}
    answers = []
    for market, at in (("DAM", "2025-11-17 09:00"), ("RTM", "2025-11-18 08:30")):
        clock(at)
        body = world.api(world.trader).post("/api/v1/requests/", {**terms, "market": market}).json()
        answers.append((body["status"], body["threshold"], Arithmetic(AutomatedRequest.objects.first()).caiso_price))
    # 1.25 x (80 x (1.10 x 3.00 + 0.50) + 100) = 505
    assert answers == [("capped", "395.00", Decimal("2.50")), ("approved", "505.00", Decimal("3.50"))]
    update = same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(4), reason="Trades.", by=world.auditor)
    assert update.previous_price == 3
