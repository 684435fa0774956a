from django.urls import path

from audits.leads import api as api_views
from audits.leads import views

pages = [path("cases/<int:pk>/leads/", views.leads, name="audit-leads")]
api = [path("cases/<int:id>/leads/", api_views.leads)]
