"""Calendar days, months and years."""

from calendar import monthrange
from datetime import MAXYEAR, MINYEAR, date, timedelta

from rules.errors import InputError


def add(day: date, count: int, unit: str) -> date:
    """Add days, months or years to a date, as `unit` says.

    A date that the last month lacks, such as February 30, means its last day.
    """
    try:
        if unit == "days":
            result = day + timedelta(days=count)
        else:
            year, month = divmod(day.year * 12 + day.month - 1 + count * (12 if unit == "years" else 1), 12)
            result = date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
    except (OverflowError, ValueError):
        result = date.max
    if not MINYEAR < result.year < MAXYEAR:
        raise InputError(f"{count} {unit} from {day} is not a usable date.")
    return result


def month_end(day: date) -> date:
    """Return the last day of the date's month."""
    return day.replace(day=monthrange(day.year, day.month)[1])
