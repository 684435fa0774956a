from django.urls import include, path

from audits import home
from audits.cases import calendar_views
from audits.cases import views as cases
from audits.manual_requests import urls as manual_requests
from audits.reference_levels import audit_views, request_views
from audits.thresholds import urls as thresholds
from compliance.imports import urls as imports
from compliance.master_file import urls as master_file
from compliance.prices import urls as prices
from compliance.registry import views as registry
from compliance.web.admin_site import site
from compliance.web.views import healthz

urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", healthz),
    path("accounts/", include("compliance.accounts.urls")),
    path("admin/", site.urls),
    path("api/v1/", include("audits.api_urls")),
    *imports.pages,
    *prices.pages,
    *master_file.pages,
    *thresholds.pages,
    *manual_requests.pages,
    path("calendar/", calendar_views.calendar, name="calendar"),
    path("calendar/change/", calendar_views.ChangeCalendar.as_view(), name="calendar-change"),
    path("resources/", registry.ResourceList.as_view(), name="resources"),
    path("resources/<int:pk>/", request_views.resource_page, name="resource"),
    path("resources/<int:pk>/assign/", registry.Assign.as_view(), name="resource-assign"),
    path("requests/", request_views.RequestList.as_view(), name="requests"),
    path("requests/new/", request_views.FileRequest.as_view(), name="request-file"),
    path("requests/record/", request_views.RecordRequest.as_view(), name="request-record"),
    path("requests/<int:pk>/", request_views.request_page, name="request"),
    path("requests/<int:pk>/audit/", audit_views.OpenAudit.as_view(), name="audit-open"),
    path("cases/", cases.CaseList.as_view(), name="cases"),
    path("cases/<int:pk>/", cases.case_page, name="case"),
    path("cases/<int:pk>/upload/", cases.Upload.as_view(), name="case-upload"),
    path("cases/<int:pk>/documents/<int:document_id>/", cases.document, name="case-document"),
    path("cases/<int:pk>/note/", cases.AddNote.as_view(), name="case-note"),
    path("cases/<int:pk>/respond/", audit_views.Respond.as_view(), name="audit-respond"),
    path("cases/<int:pk>/facts/", audit_views.EnterFacts.as_view(), name="audit-facts"),
    path("cases/<int:pk>/draft/", audit_views.Draft.as_view(), name="audit-draft"),
    path("cases/<int:pk>/countersign/", audit_views.Countersign.as_view(), name="audit-countersign"),
    path("cases/<int:pk>/adr-request/", audit_views.RequestAdr.as_view(), name="audit-adr-request"),
    path("cases/<int:pk>/adr-letter/", audit_views.RecordAdrLetter.as_view(), name="audit-adr-letter"),
    path("cases/<int:pk>/adr-outcome/", audit_views.RecordAdrOutcome.as_view(), name="audit-adr-outcome"),
]
