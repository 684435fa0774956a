"""The `levels` command and its API twin."""

import json
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

MANAGE = Path(__file__).parents[2] / "manage.py"
SAMPLE = """\
{"trading_day": "2020-07-08", "market": "RTM",
 "prices": {"gas_commodity": "2.00", "gas_transport": "0.50", "ghg_allowance": "0", "gmc": "0"},
 "resource": {"fuel": "gas", "min_load_other_costs": "100", "energy_om": "2", "ghg_emission_rate": "0",
   "heat_rate_curve": [{"mw": "10", "btu_per_kwh": "8000"},
                       {"mw": "40", "btu_per_kwh": "7700"}, {"mw": "50", "btu_per_kwh": "7900"}]}}
"""
RESULT = {
    "minimum_load": {"cost": "300.00", "default": "375.00", "threshold": "395.00"},
    "energy": [
        {"from_mw": "10", "to_mw": "40", "cost": "21.00", "default": "23.10", "threshold": "24.77"},
        {"from_mw": "40", "to_mw": "50", "cost": "23.75", "default": "26.13", "threshold": "28.04"},
    ],
}
NO_GAS_PRICE = SAMPLE.replace('"gas_commodity": "2.00", ', "")


@pytest.fixture
def levels(tmp_path):
    def run(text, *options, name="unit.json"):
        (tmp_path / name).write_text(text)
        call_command("levels", str(tmp_path / name), *options, stdout=(out := StringIO()))
        return out.getvalue()

    return run


@pytest.mark.parametrize("name", ["unit.json", "unit.yaml"])
def test_the_sample(levels, name):
    assert json.loads(levels(SAMPLE, "--json", name=name)) == RESULT


def test_the_working_is_shown_to_people_and_on_request(levels):
    assert "125% x $316.00" in levels(SAMPLE)
    level = json.loads(levels(SAMPLE, "--json", "--working"))["minimum_load"]
    line = {
        "label": "Default bid",
        "arithmetic": "125% x $300.00",
        "amount": "375.00",
        "unit": "$",
        "section": "30.4.4.1",
    }
    assert line in level["working"]
    assert level["trace"][-1]["rule"] == "scalar-on-other-days"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"7700"', '"high"', r"unit.json, line 5: resource.heat_rate_curve\[1\].btu_per_kwh: .*'high'"),
        ('"40"', '"4"', "unit.json, line 4: resource.heat_rate_curve: each point's MW"),
        ('"energy_om"', '"energy_o_m"', "unit.json, line 3: resource.energy_o_m: is not a known field"),
        ("2020-07-08", "2020-02-30", "unit.json, line 1: trading_day: should be a date"),
        ("2020-07-08", "0001-01-01", "unit.json, line 1: trading_day: .*calendar covers"),
        ('"gas_commodity": "2.00", ', "", "unit.json, line 2: prices.gas_commodity: is missing"),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_cause(levels, old, new, message):
    with pytest.raises(CommandError, match=message):
        levels(SAMPLE.replace(old, new))


def test_a_script_gets_status_1_and_no_traceback(tmp_path):
    (tmp_path / "unit.json").write_text(NO_GAS_PRICE)
    done = subprocess.run([sys.executable, MANAGE, "levels", "unit.json"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "prices.gas_commodity" in done.stderr


def test_a_caution_is_in_the_table_and_the_json(levels):
    later = SAMPLE.replace("2020-07-08", "2025-07-15").replace('"energy_om": "2"', '"technology": "steam"')
    assert "Cautions" in levels(later)
    assert "January 1, 2022" in json.loads(levels(later, "--json"))["cautions"][0]


def test_the_api_twin(world):
    api = world.api(world.auditor)
    assert api.post("/api/v1/levels/", json.loads(SAMPLE)).json() == RESULT
    assert api.post("/api/v1/levels/?working=true", json.loads(SAMPLE)).json()["energy"][0]["working"]
    refused = api.post("/api/v1/levels/", json.loads(NO_GAS_PRICE))
    assert (refused.status_code, refused.json()["errors"][0]["attr"]) == (400, "prices.gas_commodity")


def test_only_the_file_chooses_readings_as_with_assess(world, levels, settings):
    settings.RULE_PARAMETERS = {"other_fuel_scaling": "fuel_and_other_costs"}
    oil = SAMPLE.replace('"fuel": "gas"', '"fuel": "oil", "fuel_price": "10"')
    chosen = oil.replace('"market"', '"parameters": {"other_fuel_scaling": "fuel_and_other_costs"}, "market"')
    for text, threshold in ((oil, "1225.00"), (chosen, "1237.50")):  # 125% x (880 + 100), or 110 when scaled
        assert json.loads(levels(text, "--json"))["minimum_load"]["threshold"] == threshold
        twin = world.api(world.auditor).post("/api/v1/levels/", json.loads(text))
        assert twin.json()["minimum_load"]["threshold"] == threshold
