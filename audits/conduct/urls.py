from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.conduct import views
from audits.conduct.api import ChargeViewSet, ConductSteps, DistributionViewSet

pages = [
    path("cases/<int:pk>/sanction/", views.Determine.as_view(), name="conduct-determine"),
    path("cases/<int:pk>/meter-data/", views.EnterMeterData.as_view(), name="conduct-meter-data"),
    path("cases/<int:pk>/meter-hours/", views.meter_hours, name="conduct-meter-hours"),
    path("cases/<int:pk>/adjustment-return/", views.ReturnAdjustment.as_view(), name="conduct-adjustment-return"),
    path("cases/<int:pk>/take-up/", views.take_up, name="conduct-take-up"),
    path("penalties/", views.Charges.as_view(), name="penalties"),
    path("penalties/distributions/", views.distributions, name="distributions"),
    path("penalties/distributions/new/", views.Prepare.as_view(), name="distribution-prepare"),
    path("penalties/distributions/<int:pk>/", views.distribution, name="distribution"),
    path("penalties/distributions/<int:pk>/approval/", views.Approve.as_view(), name="distribution-approve"),
]

_router = SimpleRouter()
_router.register("cases", ConductSteps, "conduct")
_router.register("penalties", ChargeViewSet)
_router.register("penalty-distributions", DistributionViewSet)
api = _router.urls
