"""The forecast of hourly LMPs from last year's prices and from futures (30.4.6.2.2(1) to (6))."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from rules import words
from rules.costs.working import Line, dollars, exact, figure, rounded
from rules.dates import pacific, periods
from rules.files.source import PlacedError
from rules.opportunity.inputs import FutureMonth, PastDay, PriceForecast

_HOUR, _QUARTER = 3600, 900
_SECTION, _RATE = "30.4.6.2.2", "MMBtu/MWh"
_LARGEST = 10**6


@dataclass(frozen=True)
class Forecast:
    prices: list[Decimal]
    working: list[Line]


def days_of(month: date) -> list[date]:
    """Return the days of the month that begins on this date."""
    return [month + timedelta(days) for days in range(periods.month_end(month).day)]


def hours_between(first: date, end: date) -> int:
    """Count the hours from the start of one Pacific day to the start of another."""
    return (pacific.start_of(end) - pacific.start_of(first)) // timedelta(hours=1)


def month_name(month: date) -> str:
    """Write a month as "Nov 2025"."""
    return f"{month:%b %Y}"


def forecast_prices(inputs: PriceForecast) -> Forecast:
    """Return a price for each hour of the months, to the cent. A price that is needed and missing is an error."""
    if inputs.ghg_emission_rate and inputs.ghg_allowance is None:
        raise PlacedError(("forecast", "ghg_allowance"), "is missing, and the unit has an emission rate")
    history, result = _History(inputs), Forecast([], [])
    for index, future in enumerate(inputs.months):
        place = ("forecast", "months", index)
        if future.month != (expected := periods.add(inputs.months[0].month, index, "months")):
            raise PlacedError((*place, "month"), f"should be {expected}, since the months follow one another")
        factor, fuel = lines = _scaling(inputs, future, history, place, result.working)
        scale = factor.value * fuel.value
        result.working.extend(lines)
        for day in days_of(future.month):
            past = periods.add(day, -future.years_back, "years")
            ratio = scale / history.fuel_price(past)
            result.prices.extend(rounded(mean * ratio) for mean in history.means(day, past))
        if max(map(abs, result.prices)) >= _LARGEST:
            raise PlacedError(place, f"gives a price of ${_LARGEST:,} or more. Check its futures and past prices")
    return result


class _History:
    def __init__(self, inputs: PriceForecast) -> None:
        self._rate = exact(inputs.ghg_emission_rate)
        self._days: dict[date, PastDay] = {}
        self._lmps: dict[float, Decimal] = {}
        for index, each in enumerate(inputs.past_days):
            if self._days.setdefault(each.day, each) is not each:
                raise PlacedError(("forecast", "past_days", index), f"gives {words.day(each.day)} a second time")
        for index, lmp in enumerate(inputs.past_lmps):
            start, place = lmp.start.timestamp(), ("forecast", "past_lmps", index, "start")
            if start % _QUARTER:
                raise PlacedError(place, "is not on a quarter of an hour, so it would overlap two intervals")
            if start in self._lmps:
                raise PlacedError(place, "overlaps an earlier interval, which has the same start")
            self._lmps[start] = lmp.price

    def day(self, day: date) -> PastDay:
        found = self._days.get(day)
        if found is None or (self._rate and found.ghg_allowance is None):
            lack = "allowance price" if found else "gas price"
            raise PlacedError(("forecast", "past_days"), f"Too little price history: no {lack} for {words.day(day)}.")
        return found

    def fuel_price(self, day: date) -> Fraction:
        """The day's gas price index, with the allowances for one MMBtu."""
        past = self.day(day)
        price = exact(past.gas_commodity) + exact(past.gas_transport) + self._rate * exact(past.ghg_allowance)
        if price <= 0:
            problem = f"Gas cost {dollars(price)} on {words.day(day)}, so that day has no implied heat rate."
            raise PlacedError(("forecast", "past_days"), problem)
        return price

    def means(self, day: date, past: date) -> Iterator[Fraction]:
        """Yield, for each hour of `day`, the mean LMP of the same clock hour of `past`."""
        midnight = pacific.start_of(day)
        for hour in range(hours_between(day, day + timedelta(1))):
            clock = (midnight + timedelta(hours=hour)).astimezone(pacific.PACIFIC)
            start = pacific.at_time(past, clock.time().replace(fold=0))
            if clock.fold and pacific.wall_clock(second := start + timedelta(hours=1)).hour == clock.hour:
                start = second
            yield self._mean(start)

    def _mean(self, start: datetime) -> Fraction:
        total, first = Decimal(0), start.timestamp()
        for offset in range(0, _HOUR, _QUARTER):
            if (price := self._lmps.get(first + offset)) is None:
                when = words.instant(start + timedelta(seconds=offset))
                problem = f"Too little price history: no fifteen-minute LMP for {when}."
                raise PlacedError(("forecast", "past_lmps"), problem)
            total += price
        return exact(total) * _QUARTER / _HOUR


def _scaling(
    inputs: PriceForecast, future: FutureMonth, history: _History, place: tuple[str | int, ...], working: list[Line]
) -> tuple[Line, Line]:
    """Add the month's two heat rates to the working, and return its conversion factor and its fuel price."""
    name, rate = month_name(future.month), exact(inputs.ghg_emission_rate)
    earlier = periods.add(future.month, -future.years_back, "years")
    days = [history.day(day) for day in days_of(earlier)]
    past_gas = sum(exact(each.gas_commodity) for each in days) / Fraction(len(days))
    past_allowance = sum(exact(each.ghg_allowance) for each in days) / Fraction(len(days))

    def fuel(gas: Fraction, allowance: Fraction) -> tuple[Fraction, str]:
        return gas + rate * allowance, dollars(gas) + (f" + {figure(rate)} x {dollars(allowance)}" if rate else "")

    def heat_rate(label: str, step: int, power: Decimal, gas: Fraction, allowance: Fraction) -> Fraction:
        price, said = fuel(gas, allowance)
        ratio = f"{dollars(power)} / {f'({said})' if rate else said}"
        if price <= 0 or power <= 0:
            raise PlacedError(place, f"{label} needs power and gas prices above zero: {ratio}.")
        working.append(Line(label, ratio, exact(power) / price, f"{_SECTION}({step})", _RATE))
        return working[-1].value

    allowance = exact(inputs.ghg_allowance)
    ahead = heat_rate(f"Future heat rate of {name}", 2, future.power_future, exact(future.gas_future), allowance)
    behind = heat_rate(f"Past heat rate of {month_name(earlier)}", 3, future.past_power, past_gas, past_allowance)
    price, said = fuel(exact(future.gas_future) + exact(future.gas_transport), allowance)
    ratio = f"{figure(ahead)} / {figure(behind)}"
    return (
        Line(f"Conversion factor of {name}", ratio, ahead / behind, f"{_SECTION}(4)", "times"),
        Line(f"Fuel price of {name}, with transport", said, price, f"{_SECTION}(6)"),
    )
