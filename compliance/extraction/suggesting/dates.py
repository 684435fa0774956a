"""Finds dates and times as they are written, before anything is known of what they mean."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from itertools import pairwise
from zoneinfo import ZoneInfo

from compliance.extraction.suggesting.passages import blank, pattern

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])"
)
THROUGH = r"(?:-{1,2}>?|to|through|thru|until|till?|\.\.)"
_NAME = rf"(?<![a-z])(?P<m>{MONTH})\.?"
_TH = r"(?:st|nd|rd|th)"
_ENDS = r"(?![\d/%]|[:.]\d|,\d{3}(?!\d)|\s?(?:k|[ap]\.?m|dth|mmbtu|days?)\b)"
_DAY = rf"(?P<d>\d\d?){_TH}?"
_FURTHER = rf"(?:\s{{0,2}}(?:{THROUGH}|,? ?and|&|,)\s{{0,2}}(?:the )?\d\d?{_TH}?{_ENDS}"
_MORE = rf"(?P<more>{_FURTHER}(?! ?{MONTH})){{0,6}})"
_MORE_BEFORE_MONTH = rf"(?P<more>{_FURTHER}){{0,6}})"
_YEAR = r"(?P<y>20\d\d)"
_STARTS = r"(?<![\d/.$:#])"

# The fullest forms come first, and each hides what it matched from those after it.
_FORMS = [
    pattern(form)
    for form in (
        rf"{_STARTS}(?<![a-z]-){_YEAR}[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)(?!\d(?!\d:))",
        rf"^{_YEAR}(?P<m>[01]\d)(?P<d>[0-3]\d)$",
        rf"(?<![\d/.$])(?P<a>\d\d?)/(?P<d>\d\d?)(?P<more>-\d\d?)?/{_YEAR}",
        r"(?<![\d/.$])(?P<a>\d\d?)/(?P<d>\d\d?)/(?P<y>\d\d)(?![\d/])",
        rf"(?<![\d/.$-])(?P<a>\d\d?)[-.](?P<d>\d\d?)[-.]{_YEAR}(?!\d)",
        r"(?<![\w/.$-])(?P<a>\d\d)-(?P<d>\d\d)-(?P<y>[23]\d)(?![\d-])",
        rf"{_STARTS}(?<!\d-){_DAY}{_MORE_BEFORE_MONTH}(?:\s{{1,2}}|[-/])?(?:(?:day )?of )?{_NAME}[\s,/-]{{0,3}}{_YEAR}",
        rf"{_STARTS}{_DAY}(?P<gap>[-/]?){_NAME}(?P=gap)(?P<y>\d\d)(?![\d:])",
        rf"{_NAME}(?:\s{{0,2}}|-(?!\d\d?[ -]{MONTH})){_DAY}{_ENDS}{_MORE}"
        rf"(?:[\s,-]{{1,6}}{_YEAR}(?!\s?(?:dth|mmbtu)))?",
        rf"{_STARTS}{_DAY}{_MORE_BEFORE_MONTH}[ -]?(?:of )?{_NAME}",
        rf"(?<![\d/.$])(?P<a>\d\d?)/(?P<d>\d\d?)(?![\d/]|\.\d){_MORE}",
        rf"(?:(?<=the )|(?<=day )|(?<=gd ))(?P<d>\d\d?){_TH}(?! (?:floor|st|ave|cycle|of|day|business|time)){_MORE}",
        rf"(?:(?<=gas day )|(?<=\bgd )|(?<=\bgd))(?P<d>\d\d?){_ENDS}{_MORE}",
        rf"{_NAME}[ ,-]{{0,2}}{_YEAR}(?!\d)",
    )
]
_RANGE = pattern(THROUGH)
TIME = pattern(
    r"(?<![\d:+.$])(?P<hour>[012]?\d)(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d{1,6})?)?|(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])\.?m\b\.?)?"
    r"(?: ?\(?(?P<zone>[+-][01]\d:?[03]0(?![\d/])|(?:[pmce][sdp]?t|cct|utc|gmt|z|pacific|mountain|central"
    r"|eastern)\b)\)?)?"
)
_ZONES = {"p": "America/Los_Angeles", "m": "America/Denver", "c": "America/Chicago", "e": "America/New_York"}


@dataclass(frozen=True)
class Written:
    """A date as written, perhaps with parts missing. `last_day` ends a run such as "January 10-12"."""

    start: int
    end: int
    year: int | None
    month: int | None
    day: int | None
    last_day: int | None = None
    numeric: bool = False  # so that month and day could be the other way round
    broken: bool = False  # a list of days with gaps in it


def find_dates(text: str) -> list[Written]:
    """Every date in the text, in order."""
    found: list[Written] = []
    if not any(map(str.isdigit, text)):
        return found
    for form in _FORMS:
        if new := [written for match in form.finditer(text) if (written := _written(match))]:
            text = blank(text, ((written.start, written.end) for written in new))
            found += new
    return sorted(found, key=lambda written: written.start)


def _written(match: re.Match[str]) -> Written | None:
    parts = match.groupdict()
    name = parts.get("m") or parts.get("a")
    month = None if name is None else int(name) if name.isdigit() else _month_number(name)
    day = int(parts["d"]) if parts.get("d") else None
    year = 2000 + int(parts["y"]) % 100 if parts.get("y") else None
    numeric = bool(parts.get("a"))
    if month == 0 or day == 0 or (day or 0) > 31 or (month or 0) > (31 if numeric and year else 12):
        return None
    more = parts.get("more") or ""
    days = [day or 0, *map(int, re.findall(r"\d+", more))]
    broken = not _RANGE.search(more) and any(after != before + 1 for before, after in pairwise(days))
    return Written(*match.span(), year, month, day, days[-1] if more else None, numeric, broken)


def _month_number(name: str) -> int:
    return next(number for number, month in enumerate(_MONTHS, 1) if pattern(month).match(name))


def find_time(text: str, day: date) -> time | None:
    """The first time of day in the text, with the offset that its zone had on that day."""
    match = TIME.search(text)
    if not match:
        return None
    hour = int(match["hour"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    if hour > 23:
        return None
    clock = time(hour, int(match["minute"] or 0), int(match["second"] or 0))
    if not match["zone"]:
        return clock
    return clock.replace(tzinfo=timezone(_offset(match["zone"].lower(), datetime.combine(day, clock))))


def _offset(zone: str, wall: datetime) -> timedelta:
    if zone[0] in "+-":
        return int(f"{zone[0]}1") * timedelta(hours=int(zone[1:3]), minutes=int(zone[-2:]))
    if zone[0] not in _ZONES:
        return timedelta()
    if len(zone) == 3 and zone[1] in "sd":
        wall = wall.replace(month=1 if zone[1] == "s" else 7, day=1)
    return ZoneInfo(_ZONES[zone[0]]).utcoffset(wall) or timedelta()
