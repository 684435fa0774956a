"""Dates and times as people and spreadsheets write them.

General parsers fill in missing parts and swap day and month without saying so, so the forms are listed here.
"""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal

from compliance.imports.tables.options import DateOrder

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: number for number, name in enumerate(_NAMES.split(), 1) for size in (3, 4, 9)}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "pst": -8, "pdt": -7}
_EXCEL_EPOCH = datetime.combine(date(1899, 12, 30), time.min)
_YEARS = range(1900, 2200)

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt|pst|pdt)? ?(?P<offset>[-+]\d\d(?::?[0-5]\d)?)?$"
)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})\.?"
_EITHER_ORDER = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?{_YEAR}")
_DATES = [
    re.compile(r"(?P<year>\d{4})([-/.])(?P<month>\d\d?|[a-z]{3,9})\2(?P<day>\d\d?)"),
    re.compile(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"),
    re.compile(rf"{_DAY}\.?[-/ ]?{_MONTH_NAME},?[-/ ]?{_YEAR}"),
    # "Jan 13-15" is a range of days, not a day of 2015.
    re.compile(rf"(?![a-z]+\.? \w+[-/]\d\d$){_MONTH_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}"),
]
_MONTHS_ALONE = [
    re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)"),
    re.compile(r"(?P<year>\d{4})(?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)[-/.](?P<year>\d{4})"),
    re.compile(rf"{_MONTH_NAME},?[-/ ]{_YEAR}"),
]


def readings(text: str) -> dict[DateOrder, datetime]:
    """Return the moment under each order of day and month that gives one. It is naive unless the text has a zone."""
    text = _WEEKDAY.sub("", " ".join(text.lower().split()))
    if _SERIAL.fullmatch(text):
        seconds = round(Decimal(text.replace(",", ".")) * 86_400)
        return dict.fromkeys(DateOrder, _EXCEL_EPOCH + timedelta(seconds=seconds))
    clock = _CLOCK.search(text)
    found = {}
    for order, parts in _parts(text[: clock.start()] if clock else text).items():
        with suppress(ValueError):
            found[order] = _at(_date(*parts), clock)
    return found


def month_alone(text: str) -> date | None:
    """Read a month that has no day, such as 2024-01, as its first day."""
    for form in _MONTHS_ALONE:
        if parts := form.fullmatch(text.lower()):
            with suppress(ValueError):
                return _date(parts["year"], parts["month"], "1")
    return None


def is_dotted(text: str) -> bool:
    """Tell whether a date is written with dots, as 13.01.2024 is."""
    parts = _EITHER_ORDER.match(text)
    return parts is not None and parts[2] == "."


def _parts(text: str) -> dict[DateOrder, tuple[str, str, str]]:
    if parts := _EITHER_ORDER.fullmatch(text):
        first, _, second, year = parts.groups()
        return {DateOrder.MONTH_FIRST: (year, first, second), DateOrder.DAY_FIRST: (year, second, first)}
    for form in _DATES:
        if parts := form.fullmatch(text):
            return dict.fromkeys(DateOrder, (parts["year"], parts["month"], parts["day"]))
    return {}


def _date(year: str, month: str, day: str) -> date:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 69 else 1900  # the POSIX rule
    if number not in _YEARS:
        raise ValueError(year)
    return date(number, _MONTHS.get(month) or int(month), int(day))


def _at(day: date, clock: re.Match[str] | None) -> datetime:
    if clock is None:
        return datetime.combine(day, time.min)
    hour, minute, second = int(clock["hour"]), int(clock["minute"]), int(clock["second"] or 0)
    if clock["half"]:
        if hour > 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    if (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    microsecond = int((clock["fraction"] or "")[:6].ljust(6, "0"))
    return datetime.combine(day, time(hour, minute, second, microsecond), _zone(clock))


def _zone(clock: re.Match[str]) -> tzinfo | None:
    if offset := clock["offset"]:
        size = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
        return timezone(-size if offset[0] == "-" else size) if size else UTC
    return timezone(timedelta(hours=_ZONES[clock["zone"]])) if clock["zone"] else None
