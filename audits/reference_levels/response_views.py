"""Submitting a response, with the check before it and the receipt after."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from rest_framework.routers import SimpleRouter

from audits.cases.histories import assessment_of
from audits.cases.selectors import case_for
from audits.reference_levels import forms, services
from audits.reference_levels.readiness import gaps_in
from audits.reference_levels.receipts import receipt_of
from audits.reference_levels.response_api import ResponseRoutes
from audits.reference_levels.views import AuditForm
from compliance.web.views import user_of


class Respond(AuditForm):
    event = "responded"
    service = services.submit_response
    form_class = forms.ResponseForm
    template_name = "reference_levels/respond.html"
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
    case = case_for(user_of(request), pk, services.KIND)
    return render(request, "reference_levels/receipt.html", {"case": case, "receipt": receipt_of(case, now)})


pages = [path("cases/<int:pk>/receipt/", receipt, name="audit-receipt")]

_router = SimpleRouter()
_router.register("cases", ResponseRoutes, "response")
api = _router.urls
