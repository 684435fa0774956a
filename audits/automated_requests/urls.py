from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.automated_requests import api as api_views
from audits.automated_requests import views

pages = [
    path("resources/<int:pk>/", views.resource_page, name="resource"),
    path("requests/", views.RequestList.as_view(), name="requests"),
    path("requests/new/", views.FileRequest.as_view(), name="request-file"),
    path("requests/record/", views.RecordRequest.as_view(), name="request-record"),
    path("requests/<int:pk>/", views.request_page, name="request"),
]

_router = SimpleRouter()
_router.register("requests", api_views.AutomatedRequestViewSet)
api = [path("eligibility/", api_views.check_eligibility), *_router.urls]
