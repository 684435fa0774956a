from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.reference_levels import api as api_views
from audits.reference_levels import (
    candidate_api,
    candidate_views,
    determination_views,
    response_views,
    review_views,
    views,
)

pages = [
    path("candidates/", candidate_views.ranked, name="audit-candidates"),
    path("candidates/sample/", candidate_views.sample, name="audit-sample"),
    path("cases/<int:pk>/workbench/", views.workbench, name="audit-workbench"),
    path("cases/<int:pk>/produce/", views.ProduceLodged.as_view(), name="audit-produce"),
    path("requests/<int:pk>/audit/", views.OpenAudit.as_view(), name="audit-open"),
    path("cases/<int:pk>/respond/", response_views.Respond.as_view(), name="audit-respond"),
    path("cases/<int:pk>/facts/", review_views.EnterFacts.as_view(), name="audit-facts"),
    path("cases/<int:pk>/confirm/", review_views.ConfirmTests.as_view(), name="audit-confirm"),
    path("cases/<int:pk>/requests/<int:request_id>/", review_views.ReviewRequest.as_view(), name="audit-request"),
    path("cases/<int:pk>/drop/", views.DropRequest.as_view(), name="audit-drop"),
    path("cases/<int:pk>/draft/", determination_views.Draft.as_view(), name="audit-draft"),
    path("cases/<int:pk>/countersign/", determination_views.Countersign.as_view(), name="audit-countersign"),
    path("cases/<int:pk>/return/", determination_views.ReturnDraft.as_view(), name="audit-return"),
    path("cases/<int:pk>/reword/", determination_views.Reword.as_view(), name="audit-reword"),
    path("cases/<int:pk>/adr-request/", views.RequestAdr.as_view(), name="audit-adr-request"),
    path("cases/<int:pk>/adr-letter/", views.RecordAdrLetter.as_view(), name="audit-adr-letter"),
    path("cases/<int:pk>/adr-outcome/", views.RecordAdrOutcome.as_view(), name="audit-adr-outcome"),
    *response_views.pages,
]

_router = SimpleRouter()
_router.register("cases", api_views.AuditSteps, "audit")
api = [
    path("audits/", api_views.open_audit),
    path("audit-candidates/", candidate_api.ranked),
    path("audit-sample/", candidate_api.sample),
    *response_views.api,
    *_router.urls,
]
