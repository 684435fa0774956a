"""Each field of a cost data file: its heading, its name on a page, and its place in `ResourceData`.

Headings are the Master File's where the tariff filing gives them, and in the same style elsewhere.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

from compliance.imports.tables.columns import Column, Type
from compliance.prices.models import CODE_LENGTH
from rules.costs.fields import Fuel, Methodology, Technology


@dataclass(frozen=True)
class Field:
    attribute: str
    column: Column

    @property
    def heading(self) -> str:
        return self.column.name

    @property
    def label(self) -> str:
        return self.column.help


def _field(heading: str, attribute: str, label: str, type: Type, example: str = "", **more: Any) -> Field:
    return Field(attribute, Column(heading, type, label, example, **more))


def _number(heading: str, attribute: str, label: str, unit: str, example: str = "") -> Field:
    return _field(heading, attribute, f"{label} ({unit})", Type.DECIMAL, example, unit=unit)


def _choice(
    heading: str, attribute: str, label: str, of: Any, example: str = "", synonyms: Mapping[str, str] | None = None
) -> Field:
    choices = get_args(get_args(of)[0])
    return _field(heading, attribute, label, Type.CHOICE, example, choices=choices, synonyms=synonyms or {})


def _code(heading: str, attribute: str, label: str, example: str = "") -> Field:
    return _field(heading, attribute, label, Type.TEXT, example, upper=True, max_length=CODE_LENGTH)


_FUELS = {"natural gas": "gas", "NG": "gas", "water": "hydro", "sun": "solar", "uranium": "nuclear"}

RESOURCE = (
    _choice("FUEL_TYPE", "fuel", "Fuel", Fuel, "gas", _FUELS),
    _choice("TECHNOLOGY", "technology", "Technology", Technology, "combustion_turbine"),
    _code("FUEL_REGION", "fuel_region", "Fuel region", "FRSCE3"),
    _code("PRICING_NODE", "pricing_node", "Pricing node"),
    _number("FUEL_PRICE", "fuel_price", "Price of a fuel other than gas", "$/MMBtu"),
    _field("NON_RESOURCE_SPECIFIC", "non_resource_specific", "Non-resource-specific", Type.BOOLEAN),
    _field("RMR", "rmr", "Reliability Must-Run", Type.BOOLEAN),
    _field("USE_LIMITED", "use_limited", "Use-limited", Type.BOOLEAN),
    _field("MONTHS_OF_LMPS", "months_of_lmps", "Months of LMP history", Type.INTEGER),
    _choice("COST_METHODOLOGY", "cost_methodology", "Cost methodology", Methodology),
    _choice("MIN_LOAD_METHODOLOGY", "min_load_methodology", "Minimum load cost methodology", Methodology),
    _number("GHG_EMISSION_RATE", "ghg_emission_rate", "Emission rate", "tonnes/MMBtu", "0.053165"),
    _number("VOM", "energy_om", "Energy operation and maintenance", "$/MWh", "2.00"),
    _number("ENERGY_GHG_COST", "energy_ghg_cost", "Energy greenhouse gas cost", "$/MWh"),
    _number("ENERGY_OPPORTUNITY_COST", "energy_opportunity_cost", "Energy opportunity cost", "$/MWh"),
    _field("ENERGY_OPTIONS", "energy_options", "Default Energy Bid options, in rank order", Type.TEXT),
    _number("TEMPORARY_ENERGY", "temporary_energy", "Temporary Default Energy Bid", "$/MWh"),
    _field("CONFIG_CHANGE_DATE", "configurations_changed_on", "Configurations last changed", Type.DATE),
)
OBLIGATION = _field("GHG_COMPLIANCE_OBLIG", "obligation", "Has a greenhouse gas obligation", Type.BOOLEAN, "Y")

OPTIONS = {
    "mitigation": (
        _number("FMU_FREQUENCY", "frequency_percent", "Mitigation frequency", "%"),
        _number("FMU_RA_SHARE", "resource_adequacy_percent", "Resource adequacy share", "%"),
        _field("FMU_MUST_OFFER", "must_offer", "All capacity must be offered", Type.BOOLEAN),
        _number("FMU_BID_ADDER", "bid_adder", "Unit-specific Bid Adder", "$/MWh"),
    ),
    "hydro": (
        _field("HYDRO_DEFAULT_HUB", "default_hub", "Default electric pricing hub", Type.TEXT),
        _field("HYDRO_STORAGE_MONTHS", "storage_months", "Storage horizon (months)", Type.INTEGER),
    ),
    "storage": (
        _field("STORAGE_CHARGE_HOURS", "charge_hours", "Hours to charge", Type.DECIMAL),
        _field("STORAGE_DISCHARGE_HOURS", "discharge_hours", "Hours to discharge", Type.DECIMAL),
        _number("STORAGE_ROUND_TRIP", "round_trip_percent", "Round-trip efficiency", "%"),
        _number("STORAGE_OPERATION_COST", "operation_cost", "Storage operation cost", "$/MWh"),
    ),
}
HUB = _field("HYDRO_HUB", "hub", "Further pricing hub", Type.TEXT)
HUB_RIGHTS = _number("HYDRO_HUB_MW", "mw", "Firm transmission rights", "MW")

CONFIGURATION = _field("CONFIG_ID", "name", "Configuration", Type.TEXT)
OPERATING = (
    _number("MIN_GEN", "pmin", "PMin", "MW", "10"),
    _number("MAX_GEN", "pmax", "PMax", "MW", "50"),
    _number("MIN_LOAD_COST", "min_load_other_costs", "Other minimum load costs", "$/h", "100"),
    _number("MIN_LOAD_VOM", "min_load_om", "Minimum load operation and maintenance", "$/MWh"),
    _number("ADDER_AMT", "min_load_maintenance", "Minimum load major maintenance", "$/h"),
    _number("MIN_LOAD_GHG_COST", "min_load_ghg_cost", "Minimum load greenhouse gas cost", "$/h"),
    _number("MIN_LOAD_OPPORTUNITY_COST", "min_load_opportunity_cost", "Minimum load opportunity cost", "$/h"),
    _number("MIN_LOAD_REGISTERED", "min_load_registered", "Registered minimum load cost", "$/h"),
)

OUTPUT = _number("HEAT_MW_OUTPUT", "mw", "Output", "MW")
CURVES = {
    "heat_rate_curve": _number("HEAT_HEAT_RATE", "btu_per_kwh", "Average heat rate", "Btu/kWh"),
    "cost_curve": _number("HEAT_AVG_COST", "cost_per_mwh", "Average cost", "$/MWh"),
}
NEGOTIATED = _number("NEGOTIATED_ENERGY", "negotiated_energy", "Negotiated Default Energy Bid", "$/MWh")

SEGMENT = _field("STRT_SEGMENT", "segment", "Start-up segment, from 1 for the hottest", Type.INTEGER, "1", minimum=1)
START_UP = (
    _number("STRT_COOLING_TIME", "cooling_minutes", "Cooling time", "min", "0"),
    _number("STRT_STARTUP_TIME", "minutes", "Start-Up Time", "min", "10"),
    _number("STRT_STARTUP_FUEL", "fuel_mmbtu", "Start-up fuel", "MMBtu", "120"),
    _number("STRT_STARTUP_COST", "fuel_cost", "Start-up fuel cost", "$"),
    _number("STRT_STARTUP_AUX", "auxiliary_mwh", "Start-up auxiliary energy", "MWh"),
    _number("STRT_GHG_COST", "ghg_cost", "Start-up greenhouse gas cost", "$"),
    _number("STRT_STARTUP_MMA", "maintenance", "Start-up major maintenance", "$"),
    _number("STRT_OPPORTUNITY_COST", "opportunity_cost", "Start-up opportunity cost", "$"),
    _number("STRT_REGISTERED", "registered", "Registered start-up cost", "$"),
)

TRANSITION_TO = _field("TO_CONFIG_ID", "to_configuration", "Transition to", Type.TEXT)
TRANSITION = (
    _number("TRANS_OPPORTUNITY_COST", "opportunity_cost", "Transition opportunity cost", "$"),
    _number("TRANS_REGISTERED", "registered", "Registered transition cost", "$"),
)

FIELDS = (
    *(CONFIGURATION, *OPERATING, OUTPUT, *CURVES.values(), SEGMENT, *START_UP, *RESOURCE, OBLIGATION, NEGOTIATED),
    *(TRANSITION_TO, *TRANSITION, *(each for fields in OPTIONS.values() for each in fields), HUB, HUB_RIGHTS),
)
