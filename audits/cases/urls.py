from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.cases.api.calendar import CalendarChangeViewSet
from audits.cases.api.cases import CaseList, CaseViewSet, SuspensionViewSet
from audits.cases.api.documents import DocumentRoutes
from audits.cases.api.opening import CaseKindViewSet
from audits.cases.views import assigning, calendar, case, document_mending, documents, opening, upload

_DOCUMENT = "cases/<int:pk>/documents/<int:document_id>"

pages = [
    path("calendar/", calendar.calendar, name="calendar"),
    path("calendar/change/", calendar.ChangeCalendar.as_view(), name="calendar-change"),
    path("cases/new/", opening.kinds_page, name="case-kinds"),
    path("cases/new/<slug:kind>/", opening.OpenCase.as_view(), name="case-open"),
    path("cases/<int:pk>/", case.case_page, name="case"),
    path("cases/<int:pk>/assign/", assigning.Assign.as_view(), name="case-assign"),
    path("cases/<int:pk>/upload/", upload.Upload.as_view(), name="case-upload"),
    path(f"{_DOCUMENT}/", documents.document, name="case-document"),
    path(f"{_DOCUMENT}/view/", documents.document_page, name="case-document-page"),
    path(f"{_DOCUMENT}/picture/", documents.picture, name="case-document-picture"),
    path(f"{_DOCUMENT}/describe/", document_mending.Describe.as_view(), name="case-document-describe"),
    path(f"{_DOCUMENT}/replace/", document_mending.Replace.as_view(), name="case-document-replace"),
    path(f"{_DOCUMENT}/withdraw/", document_mending.Withdraw.as_view(), name="case-document-withdraw"),
    path(f"{_DOCUMENT}/take-back/", document_mending.TakeBack.as_view(), name="case-document-take-back"),
    path("cases/<int:pk>/reuse/", upload.Reuse.as_view(), name="case-reuse"),
    path("cases/<int:pk>/steps/<slug:event>/", case.PlainStep.as_view(), name="case-step"),
]

_router = SimpleRouter()
_router.register("cases", CaseList, "cases")
_router.register("cases", CaseViewSet, "case")
_router.register("cases", DocumentRoutes, "case-documents")
_router.register("case-kinds", CaseKindViewSet, "case-kinds")
_router.register("suspensions", SuspensionViewSet)
_router.register("calendar-changes", CalendarChangeViewSet)
api = _router.urls
