"""Cases in which several provisions meet. Each amount is worked from the tariff in the comment beside it."""

from decimal import Decimal

from rules.costs.implied import implied_fuel_price
from rules.dates.calendar import default_calendar
from rules.library import shipped
from tests.rules.costs.units import BARE, amounts, curve, file, price

# Raw rates 10,000 (limited to 9,000), 7,000, and 12,000 from exactly 80% of PMax.
UNEVEN = curve((20, 8000), (40, 9000), (80, 8000), (100, 8800))


def energy(levels):
    return [amounts(level) for level in levels.levels if level.bid_type == "energy"]


def test_transitions_among_three_configurations_with_greenhouse_gas():
    def stage(name, pmin, **start):
        return {"name": name, "heat_rate_curve": curve((pmin, 8000), (pmin + 40, 7500)), "start_up": [start]}

    stages = [
        stage("A", 50, fuel_mmbtu=200, minutes=30, auxiliary_mwh=4, maintenance=1000),
        stage("B", 120, fuel_mmbtu=500, minutes=90, maintenance=2500),
        stage("C", 200, minutes=120),
    ]
    prices = {"ghg_allowance": 30, "gmc": "0.40", "electricity": 50}
    data = price(prices=prices, ghg_emission_rate="0.053", configurations=stages, **BARE).as_json()
    # A MMBtu costs 2.50 + 1.59. A: 818 + 200 + 1000 + grid 5. B: 2045 + 200 + 2500 + 36. C: as B, with grid 80.
    assert [stage["start_up"][0]["cost"] for stage in data["configurations"]] == ["2023.00", "4781.00", "4825.00"]
    assert [(move["cost"], move["default"]) for move in data["transitions"]] == [
        ("2758.00", "3447.50"),
        ("2802.00", "3502.50"),
        ("44.00", "55.00"),
    ]


def test_a_limited_rate_and_not_the_raw_one_is_carried_forward_for_an_rmr_unit_on_a_monday():
    levels = price("2020-07-13", heat_rate_curve=UNEVEN, rmr=True, use_limited=True, energy_opportunity_cost=5)
    # 9 x 2.50 + 2 + 5, and the threshold at 125% x 2.00 + 0.50, with no multiplier on either.
    assert energy(levels) == [("29.50", "29.50", "34.00")] * 2 + [("37.00", "37.00", "43.00")]


def test_the_cost_curve_does_not_fall_at_a_negative_gas_price():
    unit = {"heat_rate_curve": UNEVEN, "prices": {"gas_commodity": "-2.50"}}
    # At -$2 the fuel costs are -18, -14 and -24, and the last is raised to -14. O&M is 2.
    assert [cost for cost, _, _ in energy(price(**unit))] == ["-16.00", "-12.00", "-12.00"]
    implied = [
        implied_fuel_price(file(**unit), shipped(), default_calendar(), "energy", 3, "", Decimal(n)) for n in (-12, 26)
    ]
    assert implied == [-2, 2]


def test_a_bid_adder_under_the_soft_cap_and_above_it():
    mitigation = {"frequency_percent": 90, "resource_adequacy_percent": 25, "bid_adder": 200}
    unit = {"energy_options": ["frequently_mitigated"], "mitigation": mitigation, "energy_opportunity_cost": 10}

    def default(gas, **conditions):
        return price("2021-03-24", prices={"gas_commodity": gas}, conditions=conditions, **unit).find("energy").default

    assert default("99.50") == Decimal("998.20")  # 110% x 762 + 150 + 10
    assert default("149.50") == 1000
    assert default("149.50", approved_above_soft_cap=True) == 1352  # 1142, both adders at 100, and 10
    assert default("2", accepted_manual_price="149.50") == 1252  # no multiplier


def test_storage_on_the_long_day():
    storage = {"charge_hours": 4, "discharge_hours": 3, "round_trip_percent": 85, "operation_cost": 30}
    battery = BARE | {"fuel": "storage", "pmax": 20, "energy_options": ["storage"], "storage": storage}
    lmps = [*[40] * 10, -10, 14, 24, 40, *[45] * 8, 90, 48, 200]
    defaults = [
        str(price("2024-11-03", market, prices={"hourly_lmps": lmps}, **battery).find("energy").default)
        for market in ("DAM", "RTM")
    ]
    # Charging averages 17, or 20 after losses; with 30 that beats the 48 of the dearest block in real time too.
    assert defaults == ["55.00", "55.00"]
    lmps[-2] = 70
    assert price("2024-11-03", prices={"hourly_lmps": lmps}, **battery).find("energy").default == 77
