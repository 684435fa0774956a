"""Lays the three markets' intervals side by side, cut wherever any of them begins or ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from rules import words
from rules.dates import pacific
from rules.files.source import PlacedError
from rules.uplift.inputs import IFM, MARKETS, RTM, RUC, SettledBids, SettledInterval, UpliftFile
from rules.uplift.results import ZERO, IntervalResult, say_spans

_MINUTE = timedelta(minutes=1)


@dataclass(slots=True)
class Entry:
    """An interval, with the day's defaults filled in. `first` and `last` count minutes from midnight."""

    index: int
    given: SettledInterval
    first: int
    last: int
    pmin: Decimal
    bids: SettledBids
    mw: Decimal
    committed_by: str
    result: IntervalResult

    @property
    def is_committed(self) -> bool:
        return self.committed_by != "none"


@dataclass(slots=True)
class Slice:
    """A time in which nothing changes. `meter` is None if it is missing."""

    first: int
    last: int
    entries: dict[str, Entry]
    meter: Decimal | None = None
    is_metered: bool = False  # or else the meter is taken to show the dispatch

    @property
    def latest(self) -> Entry:
        """The entry that says what the resource was last told to do."""
        return self.entries.get(RTM) or self.committed(RUC) or self.entries.get(IFM) or self.entries[RUC]

    def committed(self, market: str) -> Entry | None:
        entry = self.entries.get(market)
        return entry if entry and entry.committed_by != "none" else None

    def before(self, market: str) -> Entry | None:
        """Return the commitment of the latest market before this one."""
        return None if market == IFM else (self.committed(RUC) if market == RTM else None) or self.committed(IFM)

    def is_superseded(self, entry: Entry, *later: str) -> bool:
        """Say whether CAISO committed another configuration in one of the later markets (11.8.1.3)."""
        name = entry.given.configuration
        others = (self.entries.get(market) for market in later)
        return bool(name) and any(o and o.committed_by == "caiso" and o.given.configuration != name for o in others)

    def reaches(self, pmin: Decimal) -> bool:
        return self.meter is not None and self.meter > 0 and self.meter >= pmin

    @property
    def is_decommitted(self) -> bool:
        """Whether CAISO shut the resource down from its own IFM commitment, or lowered its configuration."""
        ahead, now = self.entries.get(IFM), self.entries.get(RTM)
        if not (ahead and now and ahead.committed_by == "caiso" and ahead.mw > 0):
            return False
        if not now.mw:
            return now.given.committed_by != "self"
        moved = now.given.configuration != ahead.given.configuration
        return moved and now.committed_by == "caiso" and now.pmin < ahead.pmin


class Timeline:
    """Raises a PlacedError for intervals that overlap, leave the Trading Day or cut a Settlement Interval."""

    def __init__(self, file: UpliftFile, step: int) -> None:
        self.day: date = day_of(file)
        self.midnight = pacific.start_of(self.day)
        length = (pacific.end_of(self.day) - self.midnight) // _MINUTE
        self.entries: dict[str, list[Entry]] = {market: [] for market in MARKETS}
        for index, given in enumerate(file.intervals):
            first, rest = divmod(given.start - self.midnight, _MINUTE)
            if first + given.minutes > length:
                problem = f"ends after the Trading Day, {words.day(self.day)}. Give each day by itself"
                raise PlacedError(("intervals", index), f"{_named(given)} {problem}")
            if rest or first % step or given.minutes % step:
                problem = f"is not made of whole Settlement Intervals, which last {step} minutes"
                raise PlacedError(("intervals", index), f"{_named(given)} {problem}")
            self.entries[given.market].append(_entry(file, index, given, first))
        for entries in self.entries.values():
            entries.sort(key=lambda entry: entry.first)
            for one, other in pairwise(entries):
                if other.first < one.last:
                    overlapped = say_spans([self.span(one.first, one.last)])
                    raise PlacedError(
                        ("intervals", other.index), f"{_named(other.given)} overlaps that of {overlapped}"
                    )
        self.slices = _slices([entry for entries in self.entries.values() for entry in entries])

    def span(self, first: int, last: int) -> tuple[datetime, datetime]:
        return self.midnight + first * _MINUTE, self.midnight + last * _MINUTE

    def holes(self, market: str) -> Iterator[tuple[int, int]]:
        """Yield the times between a market's first and last intervals that none of them covers."""
        return ((one.last, other.first) for one, other in pairwise(self.entries[market]) if one.last < other.first)

    def periods(self, market: str) -> list[list[int]]:
        """Return each Commitment Period of a market, as the positions of its slices."""
        found: list[list[int]] = []
        ended = None
        for position, part in enumerate(self.slices):
            if part.committed(market):
                if part.first != ended:
                    found.append([])
                found[-1].append(position)
                ended = part.last
        return found


def day_of(file: UpliftFile) -> date:
    """Return the Trading Day of the earliest interval."""
    return pacific.day_of(min(each.start for each in file.intervals))


def _named(given: SettledInterval) -> str:
    return f"the {given.market} interval that starts {words.instant(given.start)}"


def _entry(file: UpliftFile, index: int, given: SettledInterval, first: int) -> Entry:
    pmin = file.pmin if given.pmin is None else given.pmin
    # RUC commits capacity and schedules no Energy. Elsewhere, no output is no commitment.
    is_off = given.market != RUC and given.mw == 0 and pmin > 0
    by = "none" if is_off else given.committed_by or "none"
    result = IntervalResult(given.start, given.minutes, given.market)
    return Entry(index, given, first, first + given.minutes, pmin, file.bids_in(given), given.mw or ZERO, by, result)


def _slices(entries: Sequence[Entry]) -> list[Slice]:
    edges = sorted({edge for entry in entries for edge in (entry.first, entry.last)})
    positions = {edge: position for position, edge in enumerate(edges)}
    slices = [Slice(first, last, {}) for first, last in pairwise(edges)]
    for entry in entries:
        for part in slices[positions[entry.first] : positions[entry.last]]:
            part.entries[entry.given.market] = entry
    slices = [part for part in slices if part.entries]
    for part in slices:
        _read_meter(part)
    return slices


def _read_meter(part: Slice) -> None:
    """There is one meter, whichever market's interval gives it. The shortest interval tells the most."""
    stated = [entry for entry in part.entries.values() if "metered_mw" in entry.given.model_fields_set]
    if not stated:
        latest = part.latest
        ahead = part.committed(IFM) if latest.given.market == RUC and not latest.given.configuration else None
        part.meter = (ahead or latest).given.mw
        return
    part.is_metered = True
    if read := [entry for entry in stated if entry.given.metered_mw is not None]:
        best = min(read, key=lambda entry: entry.given.minutes)
        part.meter = best.given.metered_mw
        for other in read:
            if other.given.minutes == best.given.minutes and other.given.metered_mw != part.meter:
                problem = f"{_named(other.given)} has another meter value than the {best.given.market} interval"
                raise PlacedError(("intervals", other.index, "metered_mw"), problem)
