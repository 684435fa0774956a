"""How values read in traces, notices and pages."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from functools import lru_cache

from rules.dates.pacific import PACIFIC

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_ACRONYMS = {"adr": "ADR", "lmp": "LMP", "rmr": "RMR", "ghg": "GHG", "mw": "MW", "caiso": "CAISO", "ferc": "FERC"}


def day(value: date) -> str:
    """Write a date as "Nov 21, 2025"."""
    return f"{_MONTHS[value.month - 1]} {value.day}, {value.year}"


def instant(value: datetime) -> str:
    """Write an instant in Pacific time, as "Nov 21, 2025 10:00 PST"."""
    local = value.astimezone(PACIFIC)
    clock = local.time().isoformat("seconds" if local.second else "minutes")
    return f"{day(local)} {clock} {local.tzname()}"


def given(value: object) -> str:
    """Quote input that was refused, briefly, as a JSON or YAML file would have it."""
    match value:
        case str():
            return f"{value!r:.60}"
        case None | bool():
            return "null" if value is None else str(value).lower()
        case Mapping():
            return "a mapping"
        case list() | tuple() | set():
            return "a list"
    return f"{value!s:.60}"


def number(value: Decimal | int) -> str:
    """Write a number with thousands separators, and with no trailing zeros after the point."""
    return f"{value:,d}" if isinstance(value, int) else f"{value.normalize():,f}"


def money(value: Decimal) -> str:
    """Write dollars with at least the cents, and any finer digits that the value has."""
    whole, _, fraction = number(abs(value)).partition(".")
    return f"{'-' if value < 0 else ''}${whole}.{fraction:0<2}"


@lru_cache(1024)
def name(value: str) -> str:
    """Write a name of a pack as words: `adr_pending` reads as "ADR pending"."""
    return " ".join(_ACRONYMS.get(word, word) for word in value.split("_"))


def sentence_case(text: str) -> str:
    """Make the first letter a capital, and leave the rest, so that acronyms survive."""
    return text[:1].upper() + text[1:]


def either(items: Iterable[str]) -> str:
    """Join one or more items as "a, b or c"."""
    *rest, last = items
    return f"{', '.join(rest)} or {last}" if rest else last


def first_few(items: Sequence[str], most: int = 10) -> str:
    """List at most this many of the items, and count the rest: "A, B and 3 more"."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def nearest(typed: object, known: Iterable[str]) -> str | None:
    """Return the known name that was most likely meant, if any is close."""
    return next(iter(get_close_matches(str(typed)[:80].lower(), list(known), n=1, cutoff=0.7)), None)


def guess(typed: object, known: Iterable[str]) -> str:
    """Return ". Did you mean …?" to follow a message about a name, or "" if no known name is close."""
    return f". Did you mean {meant}?" if (meant := nearest(typed, known)) else ""
