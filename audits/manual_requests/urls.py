from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.manual_requests import views
from audits.manual_requests.api import ManualRequestViewSet

pages = [
    path("manual-requests/", views.Queue.as_view(), name="manual-requests"),
    path("manual-requests/new/", views.File.as_view(), name="manual-request-file"),
    path("manual-requests/<int:pk>/", views.request_page, name="manual-request"),
    path("manual-requests/<int:pk>/decide/", views.Decide.as_view(), name="manual-request-decide"),
    path("manual-requests/<int:pk>/documents/<int:document_id>/", views.document, name="manual-request-document"),
]

_router = SimpleRouter()
_router.register("manual-requests", ManualRequestViewSet)
api = _router.urls
