"""Monthly futures, and hubs' past monthly prices, for the forecast behind Opportunity Costs (30.4.6.2.2)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.prices.kinds import base
from compliance.prices.kinds.sorting import Entry, Sorter
from compliance.prices.models import FuturesPrice
from rules.dates import periods

_PRODUCTS = {"electricity": "power", "natural gas": "gas", "historic power": "past_power"}
_MONTHS = ("contract_month", "delivery_month", "strip", "contract")
_HUBS = ("price_hub", "hub_name", "region", "fuel_region", "location")


class Futures(base.PriceKind):
    name = "futures"
    help = "Monthly power and gas futures, and hubs' past power prices, for Opportunity Costs"
    model = FuturesPrice
    columns = (
        Column("date", Type.DATE, "The day of the quote", "2025-12-15", (*base.DATE_HEADINGS, "settlement_date"), True),
        Column(
            "product",
            Type.CHOICE,
            "A power or gas future, or the hub's mean power price in a past month",
            "power",
            ("commodity",),
            required=True,
            choices=FuturesPrice.Product.values,
            synonyms=_PRODUCTS,
        ),
        replace(
            base.code_column("hub", "The electric pricing hub, or for gas the fuel region", "SP15", *_HUBS),
            option=False,
        ),
        Column("month", Type.MONTH, "The month of delivery", "2026-01", _MONTHS, required=True),
        base.price_column(
            "price", "$/MWh, or for gas $/MMBtu without transport", "52.25", "", "settlement_price", "settle"
        ),
    )

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        sorter = Sorter(("product", "hub", "month", "day", "price"), grouped_by=4)
        for first, *others in sorter.groups(_entries(rows)):
            product, hub, month, day, price = first[:5]
            for other in others:
                if base.same_prices(other[4:5], [price]):
                    sorter.row(other).skip(f"the same as {sorter.place(first, other)}.")
                else:
                    sorter.row(other).reject(f"this quote is also in {sorter.place(first, other)}, at another price.")
            key = {"product": product, "hub": hub, "month": date.fromisoformat(month), "date": date.fromisoformat(day)}
            yield base.cleaned(sorter.row(first), (*key.values(), price), **key, price=base.decimal(price))


def _entries(rows: Iterator[Row]) -> Iterator[tuple[Row, Entry]]:
    for row in rows:
        month, day, price = row["month"], row["date"], base.price_of(row, "price")
        is_past = row["product"] == FuturesPrice.Product.PAST_POWER
        if price is None:
            row.gap(f"no price for {row['hub']} in {month:%b %Y}.", "price")
        elif is_past and day < periods.month_end(month):
            row.reject(f"{month:%b %Y} was not over on {day}, so this cannot be its past price.", "month")
        elif not is_past and day > periods.month_end(month):
            row.reject(f"{month:%b %Y} was over on {day}, so this is not a future. Check the year.", "month")
        else:
            yield row, (row["product"], row["hub"], month.isoformat(), day.isoformat(), price)
