"""What the kinds of price share."""

import re
from collections.abc import Iterator, Sequence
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
MARKET_SYNONYMS = {"DA": "DAM", "day-ahead": "DAM", "RT": "RTM", "real-time": "RTM"}


class Shown(dict[str, Any]):
    """The fields that a preview shows, with all that is stored behind them."""

    stored: Sequence[object]


class PriceKind(Kind):
    model: type[Version]

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        return add_versions(self.model, (cast(Shown, row.values).stored for row in rows), by)


def cleaned(row: Row, stored: Sequence[object], **shown: object) -> Row:
    values = Shown(shown)
    values.stored = stored
    return row.holding(values)


def code_column(name: str, help: str, example: str, *aliases: str) -> Column:
    return Column(name, Type.TEXT, help, example, aliases, True, option=True, upper=True, max_length=CODE_LENGTH)


def price_column(name: str, help: str, example: str, unit: str, *aliases: str, required: bool = True) -> Column:
    return Column(name, Type.DECIMAL, help, example, aliases, required, gaps=True, unit=unit)


def price_of(row: Row, column: str) -> str | None:
    """The number as text, for the sorter. None for a blank or a placeholder."""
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
    return None if text is None else Decimal(text)


def same_prices(these: Sequence[str | None], those: Sequence[str | None]) -> bool:
    return list(map(decimal, these)) == list(map(decimal, those))
