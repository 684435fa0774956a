"""Pacific wall-clock arithmetic.

Instants leave this module in UTC. Python compares two datetimes of one zone by their wall clocks, which is wrong
in the repeated autumn hour.
"""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

PACIFIC = ZoneInfo("America/Los_Angeles")


def day_of(instant: datetime) -> date:
    """Return the Pacific date on which an instant falls."""
    return instant.astimezone(PACIFIC).date()


def wall_clock(instant: datetime) -> datetime:
    """Return what a Pacific clock shows at an instant, with no zone."""
    return instant.astimezone(PACIFIC).replace(tzinfo=None, fold=0)


def from_wall_clock(wall: datetime) -> datetime:
    """Return the instant at which a Pacific clock shows this time.

    A repeated time means its first occurrence, and a skipped time falls an hour later on the clock.
    """
    return wall.replace(tzinfo=PACIFIC).astimezone(UTC)


def at_time(day: date, clock: time) -> datetime:
    """Return the instant of a Pacific time of day on a date."""
    return from_wall_clock(datetime.combine(day, clock))


def start_of(day: date) -> datetime:
    """Return the first instant of a Pacific day."""
    return at_time(day, time.min)


def end_of(day: date) -> datetime:
    """Return the first instant that is no longer in `day`."""
    return start_of(day + timedelta(days=1))


def iso(instant: datetime) -> str:
    """Write an instant in ISO 8601, with its Pacific offset."""
    return instant.astimezone(PACIFIC).isoformat()
