from datetime import date
from typing import Any

import django_filters
from django.db.models import QuerySet

from compliance.prices.models import FuelPrice, FuturesPrice, GasMarket, Lmp, Market
from compliance.web.filters import DateFilter
from rules.dates import pacific


class CodeFilter(django_filters.CharFilter):  # type: ignore[misc]
    """Codes are stored in capitals, and an exact match can use the index."""

    def filter(self, queryset: QuerySet[Any], value: str) -> Any:
        return super().filter(queryset, (value or "").upper())


class DailyFilter(django_filters.FilterSet):  # type: ignore[misc]
    first = DateFilter("day", "gte", label="From")
    last = DateFilter("day", "lte", label="To")


class RegionalFilter(DailyFilter):
    region = CodeFilter(label="Fuel region")


class FuelPriceFilter(RegionalFilter):
    market = django_filters.ChoiceFilter(
        label="Serves market", choices=GasMarket.choices, empty_label="Any", method="serving"
    )

    def serving(self, queryset: QuerySet[FuelPrice], name: str, market: str) -> QuerySet[FuelPrice]:
        return queryset.filter(market__in=["", market])


class LmpFilter(django_filters.FilterSet):  # type: ignore[misc]
    node = CodeFilter(label="Node")
    market = django_filters.ChoiceFilter(label="Market", choices=Market.choices, empty_label="Any")
    first = DateFilter(label="From", method="from_day")
    last = DateFilter(label="To", method="to_day")

    def from_day(self, queryset: QuerySet[Lmp], name: str, day: date) -> QuerySet[Lmp]:
        return queryset.filter(start__gte=pacific.start_of(day))

    def to_day(self, queryset: QuerySet[Lmp], name: str, day: date) -> QuerySet[Lmp]:
        return queryset if day == date.max else queryset.filter(start__lt=pacific.end_of(day))


class FuturesFilter(DailyFilter):
    hub = CodeFilter(label="Hub or fuel region")
    product = django_filters.ChoiceFilter(label="Product", choices=FuturesPrice.Product.choices, empty_label="Any")


class RegionFilter(django_filters.FilterSet):  # type: ignore[misc]
    region = django_filters.CharFilter("code", "icontains", label="Fuel region")
    pricing_hub = django_filters.CharFilter(lookup_expr="icontains", label="Pricing hub")
