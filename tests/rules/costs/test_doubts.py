"""Input that still gives a figure, and a word about it."""

import pytest

from tests.rules.costs.units import BARE, price

ALLOWANCE = {"ghg_emission_rate": "0.053"}
AUXILIARY = {"start_up": [{"minutes": 30, "fuel_mmbtu": 100, "auxiliary_mwh": 10}]}


def battery(day="2025-07-15", hours=24, percent=85):
    storage = {"charge_hours": 4, "discharge_hours": 4, "round_trip_percent": percent}
    resource = BARE | {"fuel": "storage", "pmin": -50, "pmax": 50, "energy_options": ["storage"], "storage": storage}
    return price(day, "DAM", {"hourly_lmps": [17] * hours}, **resource)


@pytest.mark.parametrize(("resource", "name"), [(ALLOWANCE, "ghg_allowance"), (AUXILIARY, "electricity")])
def test_a_price_that_is_needed_and_missing_is_a_gap(resource, name):
    without, at_zero = price(**resource), price(prices={name: 0}, **resource)
    (gap,) = without.as_json()["gaps"]
    assert f"prices.{name} is missing" in gap
    assert (at_zero.levels, at_zero.gaps, price().gaps) == (without.levels, (), ())


@pytest.mark.parametrize(("day", "hours"), [("2025-11-02", 25), ("2025-03-09", 23), ("2025-07-15", 24)])
@pytest.mark.parametrize("given", [23, 24, 25])
def test_the_hourly_prices_are_counted_against_the_day(day, hours, given):
    levels = battery(day, given)
    assert levels.find("energy").default == 22  # 110% x $17 / 85%
    found = [gap for gap in levels.gaps if f"has {given} prices" in gap and f"has {hours} hours" in gap]
    assert len(found) == (given != hours)


@pytest.mark.parametrize(("percent", "meant"), [("0.85", ["85"]), ("1", ["100"]), ("85", [])])
def test_an_efficiency_that_looks_like_a_fraction(percent, meant):
    cautions = battery(percent=percent).as_json().get("cautions", [])
    assert [each.rpartition("write ")[2].rstrip(".") for each in cautions if "round_trip_percent" in each] == meant


def test_a_mitigation_frequency_that_looks_like_a_fraction():
    mitigation = {"frequency_percent": "0.9", "must_offer": True, "resource_adequacy_percent": 0}
    assert price(mitigation=mitigation).cautions == [
        "resource.mitigation.frequency_percent is read as 0.9%, but looks like a fraction. For 90%, write 90."
    ]
