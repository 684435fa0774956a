from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.automated_requests import views
from audits.automated_requests.api import AutomatedRequestViewSet, LockerViewSet, check_eligibility

pages = [
    path("resources/<int:pk>/", views.resource_page, name="resource"),
    path("requests/", views.RequestList.as_view(), name="requests"),
    path("requests/new/", views.FileRequest.as_view(), name="request-file"),
    path("requests/batch/", views.FileBatch.as_view(), name="request-batch"),
    path("requests/batch/template/", views.batch_template, name="request-batch-template"),
    path("locker/", views.Lodge.as_view(), name="locker"),
    path("locker/<int:pk>/file/", views.lodged_file, name="locker-file"),
    path("requests/record/", views.RecordRequest.as_view(), name="request-record"),
    path("requests/<int:pk>/", views.request_page, name="request"),
    path("requests/<int:pk>/screen/", views.screen_request, name="request-screen"),
    path("requests/screen-all/", views.screen_all, name="request-screen-all"),
]

_router = SimpleRouter()
_router.register("requests", AutomatedRequestViewSet)
_router.register("locker", LockerViewSet)
api = [path("eligibility/", check_eligibility), *_router.urls]
