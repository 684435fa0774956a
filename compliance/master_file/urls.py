from django.urls import URLPattern, URLResolver, path

from compliance.master_file import views
from compliance.master_file.api import CostDataHistory

pages: list[URLPattern | URLResolver] = [path("resources/<int:pk>/cost-data/", views.cost_data, name="cost-data")]
api: list[URLPattern | URLResolver] = [path("resources/<int:pk>/cost-data/", CostDataHistory.as_view())]
