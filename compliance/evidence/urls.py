from django.urls import path

from compliance.evidence import staging_views

pages = [path("files/stage/", staging_views.stage_file, name="stage-file")]
