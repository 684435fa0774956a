from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from audits.thresholds import api as routes
from audits.thresholds import views

router = SimpleRouter()
router.register("index-marks", routes.IndexMarks)
router.register("same-day-updates", routes.SameDayUpdates)
router.register("persistent-adjustments", routes.PersistentAdjustments)
router.register("monday-liquidity", routes.MondayLiquidities)
router.register("turbine-heat-rates", routes.TurbineHeatRates)
router.register("hub-prices", routes.HubPrices)

pages: list[URLPattern | URLResolver] = [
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
api: list[URLPattern | URLResolver] = [path("resources/<int:pk>/levels/", routes.resource_levels), *router.urls]
