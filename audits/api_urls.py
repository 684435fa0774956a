from django.urls import path, re_path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from audits.cases import api as cases
from audits.reference_levels import audit_api, request_api
from compliance.registry import api as registry
from compliance.rulebook import api as rulebook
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
    path("deadline/", rulebook.deadline),
    path("assess/", rulebook.assess),
    path("eligibility/", request_api.check_eligibility),
    path("audits/", audit_api.open_audit),
    *router.urls,
    re_path("", no_such_route),
]
