"""The demo's invented prices and cost data, and the requests that no one has audited yet."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.demo.cast import Cast
from audits.manual_requests.services import filing as manual
from compliance.evidence.services.intake import Upload
from compliance.master_file.services import record_cost_data
from compliance.prices.models import FuelRegion
from compliance.prices.services import record_charges, record_fuel_prices, record_transport_rate
from compliance.rulebook.selectors import current_calendar
from rules.costs.inputs import ResourceData
from rules.dates import pacific

REGION = "FRDEMO"
TRANSPORT = Decimal("0.50")
UNIT = ResourceData.model_validate(
    {
        "fuel": "gas",
        "min_load_other_costs": "100",
        "energy_om": "2",
        "heat_rate_curve": [
            {"mw": mw, "btu_per_kwh": rate} for mw, rate in (("10", "8000"), ("40", "7700"), ("50", "7900"))
        ],
        "start_up": [{"fuel_mmbtu": fuel} for fuel in ("100", "150", "200")],
    }
)
_WITHOUT_COST_DATA = "SAMPLE_4_NEW"  # so its request is left "Not screened"
# Each resource's markup on the delivered price, and on how many of the last days it asked for it.
_HABITS = {
    "FICTION_3_CT1": ("3.00", 11),
    "EXAMPLE_2_CC1": ("0.40", 3),
    "SAMPLE_2_STEAM": ("0.55", 2),
    _WITHOUT_COST_DATA: ("0.30", 1),
}


def delivered_price(day: date) -> Decimal:
    """Return the day's invented gas price, which rises and falls over five weeks."""
    return Decimal("2.00") + TRANSPORT + Decimal("0.04") * abs(day.toordinal() % 36 - 18)


def minimum_load_cost(price: Decimal) -> Decimal:
    """Return the cost as the coordinator would work it out: 10 MW at 8 MMBtu/MWh, and $100 of other costs."""
    return 80 * price + 100


def terms(day: date, price: Decimal) -> Terms:
    """Return a day-ahead request for the minimum load cost at that fuel price."""
    return Terms("DAM", day, "minimum_load", minimum_load_cost(price), fuel_price=price)


def quote(price: Decimal, day: date) -> "ContentFile[bytes]":
    """Return a supplier's quote for that price and gas day, as a text file."""
    return ContentFile(f"Imaginary Gas Supply\nQuote: ${price}/MMBtu delivered on {day}\n".encode(), "quote.txt")


def load_reference_data(cast: Cast, today: date) -> None:
    """Store the prices, charges and cost data that the demo's requests are screened on."""
    days = [today + timedelta(days=offset) for offset in range(-220, 9)]
    known = pacific.start_of(days[0])
    FuelRegion.objects.create(code=REGION, pricing_hub="SoCal Citygate")
    record_fuel_prices(REGION, {day: delivered_price(day) for day in days}, delivered=True, at=known)
    record_transport_rate(REGION, days[0], TRANSPORT, at=known)
    record_charges(days[0], Decimal(0), at=known)
    for resource, _, _ in cast.resources.values():
        if resource.resource_id != _WITHOUT_COST_DATA:
            record_cost_data(resource, UNIT, days[0], fuel_region=REGION, at=known)


def file_recent_requests(cast: Cast, today: date) -> None:
    """File the automated requests of the last few days, and one manual request that awaits a decision."""
    for resource_id, (markup, count) in _HABITS.items():
        resource, coordinator, trader = cast.resources[resource_id]
        for day in (today - timedelta(days=back) for back in reversed(range(count))):
            asked = terms(day, delivered_price(day) + Decimal(markup))
            filing.file_request(coordinator, resource, asked, by=trader, now=_morning(day - timedelta(days=1)))

    resource, coordinator, trader = cast.resources["EXAMPLE_1_CT2"]
    day = today + timedelta(days=2)
    price, now = delivered_price(day) + 2, _morning(current_calendar().add(today, -1))
    manually = manual.Terms("DAM", day, ["minimum_load", "energy"], price - TRANSPORT)
    upload = Upload(quote(price, day), "quote", pacific.day_of(now), gas_day=day, price=price)
    manual.file_request(coordinator, resource, manually, [upload], by=trader, now=now)


def _morning(day: date) -> datetime:
    return pacific.at_time(day, time(7, 50))
