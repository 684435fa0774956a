from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.cost_recovery import views
from audits.cost_recovery.api import ResettlementViewSet, claims

pages = [
    path("cost-recovery/", views.Resettlements.as_view(), name="cost-recovery"),
    path("cost-recovery/<slug:source>/<int:pk>/", views.GiveNotice.as_view(), name="cost-recovery-notice"),
]

_router = SimpleRouter()
_router.register("cost-recovery/resettlements", ResettlementViewSet, "resettlements")
api = [path("cost-recovery/claims/", claims), *_router.urls]
