"""Reads a market day. A fault is an InputError that names its sheet or file, its row and its cause."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import IO, Any

from pydantic import ValidationError

from compliance.imports.command_line import open_file
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import TableError
from compliance.imports.tables.sets import TableSet
from compliance.market_days.grid import demand_of, network_of
from compliance.market_days.source import Source, built, intervals_named, unique
from compliance.market_days.supply import supply_of
from compliance.market_days.tables import READ
from rules.dates import pacific
from rules.files.source import problems_of
from rules.markets.day import MAX_INTERVALS, Interval, MarketDay, intervals_of
from rules.markets.levels import ReferenceLevels

MAX_ROWS = 500_000
_FIRST_DAY, _LAST_DAY = date(1998, 1, 1), date(2199, 12, 31)


@dataclass(frozen=True)
class Wanted:
    """The unit whose reference levels are asked for. `configuration` is blank unless it is multi-stage."""

    resource: str
    configuration: str
    trading_day: date
    market: str


# It gives None for a unit that it does not know. The message of an InputError is shown if a level is needed.
LookUp = Callable[[Wanted], ReferenceLevels | None]


@dataclass(frozen=True)
class ReadDay:
    """A day, with what its sender should be told: what was not read, and which bids are reference levels."""

    day: MarketDay
    notes: list[str]


def read_day(file: IO[bytes], name: str, levels: LookUp | None = None, options: Options | None = None) -> ReadDay:
    """Read a workbook or a zip of tables. `levels` supplies the bids, and Default Energy Bids, that are left out."""
    tables = TableSet(READ, options or Options(), MAX_ROWS)
    tables.read_file(file, name)
    return _assembled(Source(tables, name), levels)


def read_path(path: Path, levels: LookUp | None = None, options: Options | None = None) -> ReadDay:
    """Read a workbook, a zip or a folder of tables, as `read_day` does."""
    if not path.is_dir():
        with open_file(str(path)) as file:
            return read_day(file, str(path), levels, options)
    tables = TableSet(READ, options or Options(), MAX_ROWS)
    tables.read_folder(path)
    return _assembled(Source(tables, str(path)), levels)


def _assembled(source: Source, levels: LookUp | None) -> ReadDay:
    source.stop_if_faulty()
    for table in ("day", "resources", "loads"):
        if not source.rows[table] and (table != "day" or not source.rows["intervals"]):
            lack = "has no rows" if table in source.places else f"has no sheet or file named {table}"
            source.refuse(f"{lack}, which a market day needs.", table)
    source.stop_if_faulty()
    terms = _terms(source)
    network = network_of(source)
    source.stop_if_faulty()
    nodes, branches = ({each.id for each in network[part]} for part in ("nodes", "branches"))

    def levels_of(resource: str, configuration: str) -> ReferenceLevels | None:
        day = terms.get("trading_day")
        return levels(Wanted(resource, configuration, day, terms.get("market", "DAM"))) if levels and day else None

    parts = demand_of(source, nodes) | supply_of(source, nodes, branches, levels_of)
    source.stop_if_faulty()
    try:
        day = MarketDay.model_validate(terms | parts | {"network": network})
    except ValidationError as error:
        for problem in problems_of(error, 10):
            source.refuse(f"{problem}.", "day" if problem.place and problem.place[0] in terms else "")
        raise TableError(source.report.errors) from error
    return ReadDay(day, [*source.report.notes.lines(), *source.report.skipped.lines(lambda each: f"{each} Skipped.")])


def _terms(source: Source) -> dict[str, Any]:
    """The one row of `day`, with the intervals."""
    terms: dict[str, Any] = {}
    for number, row in enumerate(source.rows["day"]):
        terms = {name: value for name, value in row.values.items() if value is not None}
        if number:
            row.reject("a file holds one market day, so this table has one row.")
        elif not _FIRST_DAY <= terms.get("trading_day", _FIRST_DAY) <= _LAST_DAY:
            row.reject(f"{row['trading_day']} is not from {_FIRST_DAY.year} to {_LAST_DAY.year}.", "trading_day")
        elif source.rows["intervals"]:
            continue
        elif "trading_day" not in terms:
            row.reject("needs a trading_day, unless a table lists the intervals.")
        elif 60 % terms.get("interval_minutes", 60):
            row.reject(f"{row['interval_minutes']} does not divide an hour.", "interval_minutes")
    source.stop_if_faulty()
    minutes = terms.pop("interval_minutes", 60)
    intervals = _listed(source, minutes) if source.rows["intervals"] else intervals_of(terms["trading_day"], minutes)
    if start := intervals[0].start:
        if terms.setdefault("trading_day", pacific.day_of(start)) != pacific.day_of(start):
            source.refuse(f"interval 1 does not start on the Trading Day, {terms['trading_day']}.", "intervals")
        source.is_by_hour = len(intervals) == 24 and intervals == intervals_of(terms["trading_day"])
    source.count = len(intervals)
    return terms | {"intervals": intervals}


def _listed(source: Source, minutes: int) -> tuple[Interval, ...]:
    rows = unique(source.rows["intervals"], "interval")
    if max(rows) > MAX_INTERVALS:
        rows[max(rows)].reject(f"a day has at most {MAX_INTERVALS} intervals.", "interval")
    elif gaps := [number for number in range(1, max(rows)) if number not in rows]:
        source.refuse(f"there is no row for {intervals_named(gaps)}.", "intervals")
    intervals = []
    end: datetime | None = None
    for number, row in sorted(rows.items()):
        if row["start"] and not _FIRST_DAY.year <= row["start"].year <= _LAST_DAY.year:
            row.reject(f"it is not from {_FIRST_DAY.year} to {_LAST_DAY.year}.", "start")
            continue
        if row["start"] and end and row["start"] != end and number - 1 in rows:
            row.reject(f"interval {number - 1} ends at {pacific.iso(end)}, so this one must start then.", "start")
        start = row["start"] or end
        if interval := built(Interval, row, start=start and pacific.iso(start), minutes=row["minutes"] or minutes):
            intervals.append(interval)
            end = start and start + timedelta(minutes=interval.minutes)
    source.stop_if_faulty()
    return tuple(intervals)
