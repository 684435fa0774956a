from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from audits.market_checks import review_views, views
from audits.market_checks.api import RunViewSet, Sample, Screen, checks
from audits.market_checks.findings_api import FindingViewSet

router = SimpleRouter()
router.register("check-runs", RunViewSet, "check-run")
router.register("findings", FindingViewSet)

pages: list[URLPattern | URLResolver] = [
    path("checks/", views.checks_page, name="checks"),
    path("checks/<slug:name>/", views.StartRun.as_view(), name="check"),
    path("checks/<slug:name>/sample/", views.sample, name="check-sample"),
    path("check-runs/", views.RunList.as_view(), name="check-runs"),
    path("check-runs/<int:pk>/", views.RunPage.as_view(), name="check-run"),
    path("check-runs/<int:pk>/file/", views.run_file, name="check-run-file"),
    path("check-runs/<int:pk>/dismiss/", review_views.Dismiss.as_view(), name="findings-dismiss"),
    path("check-runs/<int:pk>/case/", review_views.ChooseKind.as_view(), name="findings-kinds"),
    path("check-runs/<int:pk>/case/<slug:kind>/", review_views.OpenFromFindings.as_view(), name="findings-open"),
    path("check-runs/findings/<int:pk>/", views.finding_page, name="finding"),
]
api: list[URLPattern | URLResolver] = [
    path("checks/", checks, name="checks"),
    path("checks/<slug:name>/sample/", Sample.as_view(), name="check-sample"),
    path("screen/", Screen.as_view(), name="screen"),
    *router.urls,
]
