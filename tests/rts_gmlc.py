"""The gas units of NREL's RTS-GMLC test system, as files that the importer takes.

`resources_csv(folder)` is for the kind `resources`, and `cost_data_csv(folder)` for `cost-data`.
"""

import csv
import io
from decimal import Decimal

_TONNES_A_POUND = Decimal("0.00045359237")
_TECHNOLOGIES = {"CC": "combined_cycle", "CT": "combustion_turbine"}


def gas_units(folder):
    with (folder / "rts_gmlc_gen.csv").open(newline="") as file:
        return [unit for unit in csv.DictReader(file) if unit["Fuel"] == "NG"]


def average_heat_rates(unit):
    """(MW, Btu/kWh) at each point. The source gives the average at the first, and incremental rates after it."""
    shares = [unit[f"Output_pct_{index}"] for index in range(5)]
    outputs = [round(Decimal(share) * Decimal(unit["PMax MW"]), 2) for share in shares if share != "NA"]
    heat = [outputs[0] * Decimal(unit["HR_avg_0"])]
    for index in range(1, len(outputs)):
        heat.append(heat[-1] + (outputs[index] - outputs[index - 1]) * Decimal(unit[f"HR_incr_{index}"]))
    return [(mw, round(total / mw, 4)) for mw, total in zip(outputs, heat, strict=True)]


def resources_csv(folder):
    return _csv(
        {
            "resource_id": unit["GEN UID"],
            "name": f"RTS-GMLC {unit['Category']} {unit['GEN UID']}",
            "energy_source": "NATURAL GAS",
            "net_dependable_mw": unit["PMax MW"],
        }
        for unit in gas_units(folder)
    )


def cost_data_csv(folder, region="FRSCE3", starts="2023-01-01"):
    return _csv(row for unit in gas_units(folder) for row in _cost_rows(unit, region, starts))


def _cost_rows(unit, region, starts):
    key = {"RES_ID": unit["GEN UID"], "EFFECTIVE_DATE": starts}
    yield key | {
        "FUEL_TYPE": "GAS",
        "TECHNOLOGY": _TECHNOLOGIES[unit["Unit Type"]],
        "FUEL_REGION": region,
        "MIN_GEN": unit["PMin MW"],
        "MAX_GEN": unit["PMax MW"],
        "VOM": unit["VOM"],
        "GHG_COMPLIANCE_OBLIG": "Y",
        "GHG_EMISSION_RATE": round(Decimal(unit["Emissions CO2 Lbs/MMBTU"]) * _TONNES_A_POUND, 6),
    }
    for mw, heat_rate in average_heat_rates(unit):
        yield key | {"HEAT_MW_OUTPUT": mw, "HEAT_HEAT_RATE": heat_rate}
    for number, state in enumerate(("Hot", "Warm", "Cold"), 1):
        yield key | {
            "STRT_SEGMENT": number,
            "STRT_COOLING_TIME": Decimal(unit[f"Start Time {state} Hr"]) * 60,
            "STRT_STARTUP_FUEL": unit[f"Start Heat {state} MBTU"],  # the source's MBTU is a million Btu
        }


def _csv(rows):
    rows, text = list(rows), io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
