"""Writes a market day, or an empty template, as a workbook that `reading` reads."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import IO, Any

from compliance.market_days.source import ranges
from compliance.market_days.tables import (
    DEFAULT_ENERGY,
    ENERGY,
    INITIAL,
    MINIMUM_LOAD,
    NO_BID,
    START_UP,
    TABLES,
)
from compliance.web.exports import Cell, write_workbook
from rules import words
from rules.dates import pacific
from rules.markets.day import MarketDay, intervals_of
from rules.markets.fields import at
from rules.markets.levels import units_in
from rules.markets.resources import Bid, Resource, StartUp, Unit

Values = dict[str, Any]
_Rows = Iterator[tuple[str, Values]]  # each with the name of its table


def write_template(file: IO[bytes]) -> None:
    """Write a workbook with every table's headings, and a sheet that explains them."""
    _write(file, {name: [] for name in TABLES})


def write_day(file: IO[bytes], day: MarketDay) -> None:
    """Write a day as a workbook, with only the tables that it uses. A workbook keeps 15 digits of a number."""
    tables: dict[str, list[Values]] = {}
    for table, values in (*_grid(day), *_demand(day), *(row for each in day.resources for row in _supply(day, each))):
        tables.setdefault(table, []).append(values)
    _write(file, {name: tables[name] for name in TABLES if name in tables})


def _write(file: IO[bytes], tables: Mapping[str, Sequence[Values]]) -> None:
    sheets: dict[str, tuple[Sequence[str], Sequence[Sequence[Cell]]]] = {}
    for table, rows in tables.items():
        names = [column.name for column in TABLES[table]]
        sheets[table] = names, [[_cell(row.get(name)) for name in names] for row in rows]
    explained = [
        [table, each.name, "yes" if each.required else "", words.either(each.choices or [""]), each.help]
        for table, columns in TABLES.items()
        for each in columns
    ]
    write_workbook(file, sheets | {"read me": (("table", "column", "required", "choices", "meaning"), explained)})


def _cell(value: Cell | float) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return Decimal(repr(value)) if isinstance(value, float) else value


def _during(intervals: Sequence[int]) -> list[Values]:
    return [{"interval": a, "last_interval": b if b > a else None} for a, b in ranges(intervals)] or [{}]


def _series(values: Sequence[Decimal], column: str) -> Iterator[Values]:
    if len(values) == 1:
        yield {column: values[0]}
        return
    for value, run in groupby(enumerate(values, 1), lambda pair: pair[1]):
        yield _during([number for number, _ in run])[0] | {column: value}


def _grid(day: MarketDay) -> _Rows:
    network, minutes = day.network, day.intervals[0].minutes
    is_whole = (
        day.trading_day
        and minutes >= 5
        and not 60 % minutes
        and day.intervals == intervals_of(day.trading_day, minutes)
    )
    yield "day", dict(day) | {"interval_minutes": minutes if is_whole else None}
    for number, interval in enumerate(() if is_whole else day.intervals, 1):
        start = interval.start and pacific.iso(interval.start)  # as text, since a cell's own time has no offset
        yield "intervals", {"interval": number, "start": start, "minutes": interval.minutes}
    yield from (("nodes", dict(each) | {"node": each.id}) for each in network.nodes)
    yield from (("branches", dict(each) | {"branch": each.id}) for each in network.branches)
    for lost in network.contingencies:
        yield from (("contingencies", {"contingency": lost.id, "branch": name}) for name in lost.branches)
    timed = {"limit_adjustments": network.adjustments, "outages": day.outages, "commitments": day.commitments}
    items: Any
    for table, items in timed.items():
        yield from ((table, dict(each) | when) for each in items for when in _during(each.intervals))


def _demand(day: MarketDay) -> _Rows:
    for lap in day.laps:
        yield from (("laps", {"lap": lap.id, "node": node, "factor": factor}) for node, factor in lap.factors.items())
    places: dict[tuple[str, str], list[Sequence[Decimal]]] = {}
    for load in day.loads:
        places.setdefault((load.node, load.lap), []).append(load.mw)
    for (node, name), loads in (places or {(day.network.nodes[0].id, ""): [[Decimal(0)]]}).items():
        total = [sum((at(mw, n) for mw in loads), Decimal(0)) for n in range(1, max(map(len, loads)) + 1)]
        yield from (("loads", {"node": node, "lap": name} | row) for row in _series(total, "mw"))
    for need in day.reserves:
        yield from (("reserves", {"service": need.service} | row) for row in _series(need.mw, "mw"))


def _supply(day: MarketDay, resource: Resource) -> _Rows:
    whose = {"resource": resource.id}
    initial = {column: getattr(resource.initial, field) for field, column in INITIAL.items()}
    yield "resources", dict(resource) | initial | dict(resource.storage or {}) | whose
    yield from (("configurations", dict(each) | whose | {"configuration": each.id}) for each in resource.configurations)
    yield from (("transitions", dict(each) | whose) for each in resource.transitions)
    yield from (("reserve_offers", dict(each) | whose) for each in resource.reserves)
    for column in ("lower_mw", "upper_mw"):
        yield from (("operating_limits", whose | row) for row in _series(getattr(resource, column), column))
    yield from (("self_schedules", whose | row) for row in _series(resource.self_schedule, "mw"))
    for name, unit in units_in(resource).items():
        yield from (("bids", whose | {"configuration": name} | row) for row in _bids(unit, len(day.intervals)))


def _bids(unit: Unit, count: int) -> Iterator[Values]:
    runs = [(bid, list(run)) for bid, run in groupby(range(1, count + 1), unit.bid_in)]
    for bid, intervals in runs:
        when = _during(intervals if runs[1:] else ())[0]
        yield from (when | row for row in (_parts(unit, bid) if bid else [{"bid_type": NO_BID}]))


def _parts(unit: Unit, bid: Bid) -> Iterator[Values]:
    for start in bid.start_up or [StartUp(cost=Decimal(0))]:  # a part that is left out would be missing
        yield {"bid_type": START_UP, "hours_off": start.hours_off or None, "price": start.cost}
    yield {"bid_type": MINIMUM_LOAD, "price": bid.minimum_load_cost}
    if not bid.energy and unit.pmax > unit.pmin:
        yield {"bid_type": ENERGY, "to_mw": unit.pmin}
    yield from (dict(step) | {"bid_type": ENERGY, "slope": step.slope or None} for step in bid.energy)
    yield from (
        {"bid_type": DEFAULT_ENERGY, "to_mw": step.to_mw, "price": step.price} for step in bid.default_energy_bid
    )
