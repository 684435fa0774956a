from django.urls import path, re_path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from audits.cases import api as cases
from audits.manual_requests import urls as manual_requests
from audits.reference_levels import audit_api, request_api
from audits.thresholds import urls as thresholds
from compliance.imports import urls as imports
from compliance.master_file import urls as master_file
from compliance.prices import urls as prices
from compliance.registry import api as registry
from compliance.rulebook import urls as rulebook
from compliance.web.api_errors import no_such_route

app_name = "api"

router = SimpleRouter()
router.register("coordinators", registry.CoordinatorViewSet)
router.register("resources", registry.ResourceViewSet)
router.register("requests", request_api.AutomatedRequestViewSet)
router.register("cases", cases.CaseList, "cases")
router.register("cases", cases.CaseViewSet, "case")
router.register("cases", audit_api.AuditSteps, "audit")
router.register("suspensions", cases.SuspensionViewSet)
router.register("calendar-changes", cases.CalendarChangeViewSet)

urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *rulebook.api,
    *imports.api,
    *prices.api,
    *master_file.api,
    *thresholds.api,
    *manual_requests.api,
    path("eligibility/", request_api.check_eligibility),
    path("audits/", audit_api.open_audit),
    *router.urls,
    re_path("", no_such_route),
]
