"""CAISO's trading hours. Each is named for the clock hour at which it ends."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache

from rules import words
from rules.dates import pacific

_HOUR = timedelta(hours=1)
_REPEATED = 25


class NoSuchHour(Exception):
    pass


@lru_cache(1024)
def start_of_hour(day: date, hour: int) -> datetime:
    """Return when a trading hour begins. The autumn's long day runs 1, 2, 25, 3, and the spring's short day 1, 2, 4."""
    if hour == _REPEATED:
        if pacific.end_of(day) - pacific.start_of(day) != _REPEATED * _HOUR:
            raise NoSuchHour(f"{words.day(day)} has no hour 25. Only the day on which clocks go back has one.")
        return start_of_hour(day, 2) + _HOUR
    if not 1 <= hour < _REPEATED:
        raise NoSuchHour(f"there is no hour {hour}. Hours are named by their end, from 1 to 24.")
    wall = datetime.combine(day, time(hour - 1))
    start = pacific.from_wall_clock(wall)
    if pacific.wall_clock(start) != wall:
        raise NoSuchHour(f"{words.day(day)} has no hour {hour}: clocks go forward, and its hours run 1, 2, 4 to 24.")
    return start
