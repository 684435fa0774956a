from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.registry import api as api_views
from compliance.registry import views

pages = [
    path("resources/", views.ResourceList.as_view(), name="resources"),
    path("resources/<int:pk>/assign/", views.Assign.as_view(), name="resource-assign"),
]

_router = SimpleRouter()
_router.register("coordinators", api_views.CoordinatorViewSet)
_router.register("resources", api_views.ResourceViewSet)
api = _router.urls
