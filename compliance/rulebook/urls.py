from django.urls import path

from compliance.rulebook import views
from compliance.rulebook.api import book
from compliance.rulebook.api import calculations as api_views

pages = [
    path("rules/", views.contents, name="rule-book"),
    path("rules/<slug:pack>/", views.book, name="rule-pack"),
    path("rules/<slug:pack>/<int:version>/", views.book, name="rule-version"),
    path("rules/<slug:pack>/<int:version>/text/", views.text, name="rule-text"),
]

api = [
    path("deadline/", api_views.deadline),
    path("assess/", api_views.assess),
    path("review/", api_views.review),
    path("levels/", api_views.levels),
    path("rule-packs/", book.packs),
    path("rule-packs/<slug:pack>/", book.one_pack),
    path("rule-packs/<slug:pack>/versions/<int:version>/", book.one_version),
]
