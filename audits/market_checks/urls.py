from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.market_checks.api.findings import FindingViewSet
from audits.market_checks.api.runs import RunViewSet, Sample, Screen, checks
from audits.market_checks.views import findings, runs

pages = [
    path("checks/", runs.checks_page, name="checks"),
    path("checks/<slug:name>/", runs.StartRun.as_view(), name="check"),
    path("checks/<slug:name>/sample/", runs.sample, name="check-sample"),
    path("check-runs/", runs.RunList.as_view(), name="check-runs"),
    path("check-runs/<int:pk>/", runs.RunPage.as_view(), name="check-run"),
    path("check-runs/<int:pk>/file/", runs.run_file, name="check-run-file"),
    path("check-runs/<int:pk>/dismiss/", findings.Dismiss.as_view(), name="findings-dismiss"),
    path("check-runs/<int:pk>/case/", findings.ChooseKind.as_view(), name="findings-kinds"),
    path("check-runs/<int:pk>/case/<slug:kind>/", findings.OpenFromFindings.as_view(), name="findings-open"),
    path("check-runs/findings/<int:pk>/", runs.finding_page, name="finding"),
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
