from django.urls import path

from audits.monitoring import views

pages = [
    path("healthz", views.healthz),
    path("livez", views.livez),
    path("metrics", views.metrics),
    path("verification/", views.verification, name="verification"),
]
