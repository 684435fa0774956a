from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.dates.calendar import default_calendar
from rules.errors import InputError

# 5 U.S.C. 6103 as observed, and the day after Thanksgiving. Written out so as not to depend on the holidays package.
STATED = {
    2020: "01-01 01-20 02-17 05-25 07-03 09-07 10-12 11-11 11-26 11-27 12-25",
    2021: "01-01 01-18 02-15 05-31 06-18 07-05 09-06 10-11 11-11 11-25 11-26 12-24 12-31",
    2022: "01-17 02-21 05-30 06-20 07-04 09-05 10-10 11-11 11-24 11-25 12-26",
    2023: "01-02 01-16 02-20 05-29 06-19 07-04 09-04 10-09 11-10 11-23 11-24 12-25",
    2024: "01-01 01-15 02-19 05-27 06-19 07-04 09-02 10-14 11-11 11-28 11-29 12-25",
    2025: "01-01 01-20 02-17 05-26 06-19 07-04 09-01 10-13 11-11 11-27 11-28 12-25",
    2026: "01-01 01-19 02-16 05-25 06-19 07-03 09-07 10-12 11-11 11-26 11-27 12-25",
}
NUMPY = np.busdaycalendar(holidays=[f"{year}-{day}" for year, days in STATED.items() for day in days.split()])
CALENDAR = default_calendar()
DAY = timedelta(days=1)
days = st.dates(date(2020, 5, 1), date(2026, 8, 31))


@pytest.mark.parametrize(
    ("start", "count", "due"),
    [
        ("2024-05-30", 10, "2024-06-13"),
        ("2022-08-30", 10, "2022-09-14"),
        ("2025-11-21", 5, "2025-12-02"),
        ("2026-02-21", 5, "2026-02-27"),
        ("2021-12-27", 5, "2022-01-04"),
    ],
)
def test_documented_due_dates(start, count, due):
    assert CALENDAR.add(date.fromisoformat(start), count).isoformat() == due


@pytest.mark.parametrize("year", STATED)
def test_holidays_are_the_statutory_ones_and_no_one_off_closing(year):
    assert [f"{day:%m-%d}" for day in CALENDAR.holidays if day.year == year] == STATED[year].split()


def test_every_year_since_juneteenth_has_twelve_holidays():
    # A New Year's Day observed on December 31 belongs to the next year.
    years = [(day + DAY).year for day in CALENDAR.holidays]
    assert {years.count(year) for year in range(2021, 2100)} == {12}


@given(days, st.integers(-60, 60).filter(bool))
def test_adding_agrees_with_numpy(start, count):
    expected = np.busday_offset(start, count, roll="backward" if count > 0 else "forward", busdaycal=NUMPY)
    assert CALENDAR.add(start, count) == expected.item()


@given(days, days)
def test_counting_agrees_with_numpy(one, other):
    start, end = sorted((one, other))
    expected = np.busday_count(start + DAY, end + DAY, busdaycal=NUMPY)
    assert (CALENDAR.between(start, end), CALENDAR.between(end, start)) == (expected, -expected)


@given(days)
def test_rolling_back_agrees_with_numpy(day):
    assert CALENDAR.is_business_day(day) == np.is_busday(day, busdaycal=NUMPY)
    assert CALENDAR.on_or_before(day) == np.busday_offset(day, 0, roll="backward", busdaycal=NUMPY).item()


def test_a_change_makes_a_new_calendar():
    start = date(2025, 11, 21)
    assert CALENDAR.with_holiday(date(2025, 11, 26), "Closed").add(start, 5) == date(2025, 12, 3)
    assert CALENDAR.without_holiday(date(2025, 11, 28)).add(start, 5) == date(2025, 12, 1)
    assert CALENDAR.add(start, 5) == date(2025, 12, 2)


def test_a_change_that_changes_nothing_is_refused():
    with pytest.raises(InputError, match="already not a Business Day"):
        CALENDAR.with_holiday(date(2025, 11, 22), "A Saturday")
    with pytest.raises(InputError, match="is not a holiday"):
        CALENDAR.without_holiday(date(2025, 11, 26))


@pytest.mark.parametrize(("start", "count"), [(date(1985, 12, 31), 1), (date(2099, 12, 30), 5), (date.max, 1)])
def test_a_date_outside_the_calendar_is_an_error(start, count):
    with pytest.raises(InputError, match="covers 1986 to 2099"):
        CALENDAR.add(start, count)
