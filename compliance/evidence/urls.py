from django.urls import path

from compliance.evidence import quarantine_api, quarantine_views, staging_views

pages = [
    path("files/stage/", staging_views.stage_file, name="stage-file"),
    path("files/descriptions.csv", staging_views.descriptions_template, name="descriptions-template"),
    path("quarantine/", quarantine_views.Quarantine.as_view(), name="quarantine"),
]
api = [path("quarantine/", quarantine_api.quarantine), path("quarantine/approvals/", quarantine_api.approve_release)]
