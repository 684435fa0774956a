from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.thresholds import api as api_views
from audits.thresholds import views

pages = [
    path("thresholds/", views.conditions_page, name="thresholds"),
    path("thresholds/mark/", views.MarkDay.as_view(), name="threshold-mark"),
    path("thresholds/update/", views.UpdateRegion.as_view(), name="threshold-update"),
    path("thresholds/withdraw/", views.WithdrawUpdate.as_view(), name="threshold-withdraw"),
    path("thresholds/adjust/", views.AdjustResource.as_view(), name="threshold-adjust"),
    path("thresholds/monday/", views.RecordMondayLiquidity.as_view(), name="threshold-monday"),
    path("thresholds/turbine/", views.RecordTurbine.as_view(), name="threshold-turbine"),
    path("thresholds/hub/", views.RecordHubPrices.as_view(), name="threshold-hub"),
    path("resources/<int:pk>/levels/", views.levels_page, name="resource-levels"),
]

_router = SimpleRouter()
_router.register("index-marks", api_views.IndexMarks)
_router.register("same-day-updates", api_views.SameDayUpdates)
_router.register("persistent-adjustments", api_views.PersistentAdjustments)
_router.register("monday-liquidity", api_views.MondayLiquidities)
_router.register("turbine-heat-rates", api_views.TurbineHeatRates)
_router.register("hub-prices", api_views.HubPrices)
api = [path("resources/<int:pk>/levels/", api_views.resource_levels), *_router.urls]
