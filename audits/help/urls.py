from django.urls import path

from audits.help import views

pages = [
    path("help/", views.manual, name="help"),
    path("help/<path:name>", views.manual, name="help"),
]
