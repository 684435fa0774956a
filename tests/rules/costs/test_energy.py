from datetime import date, timedelta

import pytest

from rules.errors import InputError
from tests.rules.costs.units import BARE, amounts, curve, price

MITIGATED = {"energy_options": ["frequently_mitigated", "variable_cost"], "mitigation": {"frequency_percent": 81}}
HYDRO = BARE | {"fuel": "hydro", "pmin": 0, "pmax": 100, "hydro": {"default_hub": "North"}}
BATTERY = BARE | {
    "fuel": "storage",
    "pmax": 20,
    "energy_options": ["storage"],
    "storage": {"charge_hours": 2, "discharge_hours": 2, "round_trip_percent": 80, "operation_cost": 5},
}


def energy(*args, **changes):
    return price(*args, **changes).find("energy")


def hub(day_ahead, *futures):
    return {"day_ahead": day_ahead, "balance_of_month": 1, "monthly_futures": futures or [1]}


def dispatch(days_before, lmp, mwh=1):
    return {"day": date(2020, 7, 8) - timedelta(days=days_before), "lmp": lmp, "mwh": mwh}


def test_low_segments_are_limited_then_the_curve_never_falls_and_ghg_follows_it():
    # Raw: 10,000 (limited to 9,000), 7,000 (raised to 9,000), and 12,000 from exactly 80% of PMax.
    points = curve((20, 8000), (40, 9000), (80, 8000), (100, 8800))
    levels = price(heat_rate_curve=points, energy_om=0, ghg_emission_rate="0.05", prices={"ghg_allowance": 10})
    assert [levels.find("energy", n).cost for n in (1, 2, 3)] == [27, 27, 36]  # at $2.50 + $0.50 a MMBtu


def test_a_segment_that_straddles_80_percent_is_limited():
    assert energy(heat_rate_curve=curve((79, 8000), (100, 9000)), energy_om=0).cost == 22.5


def test_a_rate_that_never_ends_still_rounds_a_tie_up():
    # 22,000/3 Btu/kWh x $2.5125 = $18.425 exactly.
    level = energy(heat_rate_curve=curve((1, 8000), (4, 7500)), energy_om=0, prices={"gas_commodity": "2.0125"})
    assert str(level.cost) == "18.43"


def test_grid_charges_are_multiplied_and_the_opportunity_cost_is_not():
    level = energy(prices={"gmc": "0.40", "bid_segment_fee": 3}, energy_opportunity_cost=7)
    assert amounts(level) == ("28.50", "30.65", "32.32")  # 21 + 0.40 + 3/30; 110% x 23.02 + 7


def test_heat_rates_and_a_fuel_price_serve_for_other_fuels():
    assert amounts(energy(fuel="oil", fuel_price=10)) == ("78.00", "85.80", "94.16")


def test_the_bid_adder_shrinks_with_resource_adequacy():
    assert amounts(energy(**MITIGATED)) == ("45.00", "47.10", "48.77")
    partly = MITIGATED | {"mitigation": {"frequency_percent": 81, "resource_adequacy_percent": 75, "bid_adder": 40}}
    assert str(energy(**partly).default) == "33.10"
    level = energy(**MITIGATED | {"mitigation": {"frequency_percent": 80}})
    assert (level.option, str(level.default)) == ("variable_cost", "23.10")


def test_an_rmr_resource_has_no_multiplier_or_bid_adder():
    level = energy(rmr=True, **MITIGATED)
    assert (level.multiplier, amounts(level)) == (1, ("21.00", "21.00", "22.52"))


def test_a_negotiated_rate_sets_the_default_but_not_the_cost_or_threshold():
    levels = price(energy_options=["lmp", "negotiated"], negotiated_energy=[60, 70])
    assert amounts(levels.find("energy")) == ("21.00", "60.00", "24.77")
    assert (levels.find("energy", 2).option, levels.find("energy", 2).default) == ("negotiated", 70)
    assert "Passed over the LMP option" in levels.find("energy").gaps[0]


