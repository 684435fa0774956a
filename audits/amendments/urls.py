from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.amendments.api import DraftViewSet, EarlierRulesViewSet, PackChangeViewSet
from audits.amendments.views import drafts, editor, moving_cases, parameters

pages = [
    path("amendments/", drafts.amendments, name="amendments"),
    path("amendments/new/", editor.Start.as_view(), name="amendment-new"),
    path("amendments/parameters/<slug:pack>/", parameters.ChangeParameters.as_view(), name="amendment-parameters"),
    path("amendments/<int:pk>/", drafts.DraftPage.as_view(), name="amendment"),
    path("amendments/<int:pk>/text/", drafts.text, name="amendment-text"),
    path("amendments/<int:pk>/edit/", editor.Edit.as_view(), name="amendment-edit"),
    path("amendments/<int:pk>/check/", drafts.Check.as_view(), name="amendment-check"),
    path("amendments/<int:pk>/withdraw/", drafts.Withdraw.as_view(), name="amendment-withdraw"),
    path("amendments/cases/", moving_cases.cases, name="amendment-cases"),
    path("cases/<int:pk>/pack-change/", moving_cases.ChangePack.as_view(), name="case-pack-change"),
]

_router = SimpleRouter()
_router.register("amendments", DraftViewSet, "amendments")
_router.register("cases-on-earlier-rules", EarlierRulesViewSet, "cases-on-earlier-rules")
_router.register("cases", PackChangeViewSet, "case-packs")
api = _router.urls
