from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from audits.manual_requests import selectors
from audits.manual_requests.comparison import compare
from audits.manual_requests.filters import ManualRequestFilter
from audits.manual_requests.forms import DecisionForm, FilingForm
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.services import deciding, filing
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.evidence.services.serving import download
from compliance.registry.views import CoordinatorForm
from compliance.web.views import FilteredList, ServiceForm, user_of
from rules.errors import Refusal


def _visible(request: HttpRequest, pk: int) -> ManualRequest:
    return get_object_or_404(selectors.requests_for(user_of(request)), pk=pk)


class Queue(FilteredList[ManualRequest]):
    template_name = "manual_requests/queue.html"
    filterset_class = ManualRequestFilter

    def visible(self) -> QuerySet[ManualRequest]:
        return selectors.requests_for(self.user)


def request_page(request: HttpRequest, pk: int) -> HttpResponse:
    filed = _visible(request, pk)
    evidence = None if filed.status == ManualRequest.Status.REFUSED else compare(filed)
    return render(request, "manual_requests/request.html", {"filed": filed, "evidence": evidence})


def document(request: HttpRequest, pk: int, document_id: int) -> FileResponse:
    filed = _visible(request, pk)
    return download(get_object_or_404(filed.documents, pk=document_id), of=filed, by=user_of(request))


class File(CoordinatorForm):
    form_class = FilingForm
    template_name = "manual_requests/file.html"
    to = "file a manual request"
    title = "File a manual request"
    intro = "Audit staff check the fuel cost against your documents. A suspension does not prevent a manual request."
    submit = "File the request"
    success = "The request is filed."

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("resource", "market", "trading_day")}

    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "user": self.user}

    def form_invalid(self, form: Any) -> HttpResponse:
        if form.documents.unfinished and not form.documents.problems:  # a button of the table, so a blank is no mistake
            form.errors.clear()
            return self.render_to_response(self.get_context_data(form=form))
        return super().form_invalid(form)

    def data_of(self, form: Any) -> dict[str, Any]:
        return {**form.cleaned_data, "uploads": form.documents.uploads()}

    def perform(self, data: dict[str, Any]) -> str:
        about = {name: data.pop(name) for name in ("coordinator", "resource", "uploads")}
        return filing.file_request(**about, terms=filing.Terms(**data), by=self.user).get_absolute_url()


class Decide(ServiceForm):
    form_class = DecisionForm
    template_name = "manual_requests/decide.html"
    title = "Decide a manual request"
    submit = "Record the decision"
    success = "The decision is recorded."

    def prepare(self) -> None:
        self.filed = _visible(self.request, self.kwargs["pk"])
        require_role(self.user, *AUDIT_STAFF, to="decide a manual request")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        try:
            kwargs["consequence"] = deciding.preview(self.filed, by=self.user)
        except Refusal as refusal:
            kwargs.setdefault("problem", refusal)
        return super().get_context_data(back=self.filed, filed=self.filed, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        return deciding.decide(self.filed, **data, by=self.user).get_absolute_url()
