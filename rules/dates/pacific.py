"""Pacific wall-clock arithmetic.

Instants leave this module in UTC. Python compares two datetimes of one zone by their wall clocks, which is wrong
in the repeated autumn hour.
"""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

PACIFIC = ZoneInfo("America/Los_Angeles")


def day_of(instant: datetime) -> date:
    return instant.astimezone(PACIFIC).date()


def wall_clock(instant: datetime) -> datetime:
    return instant.astimezone(PACIFIC).replace(tzinfo=None, fold=0)


def from_wall_clock(wall: datetime) -> datetime:
    """A repeated time means its first occurrence; a skipped time falls an hour later on the clock."""
    return wall.replace(tzinfo=PACIFIC).astimezone(UTC)


def at_time(day: date, clock: time) -> datetime:
    return from_wall_clock(datetime.combine(day, clock))


def start_of(day: date) -> datetime:
    return at_time(day, time.min)


def end_of(day: date) -> datetime:
    """The first instant that is no longer in `day`."""
    return start_of(day + timedelta(days=1))


def iso(instant: datetime) -> str:
    return instant.astimezone(PACIFIC).isoformat()
