import pytest

from rules.errors import InputError
from tests.rules.costs.units import BARE, amounts, curve, price

CHARGES = {"ghg_allowance": 20, "gmc": "0.40", "bid_segment_fee": "0.005", "electricity": 50}
STARTS = [
    {"minutes": 45, "fuel_mmbtu": 100, "auxiliary_mwh": 2, "maintenance": 300, "opportunity_cost": 70},
    {"minutes": 90, "fuel_mmbtu": 200},
    {"minutes": 180, "fuel_mmbtu": 400},
]
ONE = {
    "name": "1x1",
    "heat_rate_curve": curve((10, 8000), (50, 7900)),
    "min_load_other_costs": 100,
    "start_up": [{"fuel_mmbtu": 100, "maintenance": 50}],
}
TWO = {"name": "2x1", "heat_rate_curve": curve((60, 7500), (100, 7400)), "start_up": [{"fuel_mmbtu": 300}]}
REGISTERED = {"cost_methodology": "registered", "use_limited": True, "prices": {"projected_gas": "3.00"}}


def test_start_up_segments_with_every_adder():
    levels = price(prices=CHARGES, ghg_emission_rate="0.05", start_up=STARTS, use_limited=True)
    # Fuel 250, power 100, GHG 100, grid 0.40 x 0.75 h x 10 MW x 0.5 = 1.50, maintenance 300; then 70 unmultiplied.
    assert amounts(levels.find("start_up")) == ("821.50", "1009.38", "1034.38")
    # The grid charge keeps the shortest time: 1000 + 400 + 1.50.
    assert amounts(levels.find("start_up", 3)) == ("1401.50", "1751.88", "1851.88")


def test_zeros_in_the_fields_for_other_fuels_leave_a_gas_unit_alone():
    start = {"fuel_mmbtu": 100, "fuel_cost": 0, "ghg_cost": 0}
    assert price(prices={"ghg_allowance": 20}, ghg_emission_rate="0.05", start_up=[start]).find("start_up").cost == 350


def test_minimum_load_with_every_adder():
    adders = {"min_load_om": 3, "min_load_maintenance": 40, "min_load_opportunity_cost": 10}
    level = price(prices=CHARGES, ghg_emission_rate="0.05", **adders).find("minimum_load")
    # 200 + 100 + O&M 30 + grid 4 + fee 0.005 + GHG 80 + 40 = 454.005
    assert amounts(level) == ("464.01", "577.51", "597.51")


def test_only_a_use_limited_resource_has_an_opportunity_cost():
    assert price(min_load_opportunity_cost=10, use_limited=False).find("minimum_load").default == 375


def test_a_technology_brings_its_default_om_unless_one_is_given():
    levels = price(technology="combustion_turbine")
    assert (levels.find("minimum_load").cost, levels.find("energy").cost) == (348, 21)
    assert str(price(technology="steam", energy_om=None).find("energy").cost) == "21.80"


def test_a_configuration_borrows_what_it_lacks_and_a_transition_is_the_difference():
    levels = price(**BARE, configurations=[ONE, TWO])
    assert levels.find("start_up", 1, "2x1").cost == 800  # 750 and the borrowed 50
    assert levels.find("minimum_load", 1, "2x1").cost == 1225  # 450 x 2.50 and the borrowed 100
    assert "30.4.5.3.2" in [line.section for line in levels.find("start_up", 1, "2x1").working]
    data = levels.as_json()
    assert [stage["name"] for stage in data["configurations"]] == ["1x1", "2x1"]
    assert data["transitions"] == [
        {
            "from_configuration": "1x1",
            "to_configuration": "2x1",
            "cost": "500.00",
            "default": "625.00",
            "threshold": None,
        }
    ]


def test_a_transition_is_never_negative():
    move = {"from_configuration": "1x1", "to_configuration": "2x1", "opportunity_cost": 9}
    levels = price(**BARE, configurations=[ONE, TWO | {"start_up": [{"fuel_mmbtu": 10}]}], transitions=[move])
    assert amounts(levels.find("transition", 1, "1x1")) == ("9.00", "9.00", None)


@pytest.mark.parametrize(("registered", "default"), [("510", "510.00"), ("510.01", "510.00"), ("90", "90.00")])
def test_a_registered_cost_is_capped_on_the_projected_price(registered, default):
    level = price(min_load_registered=registered, **REGISTERED).find("minimum_load")  # 150% x (80 x 3 + 100)
    assert (level.option, amounts(level)) == ("registered", ("300.00", default, None))


def test_a_registered_transition_is_capped():
    move = {"from_configuration": "1x1", "to_configuration": "2x1", "registered": 1000}
    levels = price(**BARE, configurations=[ONE, TWO], transitions=[move], **REGISTERED)
    assert levels.find("transition", 1, "1x1").default == 900  # 150% x 200 MMBtu x 3


def test_the_two_elections_are_independent():
    levels = price(start_up=[{"fuel_mmbtu": 100, "registered": 400}], min_load_methodology="proxy", **REGISTERED)
    assert (levels.find("start_up").default, levels.find("minimum_load").default) == (400, 375)


def test_an_election_that_has_run_out_gives_proxy_costs():
    assert price(min_load_registered=500, months_of_lmps=14, **REGISTERED).find("minimum_load").default == 375


def test_an_untested_cap_and_a_missing_registration_are_named():
    level = price(min_load_registered=9000, cost_methodology="registered").find("minimum_load")
    assert level.gaps == ("The cap on the registered cost was not tested: there is no projected gas price.",)
    with pytest.raises(InputError, match="min_load_registered: is missing"):
        price(**REGISTERED).find("minimum_load")


@pytest.mark.parametrize(("day", "default"), [("2021-03-19", 25175), ("2021-03-20", 20000)])
def test_the_minimum_load_hard_cap(day, default):
    assert price(day, prices={"gas_commodity": 250}).find("minimum_load").default == default
