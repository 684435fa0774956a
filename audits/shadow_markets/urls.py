from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.shadow_markets.api import clearing
from audits.shadow_markets.api.records import DayViewSet, Pricings, RunViewSet
from audits.shadow_markets.views import days, impact, parts, runs

pages = [
    path("shadow-markets/", days.day_list, name="shadow-days"),
    path("shadow-markets/upload/", days.Upload.as_view(), name="shadow-upload"),
    path("shadow-markets/template/", days.template, name="shadow-template"),
    path("shadow-markets/<int:pk>/", days.DayPage.as_view(), name="shadow-day"),
    path("shadow-markets/<int:pk>/file/", days.day_file, name="shadow-day-file"),
    path("shadow-markets/<int:pk>/originals/<int:original>/", days.day_file, name="shadow-original"),
    path("shadow-markets/runs/<int:pk>/", runs.run_page, name="shadow-run"),
    path("shadow-markets/runs/<int:pk>/stop/", runs.Stop.as_view(), name="shadow-stop"),
    path("shadow-markets/runs/<int:pk>/again/", runs.StartAgain.as_view(), name="shadow-again"),
    path("shadow-markets/runs/<int:pk>/result/", runs.result_file, name="shadow-result"),
    path("shadow-markets/runs/<int:pk>/<slug:slug>/", parts.part_page, name="shadow-part"),
    path("cases/<int:pk>/impact/", impact.ImpactPage.as_view(), name="shadow-impact"),
]

_router = SimpleRouter()
_router.register("market-days", DayViewSet, "market-day")
_router.register("shadow-runs", RunViewSet, "shadow-run")
api = [
    path("clear/", clearing.clear),
    path("cases/<int:pk>/pricings/", Pricings.as_view(), name="pricings"),
    *_router.urls,
]
