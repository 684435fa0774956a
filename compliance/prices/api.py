"""Every version is listed, the last recorded first. Prices come in by import."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import generics, serializers

from compliance.prices import filters, models, selectors


def _serializer(version: type[models.Version]) -> type[serializers.ModelSerializer[Any]]:
    meta = type("Meta", (), {"model": version, "fields": [*version.key, *version.figures, "recorded_at", "superseded"]})
    superseded = serializers.BooleanField(read_only=True, help_text="Whether a correction has replaced this version.")
    return type(
        f"{version.__name__}Serializer", (serializers.ModelSerializer,), {"Meta": meta, "superseded": superseded}
    )


class _Versions(generics.ListAPIView[Any]):
    def get_queryset(self) -> QuerySet[Any]:
        return selectors.versions_of(self.get_serializer_class().Meta.model)  # type: ignore[attr-defined]


class FuelPrices(_Versions):
    """Fuel prices by region, day and market, with their corrections."""

    serializer_class = _serializer(models.FuelPrice)
    filterset_class = filters.FuelPriceFilter


class TransportRates(_Versions):
    """Each region's transport rate from a day on."""

    serializer_class = _serializer(models.TransportRate)
    filterset_class = filters.RegionalFilter


class ElectricityPrices(_Versions):
    """Each region's price of start-up energy from a day on."""

    serializer_class = _serializer(models.ElectricityPrice)
    filterset_class = filters.RegionalFilter


class GhgPrices(_Versions):
    """Greenhouse gas allowance prices by day."""

    serializer_class = _serializer(models.GhgPrice)
    filterset_class = filters.DailyFilter


class ProjectedGasPrices(_Versions):
    """Each region's gas price for the cap on registered costs, from a day on."""

    serializer_class = _serializer(models.ProjectedGasPrice)
    filterset_class = filters.RegionalFilter


class ProjectedGhgPrices(_Versions):
    """The allowance price for the cap on registered costs, from a day on."""

    serializer_class = _serializer(models.ProjectedGhgPrice)
    filterset_class = filters.DailyFilter


class Charges(_Versions):
    """The grid management charge and the Bid Segment Fee from a day on."""

    serializer_class = _serializer(models.MarketCharges)
    filterset_class = filters.DailyFilter


class Lmps(_Versions):
    """Locational marginal prices and their components."""

    serializer_class = _serializer(models.Lmp)
    filterset_class = filters.LmpFilter


class FuelRegionSerializer(serializers.ModelSerializer[models.FuelRegion]):
    class Meta:
        model = models.FuelRegion
        fields = [
            *("code", "pricing_hub", "transportation_cost", "fuel_reimbursement_rate"),
            *("cap_and_trade_credit", "miscellaneous_costs", "balancing_authority"),
        ]


class FuelRegions(generics.ListAPIView[models.FuelRegion]):
    """CAISO's fuel regions, and the tariffs behind each one's delivered price."""

    queryset = models.FuelRegion.objects.all()
    serializer_class = FuelRegionSerializer
    filterset_class = filters.RegionFilter
