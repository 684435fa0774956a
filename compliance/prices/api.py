"""Every version is listed, the last recorded first. Prices come in by import."""

from collections.abc import Callable
from typing import Any

from rest_framework import generics, serializers

from compliance.prices import filters, models, selectors
from compliance.prices.views import Listing


def _serializer(version: type[models.Version]) -> type[serializers.ModelSerializer[Any]]:
    added = {
        "superseded": serializers.BooleanField(
            read_only=True, help_text="Whether a correction has replaced this version."
        ),
        "source": serializers.CharField(
            read_only=True, allow_null=True, help_text="folder or oasis, empty if imported by hand, or null if unknown."
        ),
        "import_id": serializers.IntegerField(read_only=True, allow_null=True, help_text="The import that stored it."),
    }
    meta = type("Meta", (), {"model": version, "fields": [*version.key, *version.figures, "recorded_at", *added]})
    return type(f"{version.__name__}Serializer", (serializers.ModelSerializer,), {"Meta": meta, **added})


def version_list(listing: Listing) -> Callable[..., Any]:
    """Make the API's twin of one page of prices."""

    class Versions(generics.ListAPIView[Any]):
        __doc__ = listing.summary
        queryset = selectors.versions_of(listing.model)
        serializer_class = _serializer(listing.model)
        filterset_class = listing.filterset

    return Versions.as_view()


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
