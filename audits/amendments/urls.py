from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.amendments.api.cases import EarlierRulesViewSet, PackChangeViewSet
from audits.amendments.api.drafts import DraftViewSet
from audits.amendments.views import cases, drafts

pages = [
    path("amendments/", drafts.amendments, name="amendments"),
    path("amendments/new/", drafts.Start.as_view(), name="amendment-new"),
    path("amendments/<int:pk>/", drafts.DraftPage.as_view(), name="amendment"),
    path("amendments/<int:pk>/text/", drafts.text, name="amendment-text"),
    path("amendments/<int:pk>/edit/", drafts.Edit.as_view(), name="amendment-edit"),
    path("amendments/<int:pk>/check/", drafts.Check.as_view(), name="amendment-check"),
    path("amendments/<int:pk>/withdraw/", drafts.Withdraw.as_view(), name="amendment-withdraw"),
    path("amendments/cases/", cases.cases, name="amendment-cases"),
    path("cases/<int:pk>/pack-change/", cases.ChangePack.as_view(), name="case-pack-change"),
]

_router = SimpleRouter()
_router.register("amendments", DraftViewSet, "amendments")
_router.register("cases-on-earlier-rules", EarlierRulesViewSet, "cases-on-earlier-rules")
_router.register("cases", PackChangeViewSet, "case-packs")
api = _router.urls
