"""The answer of the `deadline` command. No Django here, so that the command starts quickly."""

from datetime import date

from rules.dates.calendar import default_calendar
from rules.errors import InputError


def deadline(start: str, days: int) -> str:
    """Return the date that is so many Business Days after `start`, by the default calendar."""
    if days < 0:
        raise InputError(f"N should be zero or more, not {days}")
    try:
        day = date.fromisoformat(start)
    except ValueError as error:
        raise InputError(f"DATE should be a date such as 2025-11-21, not {start!r}") from error
    return default_calendar().add(day, days).isoformat()
