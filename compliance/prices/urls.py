from django.urls import URLPattern, URLResolver, path

from compliance.prices.api import FuelRegions, version_list
from compliance.prices.views import LISTINGS, RegionList, VersionList

pages: list[URLPattern | URLResolver] = [
    path("prices/", VersionList.as_view(), name="prices"),
    *(path(f"prices/{each.url_name}/", VersionList.as_view(listing=each), name=each.url_name) for each in LISTINGS[1:]),
    path("prices/fuel-regions/", RegionList.as_view(), name="fuel-regions"),
]
api: list[URLPattern | URLResolver] = [
    path("fuel-regions/", FuelRegions.as_view()),
    path("fuel-prices/", version_list(LISTINGS[0])),
    *(path(f"{each.url_name}/", version_list(each)) for each in LISTINGS[1:]),
]
