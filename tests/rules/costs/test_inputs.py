import json

import pytest
from pydantic import ValidationError

from rules.costs.inputs import ResourceData
from rules.errors import InputError
from tests.rules.costs.units import BARE, curve, file, price

STAGES = [{"name": "A"}, {"name": "B"}]


def test_resource_data_reads_back_from_json():
    stages = [{"name": "A", "heat_rate_curve": curve((1, "8000.50"), (2, 9000)), "start_up": [{"minutes": 5}]}]
    resource = file(**BARE, fuel=" Gas", configurations=stages, configurations_changed_on="2020-01-02").resource
    assert ResourceData.model_validate(json.loads(resource.model_dump_json())) == resource


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"heat_rate_curve": curve((10, 8000), (10, 7000))}, "10 follows 10"),
        ({"pmax": 60}, "the curve runs from 10 to 50"),
        ({"start_up": [{"fuel_cost": 5}]}, "has no fuel_cost"),
        ({"negotiated_energy": [1, 2, 3]}, "there are 2"),
        ({"energy_om": "1e999999999"}, "too large"),
        ({"energy_om": "1e-999999999"}, "decimal places"),
        ({"energy_om": "NaN"}, "finite"),
        ({"energy_options": ["lmp", "LMP"]}, "lists lmp twice"),
        ({"configurations": STAGES}, "for each configuration"),
        (
            BARE | {"configurations": STAGES, "transitions": [{"from_configuration": "B", "to_configuration": "A"}]},
            "not an upward move",
        ),
        ({"prices": {"gas_delivered": 3}}, "not both"),
        ({"prices": {"gas_delivered": 3, "gas_commodity": None, "gas_transport": None}}, "needs gas_transport"),
        ({"prices": {"gas_index_day": "2020-07-09"}}, "after the trading day"),
        ({"conditions": {"approved_levels": [{"bid_type": "energy", "amount": 1}] * 2}}, "a level twice"),
        ({"prices": {"hourly_lmps": [1, 2]}}, "each hour"),
    ],
)
def test_data_that_cannot_be_right_is_refused(changes, cause):
    with pytest.raises(ValidationError, match=cause):
        file(**changes)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"prices": {"gas_commodity": None}}, "prices.gas_commodity: is missing"),
        ({"heat_rate_curve": []}, "resource.heat_rate_curve: is missing"),
        ({"fuel": "oil"}, "resource.fuel_price: is missing"),
        ({"parameters": {"commitment_multiplier": 2}}, "parameters.commitment_multiplier: is not one of"),
    ],
)
def test_what_a_formula_needs_is_never_taken_for_zero(changes, place):
    with pytest.raises(InputError, match=place):
        price(**changes)
