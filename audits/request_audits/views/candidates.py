from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from audits.request_audits.selectors import candidates
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.web.forms import DateField, Form
from compliance.web.views import paging, user_of
from rules.dates import pacific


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
