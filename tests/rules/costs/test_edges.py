"""Storage, other fuels, older indices, limits on the data, and provisions that have since been amended."""

from decimal import Decimal

import pytest
from pydantic import ValidationError

from rules.costs.levels import reference_levels
from rules.dates.calendar import default_calendar
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.files.source import Source
from rules.library import shipped
from tests.rules.costs.units import BARE, amounts, curve, file, price

HOURS = [30] * 9 + [-10] * 4 + [20, 20, 40, 60, 90, 120, 150, 100, 50, 40, 30]
OIL = BARE | {
    "fuel": "oil",
    "cost_curve": [{"mw": 10, "cost_per_mwh": 100}, {"mw": 50, "cost_per_mwh": 90}],
    "start_up": [{"minutes": 30, "fuel_cost": 1000, "auxiliary_mwh": 10}],
    "prices": {"gmc": "0.40", "electricity": 50},
}


def battery(day="2023-07-12", market="RTM", lmps=HOURS, **changes):
    storage = {"charge_hours": 4, "discharge_hours": 4, "round_trip_percent": 80, "operation_cost": 20} | changes
    resource = BARE | {"fuel": "storage", "pmin": -50, "pmax": 50, "energy_options": ["storage"], "storage": storage}
    return price(day, market, {"hourly_lmps": lmps}, **resource).find("energy")


def under(name, change, levels_file):
    """Price on a later version of a pack, whose data `change` alters."""
    pack = shipped().versions(name)[0]
    changed = Pack(pack.file.model_copy(update={"version": 2, **change(pack.file)}), pack.source)
    return reference_levels(levels_file, shipped().plus([changed]), default_calendar())


def without(decision):
    return lambda pack: {"decisions": {name: each for name, each in pack.decisions.items() if name != decision}}


def test_a_battery_runs_from_its_negative_pmin():
    level = battery()
    assert (level.from_mw, level.to_mw, level.default) == (-50, 50, 99)  # 110% of the least of 90, 120, 150 and 100


@pytest.mark.parametrize(
    ("changes", "default"),
    [
        # Four hours at $10 and 0.7 of the one before at $20 average $11.489; / 80%, + $20, x 110%.
        ({"charge_hours": "4.7", "market": "DAM", "lmps": [50] * 8 + [20] + [10] * 4 + [50] * 11}, "37.80"),
        ({"charge_hours": "4.7", "market": "DAM", "lmps": [50] * 8 + [10] * 4 + [20] + [50] * 11}, "37.80"),
        ({"discharge_hours": "4.5"}, "66.00"),  # the dearest block takes half of the $60 hour
        ({"discharge_hours": "0.5"}, "165.00"),
    ],
)
def test_a_block_may_end_within_an_hour(changes, default):
    assert battery(**changes).default == Decimal(default)


def test_whole_hours_are_still_written_as_integers():
    storage = {"charge_hours": "4.7", "discharge_hours": 4, "round_trip_percent": 80}
    written = file(**BARE, fuel="storage", storage=storage).model_dump(mode="json")["resource"]["storage"]
    assert (written["charge_hours"], written["discharge_hours"]) == ("4.7", 4)


def test_a_batterys_curve_covers_its_discharging():
    costs = [{"mw": 0, "cost_per_mwh": 30}, {"mw": 50, "cost_per_mwh": 30}]
    assert price(**BARE, fuel="storage", pmin=-50, cost_curve=costs).find("energy").default == 33


def test_only_storage_has_a_negative_pmin():
    with pytest.raises(ValidationError, match="only a storage resource"):
        file(**BARE, pmin=-50, pmax=50)


def test_auxiliary_power_counts_only_for_gas():
    assert amounts(price(**OIL).find("start_up"))[:2] == ("1001.00", "1251.25")
    assert price(**OIL, parameters={"other_fuel_auxiliary_power": "included"}).find("start_up").cost == 1501
    assert price(prices={"electricity": 50}, start_up=[{"auxiliary_mwh": 10}]).find("start_up").cost == 500


