from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.request_audits.api.audit import AuditSteps, open_audit
from audits.request_audits.api.candidates import open_audits, ranked, sample
from audits.request_audits.views import audit, candidates, determination, review

pages = [
    path("candidates/", candidates.ranked, name="audit-candidates"),
    path("candidates/sample/", candidates.sample, name="audit-sample"),
    path("candidates/open/", candidates.OpenAudits.as_view(), name="audits-open"),
    path("cases/<int:pk>/workbench/", audit.workbench, name="audit-workbench"),
    path("cases/<int:pk>/produce/", audit.ProduceLodged.as_view(), name="audit-produce"),
    path("requests/<int:pk>/audit/", audit.OpenAudit.as_view(), name="audit-open"),
    path("cases/<int:pk>/respond/", audit.Respond.as_view(), name="audit-respond"),
    path("cases/<int:pk>/facts/", review.EnterFacts.as_view(), name="audit-facts"),
    path("cases/<int:pk>/confirm/", review.ConfirmTests.as_view(), name="audit-confirm"),
    path("cases/<int:pk>/requests/<int:request_id>/", review.ReviewRequest.as_view(), name="audit-request"),
    path("cases/<int:pk>/drop/", audit.DropRequest.as_view(), name="audit-drop"),
    path("cases/<int:pk>/draft/", determination.Draft.as_view(), name="audit-draft"),
    path("cases/<int:pk>/countersign/", determination.Countersign.as_view(), name="audit-countersign"),
    path("cases/<int:pk>/return/", determination.ReturnDraft.as_view(), name="audit-return"),
    path("cases/<int:pk>/reword/", determination.Reword.as_view(), name="audit-reword"),
    path("cases/<int:pk>/adr-request/", audit.RequestAdr.as_view(), name="audit-adr-request"),
    path("cases/<int:pk>/adr-letter/", audit.RecordAdrLetter.as_view(), name="audit-adr-letter"),
    path("cases/<int:pk>/adr-outcome/", audit.RecordAdrOutcome.as_view(), name="audit-adr-outcome"),
    path("cases/<int:pk>/receipt/", audit.receipt, name="audit-receipt"),
]

_router = SimpleRouter()
_router.register("cases", AuditSteps, "audit")
api = [
    path("audits/", open_audit),
    path("audits/bulk/", open_audits),
    path("audit-candidates/", ranked),
    path("audit-sample/", sample),
    *_router.urls,
]
