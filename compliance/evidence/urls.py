from django.urls import path

from compliance.evidence import staging_views

pages = [
    path("files/stage/", staging_views.stage_file, name="stage-file"),
    path("files/descriptions.csv", staging_views.descriptions_template, name="descriptions-template"),
]
