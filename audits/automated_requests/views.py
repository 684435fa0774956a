import io
import uuid
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from audits.automated_requests import forms
from audits.automated_requests.columns import COLUMNS
from audits.automated_requests.filters import RequestFilter
from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors import lookups
from audits.automated_requests.services import filing, later_screening, locker, request_files
from audits.automated_requests.services.screening import Terms
from audits.cases.selectors.lookups import cases_for, suspensions_for
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.evidence.services.serving import download
from compliance.imports.tables.columns import template
from compliance.ledger.timestamps.selectors import with_times
from compliance.registry.selectors import assignments_for, resources_for
from compliance.registry.views import CoordinatorForm
from compliance.web.views import FilteredList, ServiceForm, paging, user_of
from rules.errors import InputError
from rules.files.source import PlacedError


class RequestList(FilteredList[AutomatedRequest]):
    columns = COLUMNS
    template_name = "automated_requests/requests.html"
    filterset_class = RequestFilter

    def visible(self) -> QuerySet[AutomatedRequest]:
        latest = {f"latest_{name}": lookups.latest(name) for name in ("status", "threshold")}
        return lookups.requests_for(self.user).alias(**latest)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        waiting = later_screening.waiting_for(self.user).count() if _may_screen(self.user) else 0
        return super().get_context_data(waiting=waiting, **kwargs)


def _may_screen(user: User) -> bool:
    return user.is_audit_staff or user.is_coordinator


def request_page(request: HttpRequest, pk: int) -> HttpResponse:
    filed = get_object_or_404(lookups.requests_for(user_of(request)), pk=pk)
    cases = cases_for(user_of(request), timezone.now()).filter(requests=filed).prefetch_related("deadlines")
    context = {"filed": filed, "answer": filed.answer, "cases": cases, "may_screen": _may_screen(user_of(request))}
    return render(request, "automated_requests/request.html", context)


@require_POST
def screen_request(request: HttpRequest, pk: int) -> HttpResponse:
    filed = get_object_or_404(lookups.requests_for(user_of(request)), pk=pk)
    try:
        later_screening.screen_request(filed, by=user_of(request))
    except later_screening.CannotScreen as error:
        messages.warning(request, str(error))
    else:
        messages.success(request, f"{filed} has been screened.")
    return redirect(filed)


@require_POST
def screen_all(request: HttpRequest) -> HttpResponse:
    outcome = later_screening.screen_all(by=user_of(request))
    if outcome.screened or not outcome.waiting:
        messages.success(request, f"Screened {_requests(len(outcome.screened))}.")
    if not outcome.waiting:
        return redirect("requests")
    pk, because = next(iter(outcome.waiting.items()))
    messages.warning(request, f"Still waiting: {_requests(len(outcome.waiting))}. Request {pk}: {because}")
    return redirect(reverse("requests", query={"status": AutomatedRequest.Status.RECEIVED}))


def _requests(count: int) -> str:
    return f"{count:,} request{pluralize(count)}"


def resource_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    resource = get_object_or_404(resources_for(user, timezone.localdate()), pk=pk)
    context = {
        "resource": resource,
        "assignments": assignments_for(user, resource),
        "suspensions": suspensions_for(user).filter(resource=resource),
        "requests": lookups.requests_for(user).filter(resource=resource)[:10],
    }
    return render(request, "automated_requests/resource.html", context)


class FileRequest(CoordinatorForm):
    form_class = forms.FilingForm
    template_name = "automated_requests/file.html"
    to = "file a request"
    title = "File an automated request"
    intro = "Keep your calculation and documents. Audit staff may ask for them at any time."
    submit = "File the request"

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def form_valid(self, form: Any) -> HttpResponse:
        data = dict(form.cleaned_data)
        lodge, token = forms.pop_lodged(data), data.pop("idempotency_key")
        self.about = data.pop("coordinator"), data.pop("resource"), Terms(**data)
        # A refused form that is corrected and sent again is a new request, so the terms are part of the key.
        key = token and str(uuid.uuid5(uuid.NAMESPACE_URL, f"{token} {self.about}"))
        self.extras: dict[str, Any] = {"lodge": lodge, "idempotency_key": key}
        if "preview" not in self.request.POST:
            return super().form_valid(form)
        try:
            shown: dict[str, Any] = {"filed": filing.preview(*self.about, by=self.user)}
        except InputError as error:
            shown = {"problem": error}
        return self.render_to_response(self.get_context_data(form=form, **shown))

    def perform(self, data: dict[str, Any]) -> str:
        return filing.file_request(*self.about, by=self.user, **self.extras).get_absolute_url()


class FileBatch(CoordinatorForm):
    form_class = forms.BatchForm
    template_name = "automated_requests/batch.html"
    to = "file a request"
    title = "File a batch of requests"
    intro = "Each request gets its own answer. If any row cannot be read, none is filed."
    submit = "File the batch"
    extra_context = {"columns": request_files.BATCH_COLUMNS}

    def perform(self, data: dict[str, Any]) -> str:
        file, key = data["file"], data["idempotency_key"] or str(uuid.uuid4())
        try:
            filed = filing.file_batch(
                data["coordinator"], request_files.read_batch(file, file.name), by=self.user, idempotency_key=key
            )
        except PlacedError as error:
            if len(error.place) > 1:
                raise InputError(f"Request {int(error.place[1]) + 1} in the file: {error.problem}") from error
            raise
        if warned := sum(bool(each.warnings) for each in filed):
            text = f"No document could support {_requests(warned)} in an audit. Open those marked “Filed too early”."
            messages.warning(self.request, text)
        return reverse("requests", query={"batch": key})


def batch_template(request: HttpRequest) -> FileResponse:
    return FileResponse(
        io.BytesIO(template(request_files.BATCH_COLUMNS).encode()), as_attachment=True, filename="requests.csv"
    )


class RecordRequest(ServiceForm):
    form_class = forms.PastRequestForm
    title = "Record a past request"
    intro = "Enter a request that the market has already taken, so that it can be audited."
    submit = "Record the request"

    def prepare(self) -> None:
        require_role(self.user, *AUDIT_STAFF, to="record a past request")

    def get_initial(self) -> dict[str, Any]:
        return {"resource": self.request.GET.get("resource")}

    def perform(self, data: dict[str, Any]) -> str:
        about = {name: data.pop(name) for name in ("resource", "coordinator", "submitted_at")}
        return filing.record_past_request(**about, terms=Terms(**data), by=self.user).get_absolute_url()


class Lodge(CoordinatorForm):
    form_class = forms.LodgingForm
    template_name = "automated_requests/locker.html"
    to = "use the evidence locker"
    title = "Evidence locker"
    intro = "Lodge a document before you file, or as you file. Its receipt proves that it existed by then."
    submit = "Lodge"
    success = "It is lodged. Its receipt is listed below."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        receipts = with_times(locker.own_lodgements(self.user))
        return super().get_context_data(**paging(self.request, receipts), **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        locker.lodge(data["coordinator"], forms.pop_lodged(data), by=self.user)
        return reverse("locker")


def lodged_file(request: HttpRequest, pk: int) -> FileResponse:
    lodgement = get_object_or_404(locker.own_lodgements(user_of(request)).exclude(filename=""), pk=pk)
    return download(lodgement, of=lodgement.coordinator, by=user_of(request))
