"""The filing letter's resource, and short ways to vary and price it."""

from rules.costs.inputs import LevelsFile
from rules.costs.levels import reference_levels
from rules.dates.calendar import default_calendar
from rules.library import shipped

WEDNESDAY = "2020-07-08"


def curve(*points):
    return [{"mw": mw, "btu_per_kwh": rate} for mw, rate in points]


GAS = {"gas_commodity": "2.00", "gas_transport": "0.50"}
UNIT = {
    "fuel": "gas",
    "min_load_other_costs": "100",
    "energy_om": "2",
    "heat_rate_curve": curve((10, 8000), (40, 7700), (50, 7900)),
}
BARE = dict.fromkeys(("min_load_other_costs", "energy_om")) | {"heat_rate_curve": []}


def file(day=WEDNESDAY, market="RTM", prices=None, conditions=None, parameters=None, **resource):
    return LevelsFile.model_validate(
        {
            "trading_day": day,
            "market": market,
            "prices": GAS | (prices or {}),
            "resource": UNIT | resource,
            "conditions": conditions or {},
            "parameters": parameters or {},
        }
    )


def price(*args, **changes):
    return reference_levels(file(*args, **changes), shipped(), default_calendar())


def amounts(level):
    return tuple(None if amount is None else str(amount) for amount in (level.cost, level.default, level.threshold))
