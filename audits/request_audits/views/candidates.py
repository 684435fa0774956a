"""Choosing requests to audit, and opening their audits together."""

import re
from contextlib import suppress
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from audits.request_audits.selectors import candidates
from audits.request_audits.services import auditing, bulk
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.web.api.fields import ID
from compliance.web.forms import DateField, Form, TextField
from compliance.web.statuses import status_of
from compliance.web.views import ServiceForm, paging, user_of
from rules.dates import pacific
from rules.errors import InputError


class PeriodForm(Form):
    since = DateField(label="Trading Day from", required=False)
    until = DateField(label="Trading Day to", required=False)


class SampleForm(PeriodForm):
    seed = forms.CharField(max_length=100)
    size = forms.IntegerField(label="Requests to draw", min_value=1, max_value=500, initial=10)


class _DrawnForm(SampleForm):
    as_of = forms.DateTimeField(required=False)


def ranked(request: HttpRequest) -> HttpResponse:
    require_role(user_of(request), *AUDIT_STAFF, to="see audit candidates")
    form = PeriodForm(request.GET)
    period = candidates.Period.of(**form.cleaned_data) if form.is_valid() else None
    found = candidates.ranked(user_of(request), period) if period else []
    return render(request, "request_audits/candidates.html", {"form": form, "period": period, **paging(request, found)})


def sample(request: HttpRequest) -> HttpResponse:
    """The address of a sample holds all that is needed to draw it again."""
    require_role(user_of(request), *AUDIT_STAFF, to="draw a sample")
    form, drawn = _DrawnForm(request.GET), None
    if form.is_valid():
        data = dict(form.cleaned_data)
        drawn = candidates.sample(user_of(request), candidates.Period.of(data.pop("since"), data.pop("until")), **data)
        if not all(form.cleaned_data.values()):
            query = {**data, "since": drawn.since, "until": drawn.until, "as_of": pacific.iso(drawn.as_of)}
            return redirect(reverse("audit-sample", query=query))
    return render(request, "request_audits/sample.html", {"form": SampleForm(request.GET or None), "sample": drawn})


class BulkForm(Form):
    message = TextField(label="Message to each coordinator", required=False)


class OpenAudits(ServiceForm):
    """A list posts what was ticked. This shows the cases that it would make, and opens them once confirmed."""

    form_class = BulkForm
    template_name = "request_audits/bulk.html"
    title = "Open audits"
    intro = "Each audit notifies its coordinator and starts its time to respond. The cases are assigned to you."
    submit = "Open the audits"

    def prepare(self) -> None:
        auditing.check_may_open(self.user)
        # One tick stands for all of a candidate's requests.
        ticks = self.request.POST.getlist("all") or self.request.POST.getlist("requests")
        if sum(tick.count(",") + 1 for tick in ticks) > bulk.MAX_REQUESTS:
            raise InputError(f"Choose at most {bulk.MAX_REQUESTS:,} requests at a time.")
        self.ids = {int(pk) for tick in ticks for pk in tick.split(",") if re.fullmatch(ID, pk)}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("audit-candidates")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        with suppress(InputError):  # `form_valid` reports it
            kwargs["groups"] = bulk.grouped(self.ids)
        return super().get_context_data(**kwargs)

    def form_valid(self, form: BulkForm) -> HttpResponse:
        try:
            if "confirm" not in self.request.POST:
                bulk.grouped(self.ids)
                return self.render_to_response(self.get_context_data(form=form))
            outcome = bulk.open_audits(self.ids, by=self.user, **form.cleaned_data)
        except InputError as error:
            return self.render_to_response(self.get_context_data(form=form, problem=error), status=status_of(error))
        return render(self.request, "request_audits/bulk_outcome.html", {"outcome": outcome})
