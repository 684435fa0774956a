from django.urls import path

from audits.reports import api as routes
from audits.reports import views

pages = [
    path("reports/", views.report, name="report"),
    path("reports/records/", views.records, name="report-records"),
    path("reports/ferc-list/", views.ferc, name="report-ferc-list"),
    path("coordinators/<slug:code>/", views.coordinator_page, name="coordinator"),
]

api = [
    path("reports/", routes.report),
    path("reports/file/", routes.report_file),
    path("reports/records/", routes.Records.as_view()),
    path("reports/ferc-list/", routes.ferc),
    path("reports/ferc-list/file/", routes.ferc_file),
    path("coordinators/<slug:code>/record/", routes.coordinator_record),
    path("resources/<int:pk>/record/", routes.resource_record),
]
