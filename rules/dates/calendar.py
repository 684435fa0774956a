"""Business Days. The tariff's own definition is not among our texts, so this calendar is an editable default."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from holidays.utils import country_holidays

from rules.errors import InputError

FIRST_YEAR = 1986
LAST_YEAR = 2099
_SATURDAY = 5
_DAY = timedelta(days=1)


@dataclass(frozen=True, eq=False)
class Calendar:
    """The Business Days: Monday to Friday, less the listed `holidays`.

    Listing every holiday lets a stored calendar be replayed for ever. A calendar never changes, so `with_holiday` and
    `without_holiday` return a new one. A day outside 1986 to 2099 is an InputError.
    """

    holidays: Mapping[date, str]

    def is_business_day(self, day: date) -> bool:
        """Say whether the day is a weekday and no holiday."""
        _check_covered(day)
        return day.weekday() < _SATURDAY and day not in self.holidays

    def add(self, start: date, days: int) -> date:
        """Return the `days`th Business Day after `start`, or before it if `days` is negative.

        `start` is day 0, whatever day it is.
        """
        _check_covered(start)
        one_day = _DAY if days > 0 else -_DAY
        day, left = start, abs(days)
        while left:
            day += one_day
            left -= self.is_business_day(day)
        return day

    def on_or_before(self, day: date) -> date:
        """Return the day itself if it is a Business Day, or else the last one before it."""
        return day if self.is_business_day(day) else self.add(day, -1)

    def between(self, start: date, end: date) -> int:
        """Count the Business Days after `start`, up to and including `end`. It is negative if `end` is earlier."""
        if end < start:
            return -self.between(end, start)
        return sum(self.is_business_day(start + _DAY * n) for n in range(1, (end - start).days + 1))

    def with_holiday(self, day: date, name: str) -> "Calendar":
        """Return a calendar in which this Business Day is a holiday."""
        if not self.is_business_day(day):
            raise InputError(f"{day} is already not a Business Day.")
        return Calendar({**self.holidays, day: name})

    def without_holiday(self, day: date) -> "Calendar":
        """Return a calendar in which this holiday is a Business Day."""
        if day not in self.holidays:
            raise InputError(f"{day} is not a holiday in the calendar.")
        return Calendar({other: name for other, name in self.holidays.items() if other != day})


@cache
def default_calendar() -> Calendar:
    """Return the calendar of the statutory federal holidays, as observed, and the day after Thanksgiving."""
    # The package's "government" category would add one-off closings by executive order.
    federal = country_holidays("US", years=range(FIRST_YEAR, LAST_YEAR + 2), categories="public", language="en_US")
    closed = {day: name for day, name in federal.items() if day.weekday() < _SATURDAY and day.year <= LAST_YEAR}
    after = {day + _DAY: "Day after Thanksgiving" for day, name in closed.items() if name.startswith("Thanksgiving")}
    return Calendar(dict(sorted((closed | after).items())))


def _check_covered(day: date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"The Business Day calendar covers {FIRST_YEAR} to {LAST_YEAR}; {day} is outside it.")
