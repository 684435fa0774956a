from datetime import date, timedelta
from http import HTTPStatus
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from audits.cases.selectors.lookups import suspensions_for
from audits.reports import files, queries
from audits.reports.selectors import ferc_list, figures
from audits.reports.selectors.scope import Scope
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.registry.selectors import coordinator_for, resources_for
from compliance.web import exports
from compliance.web.forms import DateField, Form
from compliance.web.views import paging, user_of
from rules.dates import periods
from rules.files.source import PlacedError

_LATEST = 10


class ScopeForm(Form):
    since = DateField(label="From", required=False)
    until = DateField(label="To", required=False)
    coordinator = forms.CharField(label="Coordinator ID", required=False)
    resource = forms.CharField(label="Resource ID", required=False)


class MonthForm(Form):
    month = forms.CharField(required=False, widget=forms.TextInput({"type": "month", "placeholder": "2026-04"}))


def _scope(request: HttpRequest, form: ScopeForm) -> Scope | None:
    """None if the form has a fault, which it then shows."""
    try:
        return queries.scope_of(user_of(request), form.cleaned_data) if form.is_valid() else None
    except PlacedError as error:
        form.add_error(str(error.place[0]), error.problem)
        return None


def _usual_periods(today: date) -> dict[str, tuple[date, date]]:
    month, year = today.replace(day=1), today.replace(month=1, day=1)
    quarter, day = month.replace(month=month.month - (month.month - 1) % 3), timedelta(days=1)
    return {
        "This month": (month, today),
        "Last month": (periods.add(month, -1, "months"), month - day),
        "Last quarter": (periods.add(quarter, -3, "months"), quarter - day),
        "This year": (year, today),
        "Last year": (periods.add(year, -1, "years"), year - day),
    }


def report(request: HttpRequest) -> HttpResponseBase:
    require_role(user_of(request), *AUDIT_STAFF, to="see a report")
    usual = _usual_periods(timezone.localdate())
    form = ScopeForm(request.GET or dict(zip(("since", "until"), usual["This year"], strict=True)))
    if (scope := _scope(request, form)) is None:
        return render(request, "reports/report.html", {"form": form}, status=HTTPStatus.BAD_REQUEST)
    sections = figures.report(scope)
    if "export" in request.GET:
        return files.report(scope, sections, request.GET["export"])

    def address(**changes: Any) -> str:
        return reverse("report", query=scope.query | changes)

    context = {
        "form": form,
        "scope": scope,
        "sections": sections,
        "periods": [
            (name, address(since=a, until=b), (a, b) == (scope.since, scope.until)) for name, (a, b) in usual.items()
        ],
        "xlsx": address(export="xlsx"),
        "pdf": address(export="pdf"),
    }
    return render(request, "reports/report.html", context)


def records(request: HttpRequest) -> HttpResponseBase:
    form = ScopeForm(request.GET)
    if (scope := _scope(request, form)) is None:
        return render(request, "reports/records.html", {"form": form}, status=HTTPStatus.BAD_REQUEST)
    listing = figures.listing(scope, request.GET.get("figure", ""))
    if "export" in request.GET:
        rows = map(listing.describe, listing.records.iterator(2000))
        return exports.download("records", request.GET["export"], files.COUNTED, rows)
    page = paging(request, listing.records)
    context = {"scope": scope, "listing": listing, "rows": [listing.describe(each) for each in page["page_obj"]]}
    context["report"] = reverse("report", query=scope.query or {"since": ""})
    return render(request, "reports/records.html", context | page)


def ferc(request: HttpRequest) -> HttpResponseBase:
    require_role(user_of(request), *AUDIT_STAFF, to="see the list for FERC")
    now = timezone.now()
    try:
        month = queries.month_of(request.GET.get("month", ""))
    except PlacedError as error:
        form = MonthForm(request.GET)
        form.is_valid()
        form.add_error("month", error.problem)
        return render(request, "reports/ferc_list.html", {"form": form}, status=HTTPStatus.BAD_REQUEST)
    found = ferc_list.for_month(user_of(request), month, now)
    if "export" in request.GET:
        return files.ferc_list(found, request.GET["export"], now)
    return render(request, "reports/ferc_list.html", {"form": MonthForm({"month": f"{month:%Y-%m}"}), "list": found})


def coordinator_page(request: HttpRequest, code: str) -> HttpResponse:
    user = user_of(request)
    coordinator = coordinator_for(user, code)
    if code != coordinator.code:
        return redirect(coordinator)
    resources = resources_for(user, timezone.localdate()).filter(**{"coordinator_code": coordinator.code})
    context = {
        "coordinator": coordinator,
        "suspensions": suspensions_for(user).filter(coordinator=coordinator)[:_LATEST],
        **paging(request, resources),
    }
    return render(request, "reports/coordinator.html", context)