def test_without_a_curve_the_default_rank_reaches_the_negotiated_rate_then_a_temporary_bid():
    levels = price(heat_rate_curve=[], pmin=10, pmax=50, negotiated_energy=[60], temporary_energy=55)
    assert amounts(levels.find("energy")) == (None, "60.00", None)
    assert "heat_rate_curve: is missing" in levels.gaps[0]
    assert energy(heat_rate_curve=[], pmin=10, pmax=50, temporary_energy=55).option == "temporary"


def test_the_lmp_option_weights_the_lowest_quartile_of_90_days():
    recent = [dispatch(90, 10, 3), dispatch(1, 20), *(dispatch(5, 50 + n) for n in range(6))]
    ranked = {
        "energy_options": ["lmp", "variable_cost"],
        "prices": {"dispatches": [*recent, dispatch(91, 0), dispatch(0, 0)]},
    }
    levels = price(**ranked)
    assert [(level.option, str(level.default)) for level in levels.levels[1:]] == [
        ("lmp", "12.50"),
        ("variable_cost", "26.13"),
    ]
    assert energy(configurations_changed_on="2020-06-01", **ranked).option == "variable_cost"


def test_a_rank_with_no_open_option_says_why():
    with pytest.raises(InputError, match="An RMR resource has only"):
        energy(rmr=True, energy_options=["lmp"])


def test_the_hydro_floor_follows_a_same_day_update():
    hubs = {"hubs": {"North": hub(10)}}
    assert amounts(energy(prices=hubs, **HYDRO)) == (None, "24.59", None)
    updated = {"prices": hubs, "conditions": {"same_day_price": "4.00"}, **HYDRO}
    assert amounts(energy(**updated)) == (None, "49.17", None)
    assert str(energy(parameters={"hydro_gas_price": "delivered"}, **updated).default) == "55.32"


def test_the_hydro_bid_is_its_greatest_component():
    hubs = {"North": hub(30, 40, 60, 900), "South": hub(100, 1, 1)}
    assert energy(prices={"hubs": hubs}, **HYDRO).default == 56  # 140% x 40
    longer = {"default_hub": "North", "storage_months": 2}
    assert energy(prices={"hubs": hubs}, **HYDRO | {"hydro": longer}).default == 66  # 110% x 60
    wider = longer | {"transmission_rights": {"South": 25}}
    assert energy(prices={"hubs": hubs}, **HYDRO | {"hydro": wider}).default == 77  # 110% x (25 x 100 + 75 x 60) / 100


def test_missing_hub_prices_are_named():
    assert [("has no prices for North" in gap) for gap in energy(**HYDRO).gaps] == [True, True]


@pytest.mark.parametrize(
    ("market", "cheapest", "default"),
    [("DAM", [10, 22], "27.50"), ("DAM", [-30, 10], "5.50"), ("RTM", [10, 22], "88.00")],
)
def test_the_storage_option(market, cheapest, default):
    lmps = [30, 5, 40, *cheapest, *[40] * 13, 120, 80, 40, 130, 40, 40]
    levels = price(market=market, prices={"hourly_lmps": lmps}, **BATTERY)
    assert [amounts(level) for level in levels.levels] == [(None, default, None)]


def test_the_soft_cap_binds_the_bid_but_not_the_threshold():
    dear = {"gas_commodity": 150}  # 7.6 x 150.50 + 2
    assert amounts(energy("2021-03-24", prices=dear)) == ("1145.80", "1000.00", "1385.78")
    assert str(energy("2021-03-19", prices=dear).default) == "1260.38"


def test_an_approved_request_lifts_the_soft_cap_and_limits_the_adders():
    approved = {"day": "2021-03-24", "conditions": {"approved_above_soft_cap": True}}
    assert str(energy(prices={"gas_commodity": 150}, **approved).default) == "1245.80"
    assert energy(prices={"gas_commodity": 300}, **approved).default == 2000
    assert amounts(energy("2021-03-24", conditions={"accepted_manual_price": 150})) == ("1145.80",) * 3
