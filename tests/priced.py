"""Gives a `world` resource the cost data and prices of the examples in CAISO's 2020 filing letter.

On a 110% day its minimum load cost is $300, its default bid $375 and its threshold $395; on a 125% day, $425.
"""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from audits.thresholds.services import conditions
from compliance.master_file.services import record_cost_data
from compliance.prices.services import record_charges, record_fuel_prices, record_transport_rate
from rules.costs.inputs import ResourceData

REGION = "FRTEST"
SINCE = date(2019, 1, 1)
KNOWN = datetime(2019, 1, 1, tzinfo=UTC)
NOVEMBER = [date(2025, 11, 1) + timedelta(days=n) for n in range(30)]

LETTER_UNIT = {
    "fuel": "gas",
    "min_load_other_costs": "100",
    "energy_om": "2",
    "heat_rate_curve": [
        {"mw": "10", "btu_per_kwh": "8000"},
        {"mw": "40", "btu_per_kwh": "7700"},
        {"mw": "50", "btu_per_kwh": "7900"},
    ],
    "start_up": [{"fuel_mmbtu": "100"}],
}


def give_prices(region=REGION, gas="2.00", transport="0.50", days=NOVEMBER):
    """An index for each of `days`. Any other day since 2019 falls back to the same price."""
    record_fuel_prices(region, dict.fromkeys([SINCE, *days], Decimal(gas)), delivered=False, at=KNOWN)
    record_transport_rate(region, SINCE, Decimal(transport), at=KNOWN)
    record_charges(SINCE, Decimal(0), at=KNOWN)


def give_cost_data(resource, region=REGION, starts=SINCE, at=KNOWN, **changes):
    """The letter's unit, with any fields of `ResourceData` changed."""
    data = ResourceData.model_validate({**LETTER_UNIT, **changes})
    return record_cost_data(resource, data, starts, fuel_region=region, at=at)


def letter_unit(resource, **changes):
    """Both of the above. Returns the resource."""
    give_prices()
    give_cost_data(resource, **changes)
    return resource


def hydro_unit(resource, by):
    """A resource whose Hydro Default Energy Bid is set by its gas floor. `by` is one of the audit staff."""
    give_prices()
    hydro = {"fuel": "hydro", "pmin": "0", "pmax": "50", "hydro": {"default_hub": "Mid-C"}}
    record_cost_data(resource, ResourceData.model_validate(hydro), SINCE, fuel_region=REGION, at=KNOWN)
    common = {"starts": SINCE, "reason": "Published.", "by": by, "now": KNOWN}
    ten = Decimal(10)
    conditions.record_hub_prices("Mid-C", day_ahead=ten, balance_of_month=ten, monthly_futures=[ten, ten], **common)
    return resource
