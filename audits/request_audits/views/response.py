"""Submitting a response, with the check before it and the receipt after."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from rest_framework.routers import SimpleRouter

from audits.cases.selectors.histories import assessment_of
from audits.cases.selectors.lookups import case_for
from audits.request_audits import forms
from audits.request_audits.api.response import ResponseRoutes
from audits.request_audits.selectors.readiness import gaps_in
from audits.request_audits.selectors.receipts import receipt_of
from audits.request_audits.services import auditing
from audits.request_audits.views.audit import AuditForm
from compliance.web.views import user_of


class Respond(AuditForm):
    event = "responded"
    service = auditing.submit_response
    form_class = forms.ResponseForm
    template_name = "request_audits/respond.html"
    title = "Check and submit your response"
    submit = "Submit the response"
    success = "Your response is submitted."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        deadline = assessment_of(self.case, timezone.now()).standing.deadlines.get("response")
        return super().get_context_data(gaps=gaps_in(self.case), deadline=deadline, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        super().perform(data)
        return reverse("audit-receipt", args=[self.case.pk])


def receipt(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    case = case_for(user_of(request), pk, auditing.KIND)
    return render(request, "request_audits/receipt.html", {"case": case, "receipt": receipt_of(case, now)})


pages = [path("cases/<int:pk>/receipt/", receipt, name="audit-receipt")]

_router = SimpleRouter()
_router.register("cases", ResponseRoutes, "response")
api = _router.urls
