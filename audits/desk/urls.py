from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.desk import api as api_views
from audits.desk.views import lists
from audits.desk.views import pages as views
from audits.request_audits.api import bulk
from audits.request_audits.views import bulk as bulk_views

pages = [
    path("", views.home, name="home"),
    path("queue/", lists.Queue.as_view(), name="queue"),
    path("dashboard/", views.dashboard_page, name="dashboard"),
    path("search/", views.search, name="search"),
    path("cases/", lists.CaseList.as_view(), name="cases"),
    path("suspensions/", lists.SuspensionList.as_view(), name="suspensions"),
    path("candidates/open/", bulk_views.OpenAudits.as_view(), name="audits-open"),
]

_router = SimpleRouter()
_router.register("queue", api_views.QueueViewSet, "queue")
api = [path("audits/bulk/", bulk.open_audits), path("dashboard/", api_views.figures), *_router.urls]
