from django.urls import path

from audits.readiness import views
from audits.readiness.api import readiness

pages = [path("readiness/", views.readiness_page, name="readiness")]
api = [path("readiness/", readiness)]
