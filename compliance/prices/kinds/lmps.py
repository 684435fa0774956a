"""Locational marginal prices: OASIS's reports, with a row for each component, or a table with a row an interval."""

from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal

from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.prices.kinds import base
from compliance.prices.kinds.hours import NoSuchHour, start_of_hour
from compliance.prices.kinds.sorting import Entry, Sorter
from compliance.prices.models import Lmp, Market
from rules.dates import pacific

_UNIT = "$/MWh"
_HOUR = 3600
_INTERVAL_SECONDS = {"DAM": _HOUR, "RUC": _HOUR, "HASP": 900, "RTPD": 900, "RTM": 300}
_FIGURES = {"LMP": "price", "MCE": "energy", "MCC": "congestion", "MCL": "loss", "MGHG": "ghg"}
_DATA_ITEMS = ("LMP_PRC", "LMP_ENE_PRC", "LMP_CONG_PRC", "LMP_LOSS_PRC", "LMP_GHG_PRC")
_GRIDSTATUS_MARKETS = {"DAY_AHEAD_HOURLY": "DAM", "REAL_TIME_15_MIN": "RTPD", "REAL_TIME_5_MIN": "RTM"}
_MARKETS = {**base.MARKET_SYNONYMS, "FMM": "RTPD", "RTD": "RTM", **_GRIDSTATUS_MARKETS}


def _part(name: str, example: str, *aliases: str) -> Column:
    return base.price_column(name, f"The {name} component", example, _UNIT, *aliases, required=False)


class Lmps(base.PriceKind):
    name = "lmps"
    help = "Locational marginal prices, such as OASIS's PRC_LMP"
    model = Lmp
    oasis_reports = ("PRC_LMP", "PRC_INTVL_LMP", "PRC_RTPD_LMP", "PRC_HASP_LMP")
    columns = (
        base.code_column("node", "The pricing node", "EXAMPL_2_N001", "NODE_ID", "PNODE", "RESOURCE_NAME", "location"),
        Column(
            "date",
            Type.DATE,
            "The trading day",
            "2024-01-15",
            base.DATE_HEADINGS,
            fallbacks=("delivery_date", "delivery_day", "flow_date"),
            delivery=True,
        ),
        Column("hour", Type.INTEGER, "The hour ending; 25 is the repeated one", "18", ("OPR_HR", "hour_ending", "HE")),
        base.series("price", "The price", "61.25", _UNIT, "LMP", "LMP_PRC", "MW", "PRC", "VALUE"),
        _part("energy", "60.00", "MCE"),
        _part("congestion", "2.00", "MCC"),
        _part("loss", "-0.75", "MCL", "losses"),
        base.price_column("ghg", "The greenhouse gas component", "", _UNIT, "MGHG", required=False),
        Column(
            "market",
            Type.CHOICE,
            "The market; by default day-ahead",
            "DAM",
            ("MARKET_RUN_ID", "MKT_TYPE"),
            option=True,
            choices=Market.values,
            synonyms=_MARKETS,
        ),
        Column("interval", Type.INTEGER, "The real-time interval within the hour, from 1", "", ("OPR_INTERVAL",)),
        Column(
            "start",
            Type.INSTANT,
            "When the interval begins, in place of date, hour and interval",
            aliases=("INTERVALSTARTTIME_GMT", "INTERVAL_START_GMT", "interval_start", "start_time", "start_utc"),
            fallbacks=("interval_start_utc", "interval_start_local", "time"),
        ),
        Column(
            "component",
            Type.CHOICE,
            "What the price is, where each component has its own row",
            aliases=("LMP_TYPE", "XML_DATA_ITEM", "DATA_ITEM"),
            choices=tuple(_FIGURES),
            synonyms=dict(zip(_DATA_ITEMS, _FIGURES, strict=True)),
        ),
    )

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        sorter = Sorter(("node", "market", "start", "figure", "price"), grouped_by=3)
        for group in sorter.groups(_entries(rows)):
            node, market, seconds = group[0][:3]
            start, found = datetime.fromtimestamp(seconds, UTC), _by_figure(group, sorter)
            if "price" in found:
                prices = [found[name][4] if name in found else None for name in Lmp.figures]
                row, price = sorter.row(found["price"]), Decimal(found["price"][4])
                yield base.cleaned(row, (node, market, start, *prices), node=node, start=start, price=price)
            else:
                blank = next((entry for entry in group if entry[3] == "price"), group[0])
                sorter.row(blank).gap(f"no price for {node} at {pacific.iso(start)}.", "price")


def _entries(rows: Iterator[Row]) -> Iterator[tuple[Row, Entry]]:
    noted = False
    for row in rows:
        if not row["market"] and not noted:
            noted = True
            row.note("prices that name no market are taken as day-ahead.")
        market, price = row["market"] or Market.DAY_AHEAD.value, base.price_of(row, "price")
        if (start := interval_start(row, market, priced=price is not None)) is None:
            continue
        key, figure = (row["node"], market, start), _FIGURES[row["component"] or "LMP"]
        if price is None and figure != "price":
            row.gap(f"no {figure} component for {row['node']}.", "price")
            continue
        yield row, (*key, figure, price)
        for name in Lmp.figures[1:]:
            if name in row.values and (part := base.price_of(row, name)) is not None:
                yield row, (*key, name, part)


def lacks_times(row: Row) -> bool:
    """Refuses a file whose columns cannot say when a row holds."""
    if "start" in row.values or ("date" in row.values and "hour" in row.values):
        return False
    wanted = "hour" if "date" in row.values else "date" if "hour" in row.values else "start"
    row.reject_headings("no column says when each row holds. The file needs start, or date and hour.", wanted)
    return True


def interval_start(row: Row, market: str, *, priced: bool) -> int | None:
    """Return when a row's interval begins, in seconds since 1970, or None once the row is reported."""
    if lacks_times(row):
        return None
    length = _INTERVAL_SECONDS[market]
    if row["start"]:
        start, column = int(row["start"].timestamp()), "start"
        fits = start % length == 0
    elif row["date"] is None or row["hour"] is None:
        row.reject("needs a start, or a date and an hour.", "start" if "start" in row.values else "hour")
        return None
    else:
        try:
            hour = start_of_hour(row["date"], row["hour"])
        except NoSuchHour as error:
            (row.reject if priced else row.skip)(str(error), "hour")  # a grid of hours leaves such a one blank
            return None
        offset = ((row["interval"] or 1) - 1) * length
        start, column, fits = int(hour.timestamp()) + offset, "interval", 0 <= offset < _HOUR
    if not fits:
        row.reject(
            f"does not fit market {market}, whose intervals last {length // 60} minutes. Name the market.", column
        )
        return None
    return start


def _by_figure(group: list[Entry], sorter: Sorter) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for entry in group:
        node, _, _, figure, price = entry[:5]
        if price is None or (first := found.setdefault(figure, entry)) is entry:
            continue
        if Decimal(price) != Decimal(first[4]):
            what = "price" if figure == "price" else f"{figure} component"
            sorter.row(entry).reject(f"{node} has another {what} for this interval in {sorter.place(first, entry)}.")
        elif figure == "price":
            sorter.row(entry).skip(f"the same as {sorter.place(first, entry)}.")
    return found
