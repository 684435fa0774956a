import re
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services.locker import lodged_file, own_lodgements
from audits.cases.selectors.histories import assessment_of
from audits.cases.selectors.lookups import case_for
from audits.cases.views.case import StepForm
from audits.cases.views.upload import start_with
from audits.request_audits import forms
from audits.request_audits.selectors.audited import is_audited
from audits.request_audits.selectors.determinations import DROPPED
from audits.request_audits.selectors.readiness import gaps_in
from audits.request_audits.selectors.receipts import receipt_of
from audits.request_audits.selectors.review import review_of
from audits.request_audits.selectors.workbench import DOTS, series_of
from audits.request_audits.services import auditing
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role
from compliance.web.api.fields import ID
from compliance.web.views import ServiceForm, user_of
from rules.errors import InputError, Refusal

_NEARBY_REQUESTS = 30


class AuditForm(StepForm):
    """A step that only an audit has."""

    kind = auditing.KIND

    @property
    def sent(self) -> Any:
        return self.request.POST if self.request.method == "POST" else None


class RequestStep(AuditForm):
    """A step whose form names one of the audit's requests."""

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["request"].queryset = self.case.requests.order_by("trading_day", "pk")
        return form

    def data_of(self, form: Any) -> Any:
        return {**form.cleaned_data, "request": form.cleaned_data["request"].pk}


class OpenAudit(ServiceForm):
    form_class = forms.OpenAuditForm
    intro = "Opening the audit notifies the coordinator and starts its time to respond."
    submit = "Open the audit"
    success = "The audit is open, and the coordinator is being notified."

    def prepare(self) -> None:
        auditing.check_may_open(self.user)
        self.first = get_object_or_404(AutomatedRequest, pk=self.kwargs["pk"])
        self.title = f"Audit {self.first.resource}, {self.first.coordinator.name}"

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        alike = AutomatedRequest.objects.filter(coordinator=self.first.coordinator, resource=self.first.resource)
        others = alike.filter(~is_audited()).exclude(status=AutomatedRequest.Status.REFUSED)
        day = self.first.trading_day
        before = others.filter(trading_day__lte=day).order_by("-trading_day").values("pk")[:_NEARBY_REQUESTS]
        after = others.filter(trading_day__gt=day).order_by("trading_day").values("pk")[:_NEARBY_REQUESTS]
        # On a form that is sent twice, those chosen are audited by now. The refusal then names their case.
        chosen = [self.first.pk, *(pk for pk in self.request.POST.getlist("requests") if re.fullmatch(ID, pk))]
        offered = alike.filter(Q(pk__in=chosen) | Q(pk__in=before) | Q(pk__in=after))
        form.fields["requests"].queryset = offered.order_by("trading_day", "pk")
        form.initial["requests"] = [self.first.pk]
        return form

    def perform(self, data: dict[str, Any]) -> str:
        return auditing.open_audit(list(data["requests"]), message=data["message"], by=self.user).get_absolute_url()


class ProduceLodged(StepForm):
    event = "document_added"
    service = auditing.produce_lodged
    form_class = forms.ProduceForm
    template_name = "request_audits/produce.html"
    title = "Produce a document from your locker"
    intro = "Staff can open it once it is produced. If you lodged only a hash, upload the document instead."
    submit = "Produce the document"
    success = "The document is in the case."

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        lodged = own_lodgements(self.user).filter(coordinator=self.case.coordinator).exclude(filename="")
        form.fields["receipt"].queryset = lodged.filter(Q(request=None) | Q(request__resource=self.case.resource))
        return form

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "suggest" not in request.POST:
            return super().post(request, *args, **kwargs)
        form = self.get_form()
        if form.has_error("receipt"):
            form.errors.pop("kind", None)
            return self.form_invalid(form)
        with lodged_file(form.cleaned_data["receipt"]) as file:
            return start_with(file, self.case, request)


def workbench(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    case = case_for(user, pk, auditing.KIND)
    require_role(user, *AUDIT_STAFF, to="use the workbench")
    review = review_of(case)
    series = series_of([item.request for item in review.requests], timezone.localdate())
    context = {"case": case, "review": review, "series": series, "dot_names": DOTS}
    return render(request, "request_audits/workbench.html", context)


class DropRequest(RequestStep):
    event = DROPPED
    service = auditing.drop_request
    form_class = forms.DropForm
    title = "Drop a request from the audit"
    intro = "The audit goes on without it, and decides nothing about it. It can be audited again."
    submit = "Drop the request"
    success = "The request is dropped, and the coordinator is being told."


class RequestAdr(AuditForm):
    event = "adr_requested"
    service = auditing.request_adr
    form_class: Any = forms.AdrRequestForm
    title = "Ask for ADR"
    intro = "The suspension holds for as long as ADR is pending, so a dispute that fails can make it end later."
    submit = "Ask for ADR"
    success = "The request for ADR is recorded."


class RecordAdrLetter(RequestAdr):
    form_class = forms.AdrLetterForm
    title = "Record an ADR request that came by letter"
    intro = "It counts from the time that it was received."
    submit = "Record the request"

    def prepare(self) -> None:
        super().prepare()
        require_role(self.user, *AUDIT_STAFF, Role.ADR_ADMINISTRATOR, to="record a letter")

    def check_open(self, now: datetime) -> None:
        """Whether it came in time depends on the time of receipt, which is yet to be typed."""


class RecordAdrOutcome(AuditForm):
    event = "adr_resolved"
    service = auditing.record_adr_outcome
    form_class = forms.AdrOutcomeForm
    template_name = "request_audits/adr_outcome.html"
    title = "Record the ADR outcome"
    submit = "Record the outcome"
    success = "The outcome is recorded."

    def post(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if "preview" not in request.POST:
            return super().post(request, *args, **kwargs)
        form = self.get_form()
        form.fields["outcome"].required = False
        return self.render_to_response(self.get_context_data(form=form)) if form.is_valid() else self.form_invalid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        context["at"] = at = getattr(context["form"], "cleaned_data", {}).get("at")
        try:
            context["effects"] = auditing.preview_adr_outcomes(self.case, by=self.user, at=at)
        except (InputError, Refusal) as error:
            context.setdefault("problem", error)
        return context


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
    case = case_for(user_of(request), pk, auditing.KIND)
    return render(request, "request_audits/receipt.html", {"case": case, "receipt": receipt_of(case, timezone.now())})
