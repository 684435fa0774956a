"""Fuel prices: OASIS's hourly report PRC_FUEL, or a table with a row a day."""

import marshal
from calendar import MONDAY
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.days import is_trade_date
from compliance.imports.tables.rows import Row
from compliance.prices.kinds import base
from compliance.prices.kinds.sorting import Entry, Sorter
from compliance.prices.models import FuelPrice, GasMarket
from rules import words
from rules.dates import pacific

_UNIT = "$/MMBtu"
_MOST_HELD = 10_000
_BOTH = "both"
_DATE = base.date_column("The day on which the gas flows", "2024-01-15", *base.DATE_HEADINGS, "flow_date", "gas_day")
_REGION = base.code_column("region", "The fuel region", "FRSCE3", "FUEL_REGION_ID", "fuel_region", "RESOURCE_NAME")
_PRICES = ("PRC", "FUEL_PRC", "fuel_price", "fuel_price_usd_per_mmbtu", "VALUE")
_ASSUMED = {
    True: "OASIS's fuel prices are taken as delivered: transport is included.",
    False: "these are taken as commodity prices. If they include transport, set the basis to delivered.",
}


class _Price(NamedTuple):
    region: str
    day: int
    market: str
    hour: int | None
    price: str
    monday_only: str | None
    delivered: int
    file: int
    line: int


class FuelPrices(base.PriceKind):
    name = "fuel-prices"
    help = "Daily fuel prices by region, such as OASIS's PRC_FUEL"
    model = FuelPrice
    oasis_reports = ("PRC_FUEL",)
    columns = (
        replace(_DATE, instants=base.INTERVAL_HEADINGS),
        replace(_REGION, fallbacks=base.HUB_HEADINGS),
        base.series("price", "The day's price", "4.25", _UNIT, *_PRICES, fallbacks=base.AVERAGE_HEADINGS),
        Column(
            "basis",
            Type.CHOICE,
            "Whether the price includes transport. By default only OASIS's do",
            "commodity",
            ("DATA_ITEM",),
            option=True,
            choices=("commodity", "delivered"),
            synonyms={"FUEL_PRC": "delivered", "commodity only": "commodity"},
        ),
        Column(
            "market",
            Type.CHOICE,
            "The market whose index it is. By default it serves both",
            _BOTH,
            option=True,
            choices=(*GasMarket.values, _BOTH),
            synonyms={**base.MARKET_SYNONYMS, "day-ahead market": "DAM", "real-time market": "RTM", "all": _BOTH},
            doubtful=True,
        ),
        base.price_column(
            "monday_only_price", "The Monday-only commodity index", "4.10", _UNIT, "monday_only_index", required=False
        ),
        Column(
            "hour", Type.INTEGER, "The hour, in an hourly file", "", ("OPR_HR", "INTERVAL_NUM", "hour_ending", "HE")
        ),
        Column("fuel_region_id", Type.TEXT, "OASIS's heading for the region, which marks its prices as delivered"),
        base.LAST_DATE,
    )

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        sorter = Sorter(("region", "day", "market", "price", "monday_only", "delivered", "hours"), grouped_by=3)
        for group in sorter.groups(_entries(_dated(rows))):
            first = _days_price(_by_hour(group), sorter)
            day, price = date.fromordinal(first.day), Decimal(first.price)
            optional: dict[str, object] = {"market": first.market} if first.market else {}
            if first.monday_only:
                optional["monday_only_price"] = Decimal(first.monday_only)
            stored = (first.region, day, first.market, price, bool(first.delivered), first.monday_only)
            yield base.cleaned(sorter.row(first), stored, date=day, region=first.region, price=price, **optional)


