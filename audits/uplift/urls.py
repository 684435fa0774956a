from django.urls import path

from audits.uplift import api as routes
from audits.uplift import views

pages = [
    path("uplift/", views.Calculator.as_view(), name="uplift"),
    path("cases/<int:pk>/uplift/", views.CaseUplift.as_view(), name="uplift-case"),
    path("cases/<int:pk>/uplift/<int:number>/", views.study, name="uplift-study"),
]
api = [
    path("uplift/", routes.uplift),
    path("cases/<int:id>/uplift/", routes.case_uplift),
    path("cases/<int:id>/uplift/<int:number>/", routes.study),
]
