from django.urls import path

from compliance.imports import views
from compliance.imports.api import Imports, Template, kinds

pages = [
    path("imports/", views.ImportList.as_view(), name="imports"),
    path("imports/<slug:name>/", views.ImportFile.as_view(), name="import"),
    path("imports/<slug:name>/template/", views.download_template, name="import-template"),
]
api = [
    path("imports/", Imports.as_view()),
    path("imports/kinds/", kinds),
    path("imports/kinds/<slug:name>/template/", Template.as_view()),
]
