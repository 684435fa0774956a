from django.urls import path

from compliance.imports import api as endpoints
from compliance.imports import views

pages = [
    path("imports/", views.ImportList.as_view(), name="imports"),
    path("imports/<slug:name>/", views.ImportFile.as_view(), name="import"),
    path("imports/<slug:name>/template/", views.download_template, name="import-template"),
]
api = [
    path("imports/", endpoints.Imports.as_view()),
    path("imports/kinds/", endpoints.kinds),
    path("imports/kinds/<slug:name>/template/", endpoints.Template.as_view()),
]
