from datetime import date
from decimal import Decimal

import pytest

from compliance.imports.kinds import kind_named
from compliance.imports.tables.columns import template
from compliance.imports.tables.report import TableError
from compliance.master_file import layout, selectors
from compliance.master_file.models import CostData
from compliance.registry.models import Resource
from rules.costs import resource as schema
from rules.costs.inputs import ResourceData
from tests import rts_gmlc
from tests.compliance.prices.importing import read, refused, store
from tests.world import pt

DAY = date(2024, 1, 12)
GAS = """\
RES_ID,FUEL_TYPE,FUEL_REGION,MIN_GEN,MIN_LOAD_COST,HEAT_MW_OUTPUT,HEAT_HEAT_RATE,STRT_COOLING_TIME,STRT_STARTUP_FUEL
unit 1,Natural Gas,frsce3,10,$100,50,7900,240,150
UNIT 1,,,10,,10,8000,0,120
UNIT 1,,,,,40,7700,0,120
"""


def imported(world, text):
    store("cost-data", text, effective_date="2024-01-01")
    return selectors.cost_data_on(world.unit1, DAY).resource_data


def test_rows_in_any_order_make_one_record(world):
    assert imported(world, GAS) == ResourceData(
        fuel="gas",
        fuel_region="FRSCE3",
        pmin=10,
        min_load_other_costs=100,
        heat_rate_curve=[{"mw": mw, "btu_per_kwh": rate} for mw, rate in ((10, 8000), (40, 7700), (50, 7900))],
        start_up=[{"cooling_minutes": 0, "fuel_mmbtu": 120}, {"cooling_minutes": 240, "fuel_mmbtu": 150}],
    )


def test_data_is_dated_and_a_correction_leaves_the_past_alone(world, clock):
    clock("2024-01-01 09:00")
    assert store("cost-data", GAS, effective_date="2024-01-01") == (1, 0, 0)
    assert store("cost-data", GAS.replace("$100", "100.00"), effective_date="2024-01-01") == (0, 0, 1)
    clock("2024-03-01 09:00")
    assert store("cost-data", GAS.replace("$100", "110"), effective_date="2024-01-01") == (0, 1, 0)
    assert store("cost-data", GAS.replace("frsce3", "FRPGE2"), effective_date="2024-02-01") == (1, 0, 0)
    now, then = (selectors.cost_data_on(world.unit1, DAY, at) for at in (None, pt("2024-01-12 09:00")))
    assert now.resource_data.min_load_other_costs == 110
    assert then.resource_data.min_load_other_costs == 100
    assert selectors.cost_data_on(world.unit1, date(2023, 12, 31)) is None
    assert list(selectors.resources_in_region("frsce3", DAY)) == [world.unit1]
    assert list(selectors.resources_in_region("FRSCE3", date(2024, 2, 1))) == []


def test_configurations_come_lowest_first_with_their_transitions(world):
    data = imported(
        world,
        "RES_ID,CONFIG_ID,HEAT_MW_OUTPUT,HEAT_HEAT_RATE,NEGOTIATED_ENERGY,TO_CONFIG_ID,TRANS_REGISTERED\n"
        "UNIT 1,2x1,200,7200,30\nUNIT 1,2x1,300,7100,35\nUNIT 1,2x1,400,7000\n"
        "UNIT 1,1x1,100,7500,28,2x1,900\nUNIT 1,1x1,190,7300\n",
    )
    assert [(each.name, each.negotiated_energy) for each in data.configurations] == [("1x1", (28,)), ("2x1", (30, 35))]
    assert data.transitions == (schema.Transition(from_configuration="1x1", to_configuration="2x1", registered=900),)


def test_hydro_with_its_hubs_and_ranked_options(world):
    data = imported(
        world,
        "RES_ID,FUEL_TYPE,MAX_GEN,ENERGY_OPTIONS,HYDRO_DEFAULT_HUB,HYDRO_HUB,HYDRO_HUB_MW\n"
        "UNIT 1,Water,100,Hydro; Variable cost,PHMIDC,PHNP15,40\nUNIT 1,,,,,PHSP15,10\n",
    )
    assert data.energy_options == ("hydro", "variable_cost")
    assert data.hydro == schema.Hydro(default_hub="PHMIDC", transmission_rights={"PHNP15": 40, "PHSP15": 10})