def _dated(rows: Iterator[Row]) -> Iterator[Row]:
    """Each with one day: a range gives a row for each of its days, and an instant gives its day and hour."""
    reader = None
    for row in rows:
        values = row.values
        if row.reader is not reader:
            reader, header = row.reader, row.reader.sheet.header
            if is_trade_date(header.headings[header.positions["date"]]):
                row.note("each price is put on its trade date. If the gas flows on a later day, add a flow date.")
        if isinstance(start := values["date"], datetime):
            day = values["date"] = pacific.day_of(start)
            values.setdefault("hour", (start - pacific.start_of(day)) // timedelta(hours=1) + 1)
        if values.get("last_date") is None:
            yield row
            continue
        days = base.days_of(row)
        has_monday = any(each["date"].weekday() == MONDAY for each in days)
        for each in days:
            if has_monday and each["monday_only_price"] is not None and each["date"].weekday() != MONDAY:
                each.values["monday_only_price"] = None
            yield each


def _entries(rows: Iterator[Row]) -> Iterator[tuple[Row, Entry]]:
    """An hourly file says the same thing 24 times, so rows that differ only in their hour become one entry."""
    unsaid, reader = dict(_ASSUMED), None
    held: dict[tuple[object, ...], tuple[list[int | None], list[int], Row, Entry]] = {}

    def release() -> Iterator[tuple[Row, Entry]]:
        yield from ((first, (*entry, marshal.dumps((hours, lines)))) for hours, lines, first, entry in held.values())
        held.clear()

    for count, row in enumerate(rows):
        values = row.values
        if row.reader is not reader or not count % _MOST_HELD:
            reader, alike = row.reader, itemgetter(*values.keys() - {"hour"})
            yield from release()
        if found := held.get(said := alike(values)):
            found[0].append(values.get("hour"))
            found[1].append(row.number)
        elif entry := _entry(row, unsaid):
            held[said] = [row["hour"]], [row.number], row, entry
    yield from release()


def _entry(row: Row, unsaid: dict[bool, str]) -> Entry | None:
    day, monday_only = row["date"], base.price_of(row, "monday_only_price")
    if monday_only and day.weekday() != MONDAY:
        row.reject(f"{words.day(day)} is a {day:%A}, and this index is only for Mondays.", "monday_only_price")
    if (price := base.price_of(row, "price")) is None:
        hour = "" if row["hour"] is None else f", hour {row['hour']}"
        row.gap(f"no price for {row['region']} on {day}{hour}.", "price")
        return None
    delivered = row["basis"] == "delivered" if row["basis"] else bool(row["fuel_region_id"])
    if not row["basis"] and delivered in unsaid:
        row.note(unsaid.pop(delivered))
    market = "" if row["market"] in (None, _BOTH) else row["market"]
    return row["region"], day.toordinal(), market, price, monday_only, delivered


def _by_hour(group: list[Entry]) -> list[_Price]:
    """The day's rows in order of their hours, or only the first if the rest can add nothing to it."""
    prices = []
    for region, day, market, price, monday_only, delivered, said_in, file, _ in group:
        hours, lines = marshal.loads(said_in)  # noqa: S302 - `_entries` wrote it, and JSON is much slower
        if len(group) == 1 and len(set(hours)) == len(hours):
            return [_Price(region, day, market, hours[0], price, monday_only, delivered, file, lines[0])]
        for hour, line in zip(hours, lines, strict=True):
            prices.append(_Price(region, day, market, hour, price, monday_only, delivered, file, line))
    return sorted(prices, key=lambda each: (each.hour or 0, each.file, each.line))


def _days_price(prices: list[_Price], sorter: Sorter) -> _Price:
    """The first hour's. A later change is a same-day update, which was not the index that the day began with."""
    first = last = prices[0]
    changed = False
    for each in prices[1:]:
        if each.hour == last.hour:
            where = sorter.place(last, each)
            same = base.same_prices((each.price, each.monday_only), (last.price, last.monday_only))
            if same and each.delivered == last.delivered:
                sorter.row(each).skip(f"the same as {where}.")
            else:
                day = date.fromordinal(each.day)
                sorter.row(each).reject(f"{each.region} has another price for {day} in {where}.", "price")
        elif not changed and each.price != first.price and Decimal(each.price) != Decimal(first.price):
            changed = True
            sorter.row(each).skip(
                f"the price of {each.region} on {date.fromordinal(each.day)} changes to {each.price} in hour "
                f"{each.hour}. The day keeps its first price, {first.price}.",
                "price",
            )
        last = each
    return first
