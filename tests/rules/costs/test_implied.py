import random
from decimal import Decimal

import pytest

from rules.costs.implied import cost_at, implied_fuel_price
from rules.dates.calendar import default_calendar
from rules.errors import InputError
from rules.library import shipped
from tests.rules.costs.units import BARE, amounts, file, price

RULES = (shipped(), default_calendar())


def test_example_2_needs_no_index():
    unpriced = file(prices={"gas_commodity": None})
    assert amounts(cost_at(unpriced, *RULES, "minimum_load", 1, "", Decimal("3.50"))) == ("380.00", "475.00", None)
    assert implied_fuel_price(unpriced, *RULES, "minimum_load", 1, "", Decimal(380)) == Decimal("3.50")


@pytest.mark.parametrize("bid", [("start_up", 1), ("minimum_load", 1), ("energy", 1), ("energy", 2)])
def test_the_implied_price_gives_the_amount_back(bid):
    draw = random.Random(7)
    unit = file(
        prices={"gmc": "0.37", "ghg_allowance": "31.5", "bid_segment_fee": "0.005"},
        start_up=[{"fuel_mmbtu": "3196.6", "minutes": 35, "opportunity_cost": 40}],
        ghg_emission_rate="0.053165",
        energy_opportunity_cost=3,
    )
    for _ in range(10):
        amount = Decimal(draw.randrange(1, 10**7)) / 100
        implied = implied_fuel_price(unit, *RULES, *bid, "", amount)
        assert cost_at(unit, *RULES, *bid, "", implied).cost == amount


def test_a_cost_curve_is_priced_by_the_mwh():
    unit = file(**BARE, fuel="coal", cost_curve=[{"mw": 10, "cost_per_mwh": 30}, {"mw": 50, "cost_per_mwh": 26}])
    level = cost_at(unit, *RULES, "minimum_load", 1, "", Decimal(35))
    assert (level.cost, level.fuel_unit) == (350, "MWh")


def test_a_level_that_burns_no_fuel_implies_no_price():
    assert implied_fuel_price(file(start_up=[{"maintenance": 5}]), *RULES, "start_up", 1, "", Decimal(9)) is None


@pytest.mark.parametrize("wanted", [("energy", 3, ""), ("energy", 0, ""), ("start_up", 1, ""), ("energy", 1, "2x1")])
def test_a_missing_level_names_those_that_exist(wanted):
    exists = "It has: minimum load; energy segment 1; energy segment 2"
    with pytest.raises(InputError, match=exists):
        price().find(*wanted)
    with pytest.raises(InputError, match=exists):
        cost_at(file(), *RULES, *wanted, Decimal(3))
