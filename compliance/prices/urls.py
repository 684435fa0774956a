from django.urls import URLPattern, URLResolver, path

from compliance.prices import api as lists
from compliance.prices.views import LISTINGS, RegionList, VersionList

pages: list[URLPattern | URLResolver] = [
    path("prices/", VersionList.as_view(), name="prices"),
    *(path(f"prices/{each.url_name}/", VersionList.as_view(listing=each), name=each.url_name) for each in LISTINGS[1:]),
    path("prices/fuel-regions/", RegionList.as_view(), name="fuel-regions"),
]
api: list[URLPattern | URLResolver] = [
    path("fuel-regions/", lists.FuelRegions.as_view()),
    path("fuel-prices/", lists.FuelPrices.as_view()),
    path("transport-rates/", lists.TransportRates.as_view()),
    path("electricity-prices/", lists.ElectricityPrices.as_view()),
    path("ghg-prices/", lists.GhgPrices.as_view()),
    path("projected-gas-prices/", lists.ProjectedGasPrices.as_view()),
    path("projected-ghg-prices/", lists.ProjectedGhgPrices.as_view()),
    path("market-charges/", lists.Charges.as_view()),
    path("lmps/", lists.Lmps.as_view()),
]
