from django.urls import path

from compliance.extraction import views

pages = [path("files/suggestions/", views.suggestions, name="file-suggestions")]
