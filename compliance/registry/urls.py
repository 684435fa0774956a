from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.registry import views
from compliance.registry.api import CoordinatorViewSet, ResourceViewSet, assign_all, organisation

pages = [
    path("resources/", views.ResourceList.as_view(), name="resources"),
    path("resources/assign/", views.AssignMany.as_view(), name="resources-assign"),
    path("resources/<int:pk>/assign/", views.Assign.as_view(), name="resource-assign"),
]

_router = SimpleRouter()
_router.register("coordinators", CoordinatorViewSet)
_router.register("resources", ResourceViewSet)
api = [path("assignments/", assign_all), path("organisation/", organisation), *_router.urls]
