from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.market_checks import views
from audits.market_checks.api import FindingViewSet, RunViewSet, Sample, Screen, checks

pages = [
    path("checks/", views.checks_page, name="checks"),
    path("checks/<slug:name>/", views.StartRun.as_view(), name="check"),
    path("checks/<slug:name>/sample/", views.sample, name="check-sample"),
    path("check-runs/", views.RunList.as_view(), name="check-runs"),
    path("check-runs/<int:pk>/", views.RunPage.as_view(), name="check-run"),
    path("check-runs/<int:pk>/file/", views.run_file, name="check-run-file"),
    path("check-runs/<int:pk>/dismiss/", views.Dismiss.as_view(), name="findings-dismiss"),
    path("check-runs/<int:pk>/case/", views.ChooseKind.as_view(), name="findings-kinds"),
    path("check-runs/<int:pk>/case/<slug:kind>/", views.OpenFromFindings.as_view(), name="findings-open"),
    path("check-runs/findings/<int:pk>/", views.finding_page, name="finding"),
]

_router = SimpleRouter()
_router.register("check-runs", RunViewSet, "check-run")
_router.register("findings", FindingViewSet)
api = [
    path("checks/", checks, name="checks"),
    path("checks/<slug:name>/sample/", Sample.as_view(), name="check-sample"),
    path("screen/", Screen.as_view(), name="screen"),
    *_router.urls,
]
