from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.cases import api as api_views
from audits.cases import (
    calendar_api,
    calendar_views,
    document_api,
    document_mending_views,
    document_views,
    opening_api,
    opening_views,
    upload_views,
    views,
)

_DOCUMENT = "cases/<int:pk>/documents/<int:document_id>"

pages = [
    path("calendar/", calendar_views.calendar, name="calendar"),
    path("calendar/change/", calendar_views.ChangeCalendar.as_view(), name="calendar-change"),
    path("cases/new/", opening_views.kinds_page, name="case-kinds"),
    path("cases/new/<slug:kind>/", opening_views.OpenCase.as_view(), name="case-open"),
    path("cases/<int:pk>/", views.case_page, name="case"),
    path("cases/<int:pk>/upload/", upload_views.Upload.as_view(), name="case-upload"),
    path(f"{_DOCUMENT}/", document_views.document, name="case-document"),
    path(f"{_DOCUMENT}/view/", document_views.document_page, name="case-document-page"),
    path(f"{_DOCUMENT}/picture/", document_views.picture, name="case-document-picture"),
    path(f"{_DOCUMENT}/describe/", document_mending_views.Describe.as_view(), name="case-document-describe"),
    path(f"{_DOCUMENT}/replace/", document_mending_views.Replace.as_view(), name="case-document-replace"),
    path(f"{_DOCUMENT}/withdraw/", document_mending_views.Withdraw.as_view(), name="case-document-withdraw"),
    path(f"{_DOCUMENT}/take-back/", document_mending_views.TakeBack.as_view(), name="case-document-take-back"),
    path("cases/<int:pk>/reuse/", upload_views.Reuse.as_view(), name="case-reuse"),
    path("cases/<int:pk>/steps/<slug:event>/", views.PlainStep.as_view(), name="case-step"),
]

_router = SimpleRouter()
_router.register("cases", api_views.CaseList, "cases")
_router.register("cases", api_views.CaseViewSet, "case")
_router.register("cases", document_api.DocumentRoutes, "case-documents")
_router.register("case-kinds", opening_api.CaseKindViewSet, "case-kinds")
_router.register("suspensions", api_views.SuspensionViewSet)
_router.register("calendar-changes", calendar_api.CalendarChangeViewSet)
api = _router.urls
