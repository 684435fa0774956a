from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.amendments import views
from audits.amendments.api import DraftViewSet, EarlierRulesViewSet, PackChangeViewSet

pages = [
    path("amendments/", views.amendments, name="amendments"),
    path("amendments/new/", views.Start.as_view(), name="amendment-new"),
    path("amendments/<int:pk>/", views.DraftPage.as_view(), name="amendment"),
    path("amendments/<int:pk>/text/", views.text, name="amendment-text"),
    path("amendments/<int:pk>/edit/", views.Edit.as_view(), name="amendment-edit"),
    path("amendments/<int:pk>/check/", views.Check.as_view(), name="amendment-check"),
    path("amendments/<int:pk>/withdraw/", views.Withdraw.as_view(), name="amendment-withdraw"),
    path("amendments/cases/", views.cases, name="amendment-cases"),
    path("cases/<int:pk>/pack-change/", views.ChangePack.as_view(), name="case-pack-change"),
]

_router = SimpleRouter()
_router.register("amendments", DraftViewSet, "amendments")
_router.register("cases-on-earlier-rules", EarlierRulesViewSet, "cases-on-earlier-rules")
_router.register("cases", PackChangeViewSet, "case-packs")
api = _router.urls
