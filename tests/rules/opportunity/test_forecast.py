"""The six steps of 30.4.6.2.2, and the periods of limits."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from pydantic import ValidationError

from rules.dates import pacific, periods
from rules.errors import InputError
from rules.files.source import problems_of
from rules.opportunity.forecast import days_of, forecast_prices, hours_between
from rules.opportunity.inputs import PriceForecast
from rules.opportunity.periods import Limitation, limits_from

FLAT = {"power_future": 40, "past_power": 40, "gas_future": 3, "gas_transport": 1}


def inputs(month, futures=FLAT, **changes):
    """Each past hour's mean LMP is 100 x its day + its clock hour, and half a dollar more in a repeated hour."""
    past = periods.add(month, -1, "years")
    lmps = []
    for quarter in range(4 * hours_between(past, periods.add(past, 1, "months"))):
        start = pacific.start_of(past) + timedelta(minutes=15 * quarter)
        clock = start.astimezone(pacific.PACIFIC)
        lmps.append(
            {"start": start, "price": 100 * clock.day + clock.hour + clock.fold / 2 + (-3, -1, 0, 4)[quarter % 4]}
        )
    days = [{"day": day, "gas_commodity": 3, "gas_transport": 1, "ghg_allowance": 20} for day in days_of(past)]
    return {"months": [{"month": month, **futures}], "past_days": days, "past_lmps": lmps, **changes}


def prices_on(day):
    month = day.replace(day=1)
    prices = forecast_prices(PriceForecast.model_validate(inputs(month))).prices
    return prices[hours_between(month, day) : hours_between(month, day + timedelta(1))]


def test_a_month_may_be_written_without_its_day():
    given = {"past_days": [], "past_lmps": []}
    assert PriceForecast(months=[{"month": "2026-11", **FLAT}], **given).months[0].month == date(2026, 11, 1)
    for months, place in (([{"month": "2026-13", **FLAT}], ("months", 0, "month")), ([], ("months",))):
        with pytest.raises(ValidationError) as caught:
            PriceForecast(months=months, **given)
        assert [each.place for each in problems_of(caught.value)] == [place]  # a bad item is not also a missing one


def test_last_years_heat_rate_is_scaled_by_the_futures():
    futures = {"power_future": 72, "gas_future": 4, "gas_transport": "1.5", "past_power": 40}
    given = inputs(date(2026, 7, 1), futures, ghg_emission_rate="0.05", ghg_allowance=40)
    forecast = forecast_prices(PriceForecast.model_validate(given))
    # 72 / (4 + 2) = 12 and 40 / (3 + 1) = 10. The first hour's rate is 100 / (3 + 1 + 1) = 20, and fuel will cost 7.50.
    assert [line.amount for line in forecast.working] == [12, 10, Decimal("1.2"), Decimal("7.50")]
    assert forecast.prices[0] == 20 * Decimal("1.2") * Decimal("7.50")


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        (date(2026, 3, 8), [800, 801, *range(803, 824)]),  # 23 hours
        (date(2026, 3, 9), [900, 901, 903, *range(903, 924)]),  # 23 hours last year
        (date(2026, 11, 1), [100, 101, *range(101, 124)]),  # 25 hours
        (date(2026, 11, 2), list(range(200, 224))),  # 25 hours last year
        (date(2028, 2, 29), list(range(2800, 2824))),
    ],
)
def test_hours_are_matched_by_date_and_clock(day, hours):
    assert prices_on(day) == hours


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (
            lambda given: given["past_lmps"].pop(5),
            "Too little price history: no fifteen-minute LMP for Feb 1, 2025 01:15",
        ),
        (lambda given: given["past_days"].pop(), "Too little price history: no gas price for Feb 28, 2025"),
        (lambda given: given["past_lmps"].append(given["past_lmps"][0]), "overlaps an earlier interval"),
        (lambda given: given["past_lmps"][0].update(start="2025-02-01T00:05:00-08:00"), "overlap two intervals"),
        (lambda given: given["past_days"][0].update(gas_commodity=-1), "has no implied heat rate"),
        (lambda given: given["months"][0].update(past_power=0), "above zero"),
        (lambda given: given["months"].append(given["months"][0]), "should be 2026-03-01"),
        (lambda given: given.update(ghg_emission_rate="0.05"), "ghg_allowance: is missing"),
    ],
)
def test_a_gap_or_an_overlap_is_named(spoil, said):
    spoil(given := inputs(date(2026, 2, 1)))
    with pytest.raises(InputError, match=said):
        forecast_prices(PriceForecast.model_validate(given))


def test_what_remains_of_monthly_annual_and_rolling_limits():
    month = date(2026, 11, 1)
    use = {("starts", periods.add(month, -back, "months")): Decimal(back) for back in range(1, 12)}
    held = [Limitation("starts", period, Decimal(100)) for period in ("rolling", "annual", "monthly")]
    rolling, year, next_year, november, *others = limits_from(held, use, month)
    assert [each.remaining for each in (rolling, *rolling.further_windows)] == [
        34,
        45,
        55,
        64,
        72,
        79,
        85,
        90,
        94,
        97,
        99,
        100,
    ]
    assert (rolling.last_hour, rolling.further_windows[-1].last_hour) == (721, 8760)
    assert (year.remaining, year.last_hour, next_year.remaining, next_year.first_hour) == (45, 1465, 100, 1466)
    assert (november.last_hour, len(others), others[3].last_hour - others[3].first_hour + 1) == (721, 11, 743)
    del use["starts", date(2026, 3, 1)]
    with pytest.raises(InputError, match="No use of starts is reported for Mar 2026"):
        limits_from(held, use, month)
