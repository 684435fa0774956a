from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.cases.api import calendar, documents, opening
from audits.cases.api import cases as api_views
from audits.cases.views import calendar as calendar_views
from audits.cases.views import case, document_mending, upload
from audits.cases.views import documents as document_views
from audits.cases.views import opening as opening_views

_DOCUMENT = "cases/<int:pk>/documents/<int:document_id>"

pages = [
    path("calendar/", calendar_views.calendar, name="calendar"),
    path("calendar/change/", calendar_views.ChangeCalendar.as_view(), name="calendar-change"),
    path("cases/new/", opening_views.kinds_page, name="case-kinds"),
    path("cases/new/<slug:kind>/", opening_views.OpenCase.as_view(), name="case-open"),
    path("cases/<int:pk>/", case.case_page, name="case"),
    path("cases/<int:pk>/upload/", upload.Upload.as_view(), name="case-upload"),
    path(f"{_DOCUMENT}/", document_views.document, name="case-document"),
    path(f"{_DOCUMENT}/view/", document_views.document_page, name="case-document-page"),
    path(f"{_DOCUMENT}/picture/", document_views.picture, name="case-document-picture"),
    path(f"{_DOCUMENT}/describe/", document_mending.Describe.as_view(), name="case-document-describe"),
    path(f"{_DOCUMENT}/replace/", document_mending.Replace.as_view(), name="case-document-replace"),
    path(f"{_DOCUMENT}/withdraw/", document_mending.Withdraw.as_view(), name="case-document-withdraw"),
    path(f"{_DOCUMENT}/take-back/", document_mending.TakeBack.as_view(), name="case-document-take-back"),
    path("cases/<int:pk>/reuse/", upload.Reuse.as_view(), name="case-reuse"),
    path("cases/<int:pk>/steps/<slug:event>/", case.PlainStep.as_view(), name="case-step"),
]

_router = SimpleRouter()
_router.register("cases", api_views.CaseList, "cases")
_router.register("cases", api_views.CaseViewSet, "case")
_router.register("cases", documents.DocumentRoutes, "case-documents")
_router.register("case-kinds", opening.CaseKindViewSet, "case-kinds")
_router.register("suspensions", api_views.SuspensionViewSet)
_router.register("calendar-changes", calendar.CalendarChangeViewSet)
api = _router.urls
