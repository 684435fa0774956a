from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.desk.api import QueueViewSet, figures
from audits.desk.views import lists, saved_views
from audits.desk.views.pages import dashboard_page, home

pages = [
    path("", home, name="home"),
    path("queue/", lists.Queue.as_view(), name="queue"),
    path("dashboard/", dashboard_page, name="dashboard"),
    path("cases/", lists.CaseList.as_view(), name="cases"),
    path("suspensions/", lists.SuspensionList.as_view(), name="suspensions"),
    path("views/save/", saved_views.SaveView.as_view(), name="view-save"),
    path("views/remove/", saved_views.remove_view, name="view-remove"),
]

_router = SimpleRouter()
_router.register("queue", QueueViewSet, "queue")
api = [path("dashboard/", figures), *_router.urls]
