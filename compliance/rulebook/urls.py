from django.urls import path

from compliance.rulebook import api as views

api = [
    path("deadline/", views.deadline),
    path("assess/", views.assess),
    path("levels/", views.levels),
]
