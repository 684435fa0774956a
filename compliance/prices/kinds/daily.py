"""Figures that hold from a date until the next: allowance, electricity and projected prices, rates and charges."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import chain

from compliance.imports.tables.rows import Row
from compliance.prices import models
from compliance.prices.kinds import base
from compliance.prices.kinds.sorting import Entry, Sorter
from rules import words

_HEADINGS = ("effective_date", "starts", *base.DATE_HEADINGS, "INTERVALSTARTTIME_GMT", "INTERVAL_START_GMT")
_GHG_HEADINGS = ("GHG_PRC_IDX", "ghg_allowance", "ghg_price", "VALUE")
_DATE = base.date_column("The first trading day that it holds for", "2024-01-01", *_HEADINGS)
_REGION = base.code_column("region", "The fuel region", "FRSCE3", "FUEL_REGION_ID", "fuel_region")


class _Daily(base.PriceKind):
    """The columns are `date`, `region` if the model has one, and the model's figures."""

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        figures = self.model.figures
        sorter = Sorter(("region", "day", *figures), grouped_by=2)
        for first, *others in sorter.groups(self._entries(rows)):
            region, day, prices = first[0], date.fromisoformat(first[1]), first[2:-2]
            for other in others:
                if base.same_prices(other[2:-2], prices):
                    sorter.row(other).skip(f"the same as {sorter.place(first, other)}.")
                else:
                    sorter.row(other).reject(f"{day} is also in {sorter.place(first, other)}, with another value.")
            where = {"region": region} if region else {}
            shown = dict(zip(figures, map(base.decimal, prices), strict=True))
            yield base.cleaned(sorter.row(first), (*where.values(), day, *prices), date=day, **where, **shown)

    def _entries(self, rows: Iterator[Row]) -> Iterator[tuple[Row, Entry]]:
        for row in chain.from_iterable(map(base.days_of, rows)):
            prices = [base.price_of(row, name) for name in self.model.figures]
            if None in prices:
                name = self.model.figures[prices.index(None)]
                where = f" for {row['region']}" if row["region"] else ""
                row.gap(f"no {words.name(name)}{where} on {row['date']}.", name)
            else:
                yield row, (row["region"], row["date"].isoformat(), *prices)


class GhgPrices(_Daily):
    name = "ghg-prices"
    help = "Greenhouse gas allowance prices, such as OASIS's PRC_GHG_ALLOWANCE"
    model = models.GhgPrice
    oasis_reports = ("PRC_GHG_ALLOWANCE",)
    columns = (
        _DATE,
        base.series(
            "price", "The price of an allowance", "38.50", "$/tonne", *_GHG_HEADINGS, fallbacks=("ghg_allowance_price",)
        ),
    )


class TransportRates(_Daily):
    name = "transport-rates"
    help = "What delivery adds to the commodity price in each fuel region"
    model = models.TransportRate
    columns = (
        _DATE,
        _REGION,
        base.series(
            "rate",
            "Transport, with any shrinkage, credit and tax",
            "0.50",
            "$/MMBtu",
            "transport_rate",
            "gas_transport",
        ),
    )


class ElectricityPrices(_Daily):
    name = "electricity-prices"
    help = "The price of start-up energy in each fuel region"
    model = models.ElectricityPrice
    columns = (
        _DATE,
        replace(_REGION, fallbacks=base.HUB_HEADINGS),
        base.series(
            "price",
            "The electricity price index",
            "80.00",
            "$/MWh",
            "EPI",
            "electricity_price",
            fallbacks=base.AVERAGE_HEADINGS,
        ),
        base.LAST_DATE,
    )


class ProjectedGasPrices(_Daily):
    name = "projected-gas-prices"
    help = "Each fuel region's monthly gas price for the cap on registered costs"
    model = models.ProjectedGasPrice
    columns = (
        _DATE,
        _REGION,
        base.series("price", "The projected price, with transport", "4.25", "$/MMBtu", "projected_gas"),
    )


class ProjectedGhgPrices(_Daily):
    name = "projected-ghg-prices"
    help = "The monthly greenhouse gas allowance price for the cap on registered costs"
    model = models.ProjectedGhgPrice
    columns = (
        _DATE,
        base.series("price", "The projected price", "38.50", "$/tonne", "projected_ghg_allowance"),
    )


class Charges(_Daily):
    name = "market-charges"
    help = "The grid management charge and the Bid Segment Fee"
    model = models.MarketCharges
    columns = (
        _DATE,
        base.price_column(
            "gmc", "The Market Services and System Operations Charges", "0.38", "$/MWh", "grid_management_charge"
        ),
        base.price_column("bid_segment_fee", "The fee for one bid segment", "0.005", "$"),
    )
