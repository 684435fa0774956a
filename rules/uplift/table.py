"""A table of intervals, with a row for each market's interval, as the same day that a file would give."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from rules import words
from rules.files.source import PlacedError, path_of, problems_of
from rules.screening.fields import COORDINATOR, RESOURCE, Column
from rules.screening.results import CannotJudge, Row
from rules.uplift.inputs import MARKET_SYNONYMS, MARKETS, BidStep, RmrAdders, SettledBids, SettledInterval, UpliftFile

_STEP = re.compile(r"(-?\d+(?:\.\d+)?)\s*(?:MW)?\s*@\s*\$?(-?\d+(?:\.\d+)?)", re.IGNORECASE)


def _mw(name: str, text: str, minimum: int | None = None, *, optional: bool = True) -> Column:
    return Column(name, "number", text, unit="MW", minimum=minimum, optional=optional)


def _money(name: str, text: str, minimum: int | None = 0) -> Column:
    return Column(name, "money", text, minimum=minimum, optional=True)


def _flag(name: str, text: str) -> Column:
    return Column(name, "boolean", f"{text}; a blank is no", optional=True)


def _share(name: str, text: str) -> Column:
    return Column(name, "number", f"{text}, from 0 to 1", minimum=0, maximum=1, optional=True)


_OF_THE_DAY = (
    Column(
        "kind",
        "choice",
        "What the resource is; a blank is a generator",
        choices=("generator", "rmr", "non_generator", "virtual"),
        optional=True,
    ),
    _mw("tolerance_mw", "The Tolerance Band", 0),
    _mw("metric_tolerance_mw", "The Performance Metric Tolerance Band", 0),
    _flag("begins_on", "Whether it was running as the Trading Day began"),
)
COLUMNS = (
    COORDINATOR,
    replace(RESOURCE, optional=False),
    Column("interval_start", "instant", "The start of the interval", aliases=("start",)),
    Column("minutes", "integer", "How long the interval lasts", minimum=1, maximum=25 * 60),
    Column("market", "choice", "The market", choices=MARKETS, synonyms=MARKET_SYNONYMS),
    Column("committed_by", "choice", "Who committed it in this market", choices=("caiso", "self", "none")),
    _mw("pmin", "The Minimum Load of the resource, or of its configuration", optional=False),
    _mw("mw", "The schedule, or in real time the whole dispatch", optional=False),
    _mw("metered_mw", "The metered Energy, as average MW", optional=False),
    Column("lmp", "money", "The LMP; for RUC, the real-time LMP", unit="$/MWh"),
    _money("start_up_bid", "The bid for a start, as mitigated"),
    Column("start_up_segment", "integer", "Which segment that bid is", minimum=1, maximum=100, optional=True),
    _money("minimum_load_bid", "The bid for an hour at Minimum Load, as mitigated"),
    _money("transition_bid", "The bid for the transition into this configuration"),
    Column("energy_bid", "text", "Each segment's last MW and price, such as 80@40 100@50", optional=True),
    _flag("mitigated", "Whether the Energy Bid was mitigated"),
    Column("configuration", "text", "The MSG Configuration", optional=True, aliases=("config_id",), upper=True),
    _mw("self_scheduled_mw", "The Self-Schedule within the MW", 0),
    _mw("award_mw", "The Ancillary Service or RUC capacity awarded", 0),
    _money("award_bid", "Its bid for each MW for an hour, weighted by MW if there are several", None),
    _money("award_price", "Its price, likewise", None),
    _money("energy_cost", "The interval's Energy Bid Cost, in place of what the bid gives", None),
    _money("revenue", "The interval's Energy revenue, in place of what the LMP gives", None),
    _money("pumping_cost", "The interval's pumping and pump shut-down costs"),
    _share("metric", "The Real-Time Performance Metric"),
    _mw("regulation_mw", "The Regulation Energy, as average MW"),
    _flag("rmr_dispatch", "Whether it is an RMR Dispatch"),
    _flag("testing", "Whether it is an Exceptional Dispatch for a test"),
    _flag("shut_down", "Whether 11.17.2 disqualifies its minimum load cost"),
    _flag("start_cancelled", "Whether a RUC start was cancelled, or delayed beyond its period"),
    _share("start_completed", "The share of the Start-Up Time that had passed when CAISO ended the start"),
    *_OF_THE_DAY,
    *(
        _money(f"{name}_adder", f"An RMR Resource's adders within its {words.name(name)} bid")
        for name in RmrAdders.model_fields
    ),
)
_AS_NAMED = frozenset(SettledInterval.model_fields)
_BIDS = ("start_up_bid", "start_up_segment", "minimum_load_bid", "transition_bid", "energy_bid")
_SHARED = frozenset((*(column.name for column in _OF_THE_DAY), *(f"{name}_adder" for name in RmrAdders.model_fields)))


def day_from(rows: Sequence[Row]) -> UpliftFile:
    """Return one resource's day from its rows. A blank stays a gap, and a fault is CannotJudge, which names its row."""
    shared: dict[str, Any] = {}
    intervals = []
    for row in rows:
        if blank := [name for name in ("interval_start", "minutes", "market", "pmin") if name not in row]:
            raise CannotJudge(f"Row {row.number} has no value for {', '.join(blank)}.", *blank)
        for name in _SHARED & row.keys():
            if shared.setdefault(name, row[name]) != row[name]:
                raise CannotJudge(f"The rows of one day give different values for {name}.")
        interval = {name: value for name, value in row.items() if name in _AS_NAMED}
        interval.update(start=row["interval_start"], metered_mw=row.get("metered_mw"))
        if "award_mw" in row:
            interval["awards"] = [{"mw": row["award_mw"], "bid": row.get("award_bid"), "price": row.get("award_price")}]
        try:
            interval["bids"] = _bids(*map(row.get, _BIDS))
        except ValidationError as error:
            raise CannotJudge(f"Row {row.number}: {problems_of(error)[0]}.") from error
        except ValueError as error:
            raise CannotJudge(f"Row {row.number}: {error}.") from error
        intervals.append(interval)
    if adders := {name: shared.pop(f"{name}_adder") for name in RmrAdders.model_fields if f"{name}_adder" in shared}:
        shared["adders"] = adders
    with by_row(rows):
        try:
            return UpliftFile.model_validate({**shared, "pmin": rows[0]["pmin"], "intervals": intervals})
        except ValidationError as error:
            raise problems_of(error)[0] from error


@contextmanager
def by_row(rows: Sequence[Row]) -> Iterator[None]:
    """Raise a fault in one of a day's intervals again as CannotJudge, under the number of its row."""
    try:
        yield
    except PlacedError as error:
        match error.place:
            case ("intervals", int(index), *rest):
                raise CannotJudge(f"Row {rows[index].number}: {PlacedError(tuple(rest), error.problem)}.") from error
        raise CannotJudge(f"The day's {path_of(error.place) or 'rows'}: {error.problem}.") from error


@lru_cache(2**10)
def _bids(
    start_up: Decimal | None, segment: int | None, load: Decimal | None, transition: Decimal | None, energy: str | None
) -> SettledBids:
    if energy and _STEP.sub("", energy).strip(" ;|"):
        raise ValueError(
            f"energy_bid should be each segment's MW and price, such as 80@40 100@50, not {words.given(energy)}"
        )
    curve = tuple(BidStep(to_mw=mw, price=price) for mw, price in _STEP.findall(energy)) if energy else None
    return SettledBids(
        start_up=start_up, start_up_segment=segment, minimum_load=load, transition=transition, energy=curve
    )
