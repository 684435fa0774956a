from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from compliance.imports.models import Source
from compliance.prices import filters, models, selectors
from compliance.web.templatetags import display
from compliance.web.views import FilteredList


@dataclass(frozen=True)
class Cell:
    heading: str
    attribute: str
    text: Callable[[Any], str] = display.money

    @property
    def is_number(self) -> bool:
        return self.text is display.money


@dataclass(frozen=True)
class Listing:
    url_name: str
    title: str
    about: str
    summary: str  # in the API's description
    model: type[models.Version]
    filterset: Any
    cells: Sequence[Cell]
    order: Sequence[str] = ("-day",)


_DAY, _FROM = Cell("Day", "day", display.day), Cell("From", "day", display.day)
_REGION = Cell("Fuel region", "region", str)

LISTINGS = (
    Listing(
        "prices",
        "Fuel prices",
        "A day without a price takes the last earlier one. A market's own price is used before one for both markets. "
        "A delivered price includes transport.",
        "Fuel prices by region, day and market, with their corrections.",
        models.FuelPrice,
        filters.FuelPriceFilter,
        (
            _DAY,
            _REGION,
            Cell("Market", "market", lambda market: str(models.GasMarket(market).label) if market else "Both"),
            Cell("Price ($/MMBtu)", "price"),
            Cell("Basis", "delivered", lambda delivered: "Delivered" if delivered else "Commodity"),
            Cell("Monday-only index", "monday_only_price"),
        ),
        ("-day", "region", "market"),
    ),
    Listing(
        "transport-rates",
        "Transport rates",
        "What delivery adds to the commodity price. A rate holds until the region's next.",
        "Each region's transport rate from a day on.",
        models.TransportRate,
        filters.RegionalFilter,
        (_FROM, _REGION, Cell("Rate ($/MMBtu)", "rate")),
        ("-day", "region"),
    ),
    Listing(
        "ghg-prices",
        "Greenhouse gas prices",
        "The price of an allowance. A day without one takes the last earlier one.",
        "Greenhouse gas allowance prices by day.",
        models.GhgPrice,
        filters.DailyFilter,
        (_DAY, Cell("Price ($/tonne)", "price")),
    ),
    Listing(
        "electricity-prices",
        "Electricity prices",
        "The price of the auxiliary energy that a start-up uses. It holds until the region's next.",
        "Each region's price of start-up energy from a day on.",
        models.ElectricityPrice,
        filters.RegionalFilter,
        (_FROM, _REGION, Cell("Price ($/MWh)", "price")),
        ("-day", "region"),
    ),
    Listing(
        "projected-gas-prices",
        "Projected gas prices",
        "For the cap on registered costs, with transport. A price holds until the region's next.",
        "Each region's gas price for the cap on registered costs, from a day on.",
        models.ProjectedGasPrice,
        filters.RegionalFilter,
        (_FROM, _REGION, Cell("Price ($/MMBtu)", "price")),
        ("-day", "region"),
    ),
    Listing(
        "projected-ghg-prices",
        "Projected greenhouse gas prices",
        "For the cap on registered costs. A price holds until the next.",
        "The allowance price for the cap on registered costs, from a day on.",
        models.ProjectedGhgPrice,
        filters.DailyFilter,
        (_FROM, Cell("Price ($/tonne)", "price")),
    ),
    Listing(
        "market-charges",
        "Market charges",
        "The grid management charge is the Market Services Charge plus the System Operations Charge.",
        "The grid management charge and the Bid Segment Fee from a day on.",
        models.MarketCharges,
        filters.DailyFilter,
        (_FROM, Cell("Grid management charge ($/MWh)", "gmc"), Cell("Bid Segment Fee", "bid_segment_fee")),
    ),
    Listing(
        "futures",
        "Futures",
        "For the forecast behind Opportunity Costs. Power is in $/MWh, and gas in $/MMBtu without transport.",
        "Monthly power and gas futures, and each hub's power price in past months.",
        models.FuturesPrice,
        filters.FuturesFilter,
        (
            _DAY,
            Cell("Product", "product", lambda product: str(models.FuturesPrice.Product(product).label)),
            Cell("Hub or fuel region", "hub", str),
            Cell("Month of delivery", "month", lambda month: f"{month:%b %Y}"),
            Cell("Price", "price"),
        ),
        ("-day", "product", "hub", "month"),
    ),
    Listing(
        "lmps",
        "LMPs",
        "Locational marginal prices and their components, in $/MWh.",
        "Locational marginal prices and their components.",
        models.Lmp,
        filters.LmpFilter,
        (
            Cell("Start", "start", display.instant),
            Cell("Node", "node", str),
            Cell("Market", "market", lambda market: str(models.Market(market).label)),
            *(Cell(name.capitalize(), name) for name in ("price", "energy", "congestion", "loss")),
            Cell("Greenhouse gas", "ghg"),
        ),
        ("node", "market", "start"),
    ),
)


class VersionList(FilteredList[models.Version]):
    template_name = "prices/versions.html"
    listing = LISTINGS[0]

    def visible(self) -> QuerySet[models.Version]:
        return selectors.versions_of(self.listing.model).order_by(*self.listing.order, "-id")

    def get_queryset(self) -> QuerySet[models.Version]:
        self.filterset_class = self.listing.filterset
        return super().get_queryset()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(listings=LISTINGS, **kwargs)
        sources = dict(Source.choices)
        context["rows"] = [
            (
                row,
                [(cell, cell.text(getattr(row, cell.attribute))) for cell in self.listing.cells],
                sources.get(row.source),
            )
            for row in context["object_list"]
        ]
        return context


class RegionList(FilteredList[models.FuelRegion]):
    template_name = "prices/regions.html"
    filterset_class = filters.RegionFilter
    extra_context = {"listings": LISTINGS}

    def visible(self) -> QuerySet[models.FuelRegion]:
        return models.FuelRegion.objects.all()