def test_nor_does_it_count_in_an_oil_units_transition():
    stages = [
        {"name": name, "cost_curve": OIL["cost_curve"], "start_up": [{"fuel_cost": cost, "auxiliary_mwh": power}]}
        for name, cost, power in (("A", 1000, 1), ("B", 1600, 9))
    ]
    levels = price(**BARE, fuel="oil", prices={"electricity": 50}, configurations=stages)
    assert levels.find("transition", configuration="A").cost == 600


def test_a_pack_from_before_that_rule_gives_what_it_gave():
    assert under("commitment_costs", without("auxiliary_power_bars"), file(**OIL)).find("start_up").cost == 1501


@pytest.mark.parametrize(
    ("published", "conditions", "threshold"),
    [("2020-07-08", {}, 395), ("2020-07-07", {}, 425), ("2020-07-07", {"same_day_price": 4}, 615)],
)
def test_a_wednesday_on_an_older_index(published, conditions, threshold):
    level = price(prices={"gas_index_day": published}, conditions=conditions).find("minimum_load")
    assert level.threshold == threshold


def test_an_approved_amount_is_capped_and_one_for_no_level_is_named():
    approved = [{"bid_type": "energy", "amount": 2500}, {"bid_type": "start_up", "amount": 9}]
    levels = price("2023-07-12", prices={"gas_commodity": 300}, conditions={"approved_levels": approved})
    assert amounts(levels.find("energy")) == ("2285.80", "2000.00", "2765.18")
    assert "$9.00 approved for start-up segment 1 is not applied" in levels.gaps[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"heat_rate_curve": curve((10, 8000))}, "resource.heat_rate_curve: A curve needs 2 to 11 points"),
        ({"heat_rate_curve": curve(*((n, 8000) for n in range(12)))}, r"and has 12 \(Section 39.7.1.1.1\)"),
        ({"start_up": [{}] * 4}, "resource.start_up: .* at most 3"),
        (BARE | {"configurations": [{"name": "A", "start_up": [{}] * 4}]}, r"configurations\[0\].start_up"),
    ],
)
def test_the_packs_limit_points_and_starts(changes, cause):
    with pytest.raises(InputError, match=cause):
        price(**changes)


def test_an_amendment_moves_the_limit_and_a_pack_without_it_keeps_it():
    twelve = file(heat_rate_curve=curve(*((n, 8000) for n in range(1, 13))))
    text = shipped().versions("default_energy_bids")[0].source.text
    text = text.replace("value: 11,", "value: 12,").replace("version: 1", "version: 2")
    amended = shipped().plus([Pack.load(Source("amended.yaml", text))])
    assert reference_levels(twelve, amended, default_calendar()).find("energy", 11).to_mw == 12
    with pytest.raises(InputError, match="and has 12"):
        under("default_energy_bids", without("curve_limits"), twelve)


@pytest.mark.parametrize(
    ("day", "own", "cautioned"),
    [
        ("2021-12-31", {"energy_om": None}, []),
        ("2022-01-01", {"energy_om": None}, ["minimum_load", "energy", "energy"]),
        ("2025-07-15", {}, ["minimum_load"]),
        ("2025-07-15", {"min_load_om": 3}, []),
    ],
)
def test_the_default_om_is_cautioned_from_2022(day, own, cautioned):
    levels = price(day, technology="combined_cycle", **own)
    assert [level.bid_type for level in levels.levels if level.cautions] == cautioned
    assert len(levels.as_json().get("cautions", [])) == bool(cautioned)


@pytest.mark.parametrize(("day", "count"), [("2023-12-27", 0), ("2025-07-15", 1)])
def test_the_soft_cap_and_storage_bids_are_cautioned_from_2024(day, count):
    assert len(price(day, prices={"gas_commodity": 300}).find("energy").cautions) == count
    assert len(battery(day).cautions) == count
    assert price(day).cautions == []
