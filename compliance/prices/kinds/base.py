"""What the kinds of price share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, cast

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.prices.models import CODE_LENGTH, Version
from compliance.prices.versions import add_versions

# How feeds write "no value" in a column of numbers. 999 is not among them: gas and power have both cost that.
_NINES = re.compile(r"(?:-999|-?9999+)(?:\.9*0*)?")
_LIMIT = 1_000_000
DATE_HEADINGS = ("OPR_DT", "OPR_DATE", "day", "trading_day", "trading_date", "trade_date")
_FLOWS = ("delivery", "flow")
DELIVERY_HEADINGS = (
    *(f"{flow}_{day}" for flow in _FLOWS for day in ("date", "dates", "day", "start_date", "start", "begin_date")),
    *("flow_date_begin", "flow_date_start", "first_flow_date", "gas_day", "gas_date", "first_gas_day"),
)
_LAST_DAYS = (
    *(f"{flow}_{day}" for flow in _FLOWS for day in ("end_date", "end", "date_end", "date_to", "to", "through")),
    *(
        "last_flow_date",
        "last_delivery_date",
        "last_gas_day",
        "gas_day_end",
        "end_date",
        "to_date",
        "end",
        "to",
        "through",
    ),
)
_SERIES_DAYS = ("start_date", "begin_date", "from_date", "from", "observation_date", "period")  # FRED's and EIA's last
# As gridstatus heads the start of an interval: in its library, in its hosted tables, and in its early releases.
INTERVAL_HEADINGS = ("interval_start", "interval_start_utc", "interval_start_local", "time")
AVERAGE_HEADINGS = ("wtd_avg_price", "wtd_avg_index", "weighted_average_price")  # ICE's daily indices
HUB_HEADINGS = ("price_hub", "hub")
_PLACES = (
    *HUB_HEADINGS,
    *("hub_name", "location", "location_name", "point", "pricing_point", "delivery_point", "index_name", "series"),
    *("region", "zone", "area", "node", "node_name", "pnode_id", "pnode_name", "apnode", "settlement_point"),
)
_VAGUE = ("MW", "VALUE")  # OASIS's headings for any figure at all
_MOST_DAYS = 31
LAST_DATE = Column(
    "last_date",
    Type.DATE,
    "The last day, if the price is for a range of days",
    "",
    _LAST_DAYS,
    doubtful=True,
    ends="date",
)
MARKET_SYNONYMS = {"DA": "DAM", "day-ahead": "DAM", "RT": "RTM", "real-time": "RTM"}


class Shown(dict[str, Any]):
    """The fields that a preview shows, with all that is stored behind them."""

    stored: Sequence[object]


class PriceKind(Kind):
    model: type[Version]

    def is_empty(self) -> bool:
        return not self.model._default_manager.exists()

    def stored_at(self) -> datetime | None:
        return self.model._default_manager.order_by("-pk").values_list("recorded_at", flat=True).first()

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        return add_versions(self.model, (cast(Shown, row.values).stored for row in rows), by)


def cleaned(row: Row, stored: Sequence[object], **shown: object) -> Row:
    """Return a row that shows `shown` in a preview, and carries `stored` for the database."""
    values = Shown(shown)
    values.stored = stored
    return row.holding(values)


def date_column(help: str, example: str, *aliases: str) -> Column:
    """Declare the column of the day that a price holds for, which is that of delivery."""
    fallbacks = [each for each in (*DELIVERY_HEADINGS, *_SERIES_DAYS, *INTERVAL_HEADINGS) if each not in aliases]
    return Column("date", Type.DATE, help, example, aliases, True, fallbacks=fallbacks, delivery=True)


def code_column(name: str, help: str, example: str, *aliases: str) -> Column:
    """Declare a required column of codes in capitals. One code may be given for the whole file."""
    return Column(
        name, Type.TEXT, help, example, aliases, True, option=True, upper=True, max_length=CODE_LENGTH, splits=_PLACES
    )


def price_column(name: str, help: str, example: str, unit: str, *aliases: str, required: bool = True) -> Column:
    """Declare a column of prices, in which a blank is a gap."""
    vague = [each for each in aliases if each in _VAGUE]
    return Column(name, Type.DECIMAL, help, example, aliases, required, gaps=True, unit=unit, vague=vague)


def series(name: str, help: str, example: str, unit: str, *aliases: str, fallbacks: Sequence[str] = ()) -> Column:
    """Declare the one figure of its kind, which a publisher heads as it likes."""
    return replace(price_column(name, help, example, unit, *aliases), lone=True, fallbacks=fallbacks)


def days_of(row: Row) -> list[Row]:
    """Return a row for each day of the range, or none once the row is reported."""
    first, last = row["date"], row["last_date"] or row["date"]
    count = (last - first).days + 1
    if count < 1:
        row.reject(f"the range ends on {last}, before it starts on {first}.", "last_date")
    elif count > _MOST_DAYS:
        row.reject(f"{first} to {last} is over {_MOST_DAYS} days, too long for one price.", "last_date")
        return []
    return [row.holding(row.values | {"date": first + timedelta(days)}) for days in range(count)]


def price_of(row: Row, column: str) -> str | None:
    """Return a price as text, for the sorter, or None for a blank or a placeholder."""
    price: Decimal | None = row[column]
    if price is None:
        return None
    text = str(price)
    if price.adjusted() >= 2:
        if _NINES.fullmatch(text):
            return None
        if abs(price) >= _LIMIT:
            row.reject(f"{text[:30]} is too large to be a price.", column)
    return text


def decimal(text: str | None) -> Decimal | None:
    """Read back a price that `price_of` gave."""
    return None if text is None else Decimal(text)


def same_prices(these: Sequence[str | None], those: Sequence[str | None]) -> bool:
    """Compare prices by their value, so that 3.5 is 3.50."""
    return list(map(decimal, these)) == list(map(decimal, those))
