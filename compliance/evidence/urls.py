from django.urls import path

from compliance.evidence.api import quarantine
from compliance.evidence.views import staging
from compliance.evidence.views.quarantine import Quarantine

pages = [
    path("files/stage/", staging.stage_file, name="stage-file"),
    path("files/descriptions.csv", staging.descriptions_template, name="descriptions-template"),
    path("quarantine/", Quarantine.as_view(), name="quarantine"),
]
api = [path("quarantine/", quarantine.quarantine), path("quarantine/approvals/", quarantine.approve_release)]
