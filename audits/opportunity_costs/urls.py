from django.urls import path

from audits.opportunity_costs import api as api_views
from audits.opportunity_costs import views

pages = [
    path("opportunity-costs/", views.registrations_page, name="opportunity-costs"),
    path("opportunity-costs/<int:pk>/", views.calculation_page, name="opportunity-calculation"),
    path("opportunity-costs/<int:pk>/approve/", views.Approve.as_view(), name="opportunity-approve"),
    path("opportunity-costs/registrations/<int:pk>/", views.registration_page, name="opportunity-registration"),
    path(
        "opportunity-costs/registrations/<int:pk>/calculate/", views.Calculate.as_view(), name="opportunity-calculate"
    ),
]
api = [
    path("opportunity-cost/", api_views.opportunity_cost),
    path("opportunity-costs/", api_views.Calculations.as_view()),
    path("opportunity-costs/<int:pk>/", api_views.calculation),
    path("opportunity-costs/<int:pk>/approval/", api_views.approval),
    path("use-limits/", api_views.Registrations.as_view()),
    path("use-limits/<int:pk>/", api_views.use_limits),
    path("use-limits/<int:pk>/calculation/", api_views.calculate),
]
