from django.urls import path

from compliance.rulebook import views
from compliance.rulebook.api import book, calculations

pages = [
    path("rules/", views.contents, name="rule-book"),
    path("rules/<slug:pack>/", views.book, name="rule-pack"),
    path("rules/<slug:pack>/<int:version>/", views.book, name="rule-version"),
    path("rules/<slug:pack>/<int:version>/text/", views.text, name="rule-text"),
]

api = [
    path("deadline/", calculations.deadline),
    path("assess/", calculations.assess),
    path("review/", calculations.review),
    path("levels/", calculations.levels),
    path("rule-packs/", book.packs),
    path("rule-packs/<slug:pack>/", book.one_pack),
    path("rule-packs/<slug:pack>/versions/<int:version>/", book.one_version),
]
