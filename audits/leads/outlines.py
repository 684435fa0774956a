"""Parts a text into its wording and its figures, so that a changed copy can be told from another deal on one form."""

import hashlib
import heapq
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from audits.leads import hubs
from compliance.extraction.suggesting.dates import TIME, Written, find_dates, find_time
from compliance.extraction.suggesting.passages import GAP, blank, pattern, rows_of, words
from compliance.extraction.suggesting.terms import HUB
from compliance.extraction.text import Text
from rules import words as written
from rules.dates.calendar import Calendar
from rules.engine.values import Value

MOST_CHARACTERS, _LONGEST_ROW = 50_000, 1_000
_FACTS = {"prices": "pricing", "dates": "dating", "times": "timing", "references": "reference", "hubs": "hub"}
_SAMPLE, _RUN = 256, 4  # runs of letters, and not words, since OCR drops spaces
_NO_YEAR = 4  # a leap year
_SHOWN = 4
_PRICE = re.compile(r"(?<![\d,.])(?:\d{1,3}\.\d{1,5}|(?<=\$)\d{1,3})(?!\d|[.,]\d| ?[%k])")
_REFERENCE = pattern(
    r"\b(?:invoice|quot(?:e|ation)|offer|deal|trade|ticket|transaction|confirm(?:ation)?|order|ref(?:erence)?)"
    r"(?:[ .]{0,2}(?:no|nbr|number|id|ref(?:erence)?)\b)?[ .:#]{1,5}"
    r"(?P<code>(?=[a-z/-]{0,12}\d)[a-z\d][a-z\d/-]{2,29})(?![a-z\d/-]|[.,:]\d| ?(?:mmbtu|dth|therm))"
)
_NOT_A_CODE = pattern(r"\d{1,4}[/-]\w{1,3}([/-]\d{1,4})?|\d+k|\d+000")  # a date or a volume
_WEEKDAY = words(r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?")


@dataclass(frozen=True)
class Outline:
    """Each list is sorted. `wording` holds the lowest hashes of the text's runs of letters, which are a fair sample."""

    wording: list[int]
    prices: list[str]
    dates: list[str]
    times: list[str]
    references: list[str]
    hubs: list[str]

    @property
    def has_figures(self) -> bool:
        return bool(self.prices or self.dates or self.references)

    def shares_figures_with(self, other: "Outline") -> bool:
        """Tell whether the two agree on all their prices, all their dates or all their references."""
        pairs = (self.prices, other.prices), (self.dates, other.dates), (self.references, other.references)
        return any(ours and ours == theirs for ours, theirs in pairs)

    def keys(self) -> dict[str, int | None]:
        """Return a hash of each part that is looked up, or None where the part is empty."""
        parts = {name: getattr(self, name) for name in ("wording", "prices", "dates", "references")}
        return {f"{name}_key": _hash(part) if part else None for name, part in parts.items()}


def outline_of(text: Text) -> Outline:
    """Outline the start of a text."""
    prices, times, references, named = set(), set(), set(), set()
    letters: list[str] = []
    days: list[Written] = []
    for row in _rows(text):
        codes = [match for match in _REFERENCE.finditer(row) if not _NOT_A_CODE.fullmatch(match["code"])]
        references |= {match["code"].upper() for match in codes}
        row = blank(row, (match.span("code") for match in codes))
        days += (found := find_dates(row))
        row = blank(row, ((each.start, each.end) for each in found))
        times |= {
            f"{clock:%H:%M:%S}" for match in TIME.finditer(row) if (clock := find_time(match[0], date(2000, 1, 1)))
        }
        row = _WEEKDAY.sub("", TIME.sub("~", row))
        prices |= {f"{Decimal(price).normalize():f}" for price in _PRICE.findall(row)}
        named |= {hub for match in HUB.finditer(row) for hub in hubs.meanings(match[0])}
        letters += filter(str.isalpha, row.lower())
    wording = "".join(letters)
    runs = {zlib.crc32(wording[at : at + _RUN].encode()) for at in range(len(wording) - _RUN + 1)}
    figures = prices, set(_days(days)), times, references, named
    return Outline(heapq.nsmallest(_SAMPLE, runs), *map(sorted, figures))


def compare(own: Outline, other: Outline, calendar: Calendar) -> dict[str, Value | None]:
    """Return the facts of a pair, as the pack names them."""
    ours, theirs = set(own.wording), set(other.wording)
    sample = sorted(ours | theirs)[:_SAMPLE]
    facts: dict[str, Value | None] = {
        "wording_percent": 100 * sum(run in ours and run in theirs for run in sample) // max(1, len(sample)),
        "days_around_a_day_off": _span_around_a_day_off(set(own.dates) ^ set(other.dates), calendar),
        "price_count": len(own.prices),
    }
    said = []
    for part, fact in _FACTS.items():
        here, there = getattr(own, part), getattr(other, part)
        facts[fact] = "absent" if not (here and there) else "identical" if here == there else "different"
        if facts[fact] == "different" and part in ("prices", "dates", "times"):
            only_here, only_there = _only(part, here, there), _only(part, there, here)
            said.append(f"The {part} differ: {only_here} here, and {only_there} there.")
    return {**facts, "differences": " ".join(said) or "No price or date was seen to differ."}


def _rows(text: Text) -> Iterator[str]:
    room = MOST_CHARACTERS
    for number, page in enumerate(text.pages):
        for cells in rows_of(page, number):
            row = GAP.join(cell.text for cell in cells)[: min(room, _LONGEST_ROW)]
            yield row
            if (room := room - len(row)) <= 0:
                return


def _days(found: list[Written]) -> Iterator[str]:
    """A day that is written with no year takes the first year in the text."""
    usual = next((each.year for each in found if each.year), _NO_YEAR)
    for each in found:
        for day in filter(None, (each.day, each.last_day)):
            month = each.month or 0
            with suppress(ValueError):
                yield date(each.year or usual, *((day, month) if month > 12 else (month, day))).isoformat()


def _span_around_a_day_off(differing: set[str], calendar: Calendar) -> int | None:
    days = sorted(map(date.fromisoformat, differing))
    if not days or days[0].year == _NO_YEAR or all(map(calendar.is_business_day, days)):
        return None
    return (days[-1] - days[0]).days + 1


def _only(part: str, here: list[str], there: list[str]) -> str:
    only = [_said(part, each) for each in sorted(set(here) - set(there))]
    return written.first_few(only, _SHOWN) if only else "no other"


def _said(part: str, value: str) -> str:
    if part == "prices":
        return written.money(Decimal(value))
    if part == "dates":
        day = date.fromisoformat(value)
        return f"{day:%b} {day.day}" if day.year == _NO_YEAR else written.day(day)
    return value.removesuffix(":00")


def _hash(part: object) -> int:
    return int.from_bytes(hashlib.blake2b(repr(part).encode(), digest_size=8).digest(), signed=True)