@pytest.mark.parametrize(("obligation", "rate"), [("Y", "0.053"), ("N", "0"), ("", "0.053")])
def test_no_obligation_means_no_emission_rate(world, obligation, rate):
    text = f"RES_ID,FUEL_TYPE,GHG_COMPLIANCE_OBLIG,GHG_EMISSION_RATE\nUNIT 1,gas,{obligation},0.053\n"
    assert imported(world, text).ghg_emission_rate == Decimal(rate)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GAS.replace(",10,,10,", ",11,,10,"), "row 3, column MIN_GEN: differs from row 2, which has 10"),
        (GAS.replace("7700", "-7700"), "row 4, column HEAT_HEAT_RATE: UNIT 1: Input should be greater than 0"),
        (GAS.replace("7700", ""), "row 4, column HEAT_HEAT_RATE: UNIT 1: is missing"),
        (GAS.replace(",40,", ",,"), "row 4, column HEAT_MW_OUTPUT: needs a value"),
        (GAS.replace(",10,8000", ",12,8000"), "MIN_GEN is 10, but the curve runs from 12 to 50 MW"),
        ("RES_ID,MAX_GEN\nUNIT 1,50\n", "column FUEL_TYPE"),
        ("RES_ID,FUEL_TYPE,GHG_COMPLIANCE_OBLIG\nUNIT 1,gas,Y\n", "column GHG_EMISSION_RATE"),
        ("RES_ID,FUEL_TYPE,STRT_STARTUP_COST\nUNIT 1,gas,900\n", "so it has no STRT_STARTUP_COST"),
    ],
)
def test_a_fault_is_placed_in_the_files_own_terms(text, cause):
    assert cause in refused("cost-data", text, effective_date="2024-01-01")


def test_an_unknown_resource_refuses_the_whole_file(world):
    message = refused("cost-data", GAS + "UNIT 9,gas\n", how=store, effective_date="2024-01-01")
    assert "row 5, column RES_ID: there is no resource with the ID UNIT 9" in message
    assert not CostData.objects.exists()


def test_the_template_reads():
    rows, _ = read("cost-data", template(kind_named("cost-data").columns))
    assert [row["fuel"] for row in rows] == ["gas"]


def test_every_field_of_the_data_has_a_column():
    def attributes(*fields):
        return {each.attribute for each in fields}

    stage = attributes(*layout.OPERATING, layout.NEGOTIATED) | {*layout.CURVES, "start_up"}
    expected = {
        ResourceData: attributes(*layout.RESOURCE) | stage | {*layout.OPTIONS, "configurations", "transitions"},
        schema.Configuration: stage | {"name"},
        schema.HeatRatePoint: attributes(layout.OUTPUT, layout.CURVES["heat_rate_curve"]),
        schema.CostPoint: attributes(layout.OUTPUT, layout.CURVES["cost_curve"]),
        schema.StartUp: attributes(*layout.START_UP),
        schema.Transition: attributes(layout.TRANSITION_TO, *layout.TRANSITION) | {"from_configuration"},
        schema.Mitigation: attributes(*layout.OPTIONS["mitigation"]),
        schema.Hydro: attributes(*layout.OPTIONS["hydro"]) | {"transmission_rights"},
        schema.Storage: attributes(*layout.OPTIONS["storage"]),
    }
    assert {model: set(model.model_fields) for model in expected} == expected


def test_the_gas_units_of_rts_gmlc(db, real_data):
    store("resources", rts_gmlc.resources_csv(real_data))
    assert store("cost-data", rts_gmlc.cost_data_csv(real_data)) == (37, 0, 0)
    assert selectors.resources_in_region("FRSCE3", DAY).count() == 37
    data = selectors.cost_data_on(Resource.objects.get(resource_id="107_CC_1"), DAY).resource_data
    low, high = data.heat_rate_curve[:2]
    assert low.mw == 170
    assert low.btu_per_kwh == 7222
    assert data.pmax == 355
    assert round((high.mw * high.btu_per_kwh - low.mw * low.btu_per_kwh) / (high.mw - low.mw), 2) == 5970
    assert [each.fuel_mmbtu for each in data.start_up] == [Decimal("3196.6"), Decimal("4536.1"), Decimal("7215.1")]


def test_a_battery_has_a_negative_pmin_and_may_charge_for_part_of_an_hour(world):
    data = imported(
        world,
        "RES_ID,FUEL_TYPE,MIN_GEN,MAX_GEN,ENERGY_OPTIONS,STORAGE_CHARGE_HOURS,STORAGE_DISCHARGE_HOURS,STORAGE_ROUND_TRIP\n"
        "UNIT 1,storage,-20,20,storage,4.7,4,85\n",
    )
    assert (data.pmin, data.storage.charge_hours, data.storage.discharge_hours) == (-20, Decimal("4.7"), 4)


def test_the_packs_limits_hold_for_an_import_and_for_the_api(world):
    points = "".join(f"UNIT 1,{mw},8000\n" for mw in range(1, 13))
    with pytest.raises(TableError, match=r"HEAT_MW_OUTPUT.*needs 2 to 11 points .* and has 12"):
        imported(world, f"RES_ID,HEAT_MW_OUTPUT,HEAT_HEAT_RATE\n{points}")
    body = {"starts": "2024-01-01", "data": {"fuel": "gas", "start_up": [{}] * 4}}
    answer = world.api(world.administrator).post(f"/api/v1/resources/{world.unit1.pk}/cost-data/", body, format="json")
    assert (answer.status_code, answer.json()["errors"][0]["attr"]) == (400, "start_up")
