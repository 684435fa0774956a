from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.registry import views
from compliance.registry.api import CoordinatorViewSet, ResourceViewSet

pages = [
    path("resources/", views.ResourceList.as_view(), name="resources"),
    path("resources/<int:pk>/assign/", views.Assign.as_view(), name="resource-assign"),
]

_router = SimpleRouter()
_router.register("coordinators", CoordinatorViewSet)
_router.register("resources", ResourceViewSet)
api = _router.urls
