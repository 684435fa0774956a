"""The filing letter's examples, and the days and conditions that move a threshold."""

from datetime import date
from decimal import Decimal

import pytest

from rules.costs.levels import reference_levels
from rules.dates.calendar import default_calendar
from rules.library import shipped
from tests.rules.costs.units import BARE, amounts, file, price

COAL = BARE | {
    "fuel": "coal",
    "min_load_other_costs": 100,
    "cost_curve": [{"mw": 10, "cost_per_mwh": 30}, {"mw": 50, "cost_per_mwh": 26}],
    "start_up": [{"fuel_cost": 1000, "ghg_cost": 200}],
}


def threshold(*args, **changes):
    return str(price(*args, **changes).find("minimum_load").threshold)


def test_examples_1_and_3():
    level = price().find("minimum_load")
    assert amounts(level) == ("300.00", "375.00", "395.00")
    assert [(line.arithmetic, str(line.amount)) for line in level.working[-3:]] == [
        ("110% x $2.00 + $0.50 transport", "2.70"),
        ("80 MMBtu x $2.70 + $100.00", "316.00"),
        ("125% x $316.00", "395.00"),
    ]


@pytest.mark.parametrize("day", ["2020-07-08", "2020-07-13"], ids=["Wednesday", "Monday"])
def test_example_4_moves_the_threshold_and_not_the_level(day):
    level = price(day, conditions={"same_day_price": "4.00"}).find("minimum_load")
    assert amounts(level) == ("300.00", "375.00", "615.00")


def test_example_5_rounds_once():
    assert threshold(conditions={"persistent_points": 3}) == "401.00"


@pytest.mark.parametrize(
    ("day", "expected"),
    [  # 125% x (80 x (125% x 2 + 0.5) + 100) = 425
        ("2020-07-10", "395.00"),
        ("2020-07-11", "425.00"),
        ("2020-07-12", "425.00"),
        ("2020-07-13", "425.00"),
        ("2020-07-14", "395.00"),
        ("2020-09-08", "425.00"),  # after Labor Day
        ("2024-07-04", "395.00"),  # its index was published the day before
        ("2024-07-05", "425.00"),
    ],
)
def test_the_scalar_follows_the_calendar(day, expected):
    assert threshold(day) == expected


def test_a_marked_day_and_an_added_holiday_have_no_index():
    assert threshold(conditions={"no_index": True}) == "425.00"
    calendar = default_calendar().with_holiday(date(2020, 7, 7), "Closed")
    assert reference_levels(file(), shipped(), calendar).find("minimum_load").threshold == 425


def test_a_same_day_price_must_pass_the_trigger_and_is_for_real_time():
    assert threshold(conditions={"same_day_price": "2.20"}) == "417.00"  # 125% x (80 x 2.92 + 100)
    assert threshold(conditions={"same_day_price": "2.19"}) == "395.00"
    assert threshold("2020-07-13", conditions={"same_day_price": "2.19"}) == "425.00"
    assert threshold(market="DAM", conditions={"same_day_price": "4"}) == "395.00"


def test_a_delivered_price_is_split_before_it_is_scaled():
    assert threshold(prices={"gas_commodity": None, "gas_delivered": "2.50"}) == "395.00"


def test_an_accepted_manual_price_sets_level_and_threshold_with_no_multiplier():
    accepted = {"accepted_manual_price": "5", "same_day_price": "4", "accepted_after_update": True}
    levels = price(conditions=accepted)
    assert amounts(levels.find("minimum_load")) == ("540.00",) * 3  # 80 x 5.50 + 100
    assert amounts(levels.find("energy")) == ("43.80",) * 3  # 7.6 x 5.50 + 2
    assert threshold(conditions=accepted | {"accepted_manual_bids": ["energy"]}) == "615.00"


@pytest.mark.parametrize(
    ("accepted", "changes", "expected"),
    [
        ("3", {}, ("380.00", "380.00", "615.00")),
        ("9", {}, ("860.00", "860.00", "860.00")),  # 80 x 9.50 + 100
        ("3", {"persistent_points": 3}, ("380.00", "380.00", "627.00")),  # 125% x (80 x (113% x 4 + 0.50) + 100)
        ("3", {"same_day_price": "2.19"}, ("380.00",) * 3),  # below the trigger
        ("3", {"accepted_after_update": True}, ("380.00",) * 3),
    ],
)
def test_an_update_after_an_acceptance_raises_the_threshold_and_never_lowers_it(accepted, changes, expected):
    conditions = {"accepted_manual_price": accepted, "same_day_price": "4"} | changes
    assert amounts(price(conditions=conditions).find("minimum_load")) == expected


def test_an_update_can_be_read_to_outlast_a_later_acceptance():
    conditions = {"accepted_manual_price": "3", "same_day_price": "4", "accepted_after_update": True}
    assert threshold(conditions=conditions, parameters={"manual_after_update": "greater"}) == "615.00"


def test_other_fuels_scale_their_fuel_cost_by_110_percent_on_any_day():
    levels = price("2020-07-13", conditions={"same_day_price": 9}, **COAL)
    assert amounts(levels.find("start_up")) == ("1200.00", "1500.00", "1625.00")
    assert amounts(levels.find("minimum_load")) == ("400.00", "500.00", "537.50")
    assert amounts(levels.find("energy")) == ("25.00", "27.50", "30.25")  # (1300 - 300) / 40
    assert threshold(parameters={"other_fuel_scaling": "fuel_and_other_costs"}, **COAL) == "550.00"


def test_a_manual_request_moves_only_the_energy_of_other_fuels():
    levels = price(conditions={"accepted_manual_price": 40}, **COAL)
    assert amounts(levels.find("energy")) == ("40.00",) * 3
    assert levels.find("minimum_load").threshold == Decimal("537.50")


def test_a_non_resource_specific_resource_has_no_threshold_or_commitment_costs():
    levels = price(non_resource_specific=True).levels
    assert [(level.bid_type, level.threshold) for level in levels] == [("energy", None)] * 2
