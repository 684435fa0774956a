"""Turns dates, weekday names and traders' words such as "next day" into runs of days."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import IntEnum

from compliance.extraction.suggesting.dates import MONTH, THROUGH, TIME, Written, find_dates
from compliance.extraction.suggesting.passages import blank, pattern, words
from rules.dates.calendar import FIRST_YEAR, LAST_YEAR, default_calendar
from rules.dates.periods import month_end

DAY = timedelta(days=1)
_FRIDAY, _SATURDAY = 4, 5
_NAMES = [pattern(name) for name in ("mon", "tue", "wed", "thu", "fri", "sat", "sun")]
_WEEKDAY = r"(?:mon(?:day)?|tue(?:s|sday)?|wed(?:s|nesday)?|thu(?:r|rs|rsday)?|fri(?:day)?|sat(?:urday)?|sun(?:day)?)"
_WEEKDAYS = pattern(
    rf"\b(?P<which>(?:last|next) )?(?P<first>{_WEEKDAY})\b"
    rf"(?:\.?(?:\s{{0,2}}(?:{THROUGH}|/|,? ?and|&|,|\+)\s{{0,2}}| )(?P<last>{_WEEKDAY})\b){{0,4}}"
)
_LISTS = pattern(rf"and|[&,+]|{_WEEKDAY} {_WEEKDAY}")
_RELATIVE = words(
    r"(?P<tomorrow>tomorrow|tmrw?|tmw|tomm?(?= gas| flow)|(?<=for.)tom)"
    r"|(?P<next>next (?:gas )?day|day ahead|nd|nxt day)"
    r"|(?P<same>same day|intra day|id ?[123]|(?:for|flow(?:ing)?|deliver(?:y|ed)|rest of|balance of) today(?!'s)"
    r"(?! only)|today's (?:gas|flow|burn)|today gas|bal day)|(?P<weekend>weekend|wknd|wkend|w/e)"
    r"|(?P<unclear>day after tomorrow|bal(?:ance)? (?:of )?(?:the )?(?:mo|month|week)|bom|next (?:week|month))"
)
_BESIDE = pattern(
    r"[\s,.(:']{0,4}(?:s )?(?:(?:gas|flow|package|pkg|strip)[\s,(]{0,3})?(?:(?:gas )?days?|gd|the)?[\s(]{0,2}"
)
_ONWARDS = pattern(
    rf"[\s,)]{{0,3}}(?:at|on)?[\s(]{{0,3}}{THROUGH}(?: and including)?\s{{0,3}}(?:(?:the|on|gas day|gd|at)\s*)*"
)
# Words after or before some days that make them only part of the story.
_UNFINISHED = pattern(
    r"\s{1,2}(?:through|thru)\b(?! (?:the )?[a-z]+ (?:pipeline|system))|\s?(?:-|to)$| \d\d?/\d\d?/\d|/20\d\d-"
    rf"|[\s,(]{{1,3}}(?:(?:excl\w*\.?|except|but not) (?:for |the )*(?:week|holiday|{_WEEKDAY}|{MONTH}|\d)|weekdays)"
)
_COUNTED = pattern(r"\b(?:[2-9]|two|three|four|five|six|seven) (?:gas )?days,? (?:from|starting|beginning)(?: on)? $")
_AND = pattern(r"[\s,]{0,3}(?:and|&|,|\+)\s{0,2}(?:the )?")
_TURN_OF_GAS_DAY = pattern(r"(?<![\d:])(?:(?:0?[789]|10)(?::00|\s?a\.?m)|0?[6-9]:59)")
_NEAR = 22
_FURTHEST_WEEKDAY = 4 * DAY  # a name that is further ahead may as well be of the day just past


class Precision(IntEnum):
    """How exactly a period is named. Where two name the same deal, the more exact one is used."""

    MONTH = 0
    RELATIVE = 1
    WEEKDAY = 2
    DATE = 3


@dataclass(frozen=True)
class Reckoning:
    """What a document's dates count from. `near` is any of its dates, which supplies a missing year.

    `month` is the first day of the month that it bills, in which a bare number of a day falls.
    """

    today: date | None = None
    near: date | None = None
    day_first: bool = False
    month: date | None = None


@dataclass(frozen=True)
class Period:
    """A stretch of text that names days. `days` is None where they cannot be worked out.

    It is `closed` if both of its ends were written.
    """

    start: int
    end: int
    days: tuple[date, date] | None
    precision: Precision
    closed: bool = False


def find_periods(text: str, reckoning: Reckoning) -> list[Period]:
    """Every day and run of days that the text names, in order."""
    periods = [
        Period(each.start, each.end, _days(each, reckoning), Precision.DATE if each.day else Precision.MONTH)
        for each in find_dates(text)
    ]
    periods += _named(blank(text, ((each.start, each.end) for each in periods)), reckoning.today)
    periods.sort(key=lambda period: period.start)
    for join in (_restated, _run):
        joined: list[Period] = []
        for period in periods:
            if joined and period.start - joined[-1].end < 50 and (both := join(joined[-1], period, text)):
                joined[-1] = both
            else:
                joined.append(period)
        periods = joined
    return [replace(each, days=None) if _is_partial(each, text) else each for each in periods]


def _is_partial(period: Period, text: str) -> bool:
    is_counted = not period.closed and _COUNTED.search(text, max(0, period.start - 40), period.start)
    return bool(is_counted or _UNFINISHED.match(text, period.end))


def ends_at_turn(first: str, last: str) -> bool:
    """Whether both ends are at the hour when a gas day begins, so that no gas flows on the last date."""
    return bool(_TURN_OF_GAS_DAY.search(first) and _TURN_OF_GAS_DAY.search(last))


def _days(written: Written, reckoning: Reckoning) -> tuple[date, date] | None:
    month, day = written.month, written.day
    if written.numeric and reckoning.day_first:
        month, day = day, month
    near = reckoning.today or reckoning.near
    if written.year and month:
        months = [(written.year, month)]
    elif near and month:
        months = [(near.year + step, month) for step in (-1, 0, 1)]
    elif reckoning.today:
        months = [(each.year, each.month) for each in (reckoning.today + step * DAY for step in (-20, 0, 20))]
    else:
        return None
    options = []
    for year, number in months:
        with suppress(ValueError):
            options.append(date(year, number, day or 1))
    if not options or written.broken:
        return None
    first = min(options, key=lambda option: abs(option - (near or option)))
    if day is None:
        return first, month_end(first)
    last_day = written.last_day or day
    last = first if last_day >= day else month_end(first) + DAY
    try:
        last = last.replace(day=last_day)
    except ValueError:
        return None
    return (first, last) if last_day >= day or last - first < 7 * DAY else None


def _named(text: str, today: date | None) -> Iterator[Period]:
    for match in _WEEKDAYS.finditer(text):
        around = text[max(0, match.start() - 4) : match.end() + 3]
        if match[0] in ("sat", "sun", "Sun") and not re.search("~|for |gd ", around):
            continue  # as in "the bid sat"
        yield Period(*match.span(), _weekdays(match, today) if today else None, Precision.WEEKDAY)
    for match in _RELATIVE.finditer(text):
        yield Period(*match.span(), _relative(match.lastgroup, today) if today else None, Precision.RELATIVE)


def _coming(name: str, since: date) -> date:
    weekday = next(number for number, each in enumerate(_NAMES) if each.match(name))
    return since + (weekday - since.weekday()) % 7 * DAY


def _weekdays(match: re.Match[str], today: date) -> tuple[date, date] | None:
    if match["which"]:
        return None
    first = _coming(match["first"], today)
    last = _coming(match["last"] or match["first"], first)
    listed = len(re.findall(_WEEKDAY, match[0], re.IGNORECASE))
    has_gaps = listed != (last - first).days + 1 and _LISTS.search(match[0])
    return None if has_gaps or (first == last and first - today > _FURTHEST_WEEKDAY) else (first, last)


def _relative(meaning: str | None, today: date) -> tuple[date, date] | None:
    if meaning == "same":
        return today, today
    # On a Friday, "next day" is Saturday to some traders and the whole weekend package to others.
    if meaning == "tomorrow" or (meaning == "next" and today.weekday() != _FRIDAY):
        return today + DAY, today + DAY
    if meaning == "weekend" and today.weekday() == _FRIDAY and FIRST_YEAR < today.year < LAST_YEAR:
        saturday = today + (_SATURDAY - _FRIDAY) * DAY
        monday = saturday + 2 * DAY
        # A holiday lengthens the package, and the end of a month splits it.
        if saturday.month == monday.month and default_calendar().is_business_day(monday):
            return saturday, monday
    return None


def _restated(one: Period, other: Period, text: str) -> Period | None:
    """One period for "Saturday, January 10" or "tomorrow (1/10)"."""
    if one.precision == other.precision or not _BESIDE.fullmatch(text, one.end, other.start):
        return None
    vague, exact = sorted((one, other), key=lambda period: period.precision)
    if vague.days and exact.days and exact.days[0] == exact.days[1] and exact.days[0] in vague.days:
        exact = replace(exact, days=vague.days) if vague.precision == Precision.WEEKDAY else exact
    elif vague.precision == Precision.WEEKDAY and vague.days and exact.days and exact.days[0] == exact.days[1]:
        # A weekday that is not its date's shows that one of them is a slip.
        fits = (exact.days[0] - vague.days[0]).days % 7 <= (vague.days[1] - vague.days[0]).days
        exact = exact if fits else replace(exact, days=None)
    return replace(exact, start=one.start, end=other.end)


def _run(one: Period, other: Period, text: str) -> Period | None:
    """One period for "1/10 through 1/12" or "January 10 and January 11"."""
    between = text[one.end : other.start]
    onwards = _ONWARDS.fullmatch(TIME.sub("", between).removeprefix("T"))
    if not onwards and not _AND.fullmatch(between):
        return None
    precision = min(one.precision, other.precision)
    if not one.days or not other.days:
        return Period(one.start, other.end, None, precision) if onwards else None
    first, last = one.days[0], other.days[1]
    before = text[max(0, one.start - _NEAR) : one.start]
    if not onwards and other.days[0] != one.days[1] + DAY and "between" not in before.lower():
        return None
    after = text[other.end : other.end + _NEAR]
    if last > first and (ends_at_turn(before, between) or ends_at_turn(between, after)):
        last -= DAY
    return Period(one.start, other.end, (first, last) if first <= last else None, precision, closed=True)
