from django import forms
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from audits.cases.filters import kind_labels, matching, referenced
from audits.desk.selectors import dashboard, lookups
from audits.desk.views.homes import HOMES, Head
from compliance.accounts.models import Role
from compliance.registry import selectors as registry
from compliance.web.forms import Form
from compliance.web.views import user_of

_FOUND = 10


class PeriodForm(Form):
    months = forms.TypedChoiceField(
        label="Period", coerce=int, choices=[(count, f"Last {count} months") for count in dashboard.MONTHS]
    )
    kind = forms.ChoiceField(label="Kind of case", required=False, choices=lambda: [("", "All"), *kind_labels()])


class SearchForm(Form):
    q = forms.CharField(max_length=200)


def home(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    template, context = HOMES[Role(user.role)]
    return render(request, template, {"now": now, **context(user, now)})


def dashboard_page(request: HttpRequest) -> HttpResponse:
    form = PeriodForm({"months": dashboard.USUAL_MONTHS, **request.GET.dict()})
    chosen = form.cleaned_data if form.is_valid() else {"months": dashboard.USUAL_MONTHS}
    figures = dashboard.figures(user_of(request), timezone.now(), **chosen)
    return render(request, "desk/dashboard.html", {"form": form, "figures": figures})


def search(request: HttpRequest) -> HttpResponse:
    """A full reference goes straight to its case."""
    user, form = user_of(request), SearchForm(request.GET)
    if not form.is_valid():
        return render(request, "desk/search.html")
    text, cases = form.cleaned_data["q"], lookups.listed_cases(user, timezone.now())
    if not text.isdecimal() and (case := cases.filter(referenced(text)).first()):
        return redirect(case)
    found = {
        "cases": cases.filter(matching(text)),
        "resources": registry.resources_for(user, timezone.localdate()).filter(registry.matching(text)),
        "coordinators": registry.coordinators_for(user).filter(Q(name__icontains=text) | Q(code__icontains=text)),
    }
    return render(request, "desk/search.html", {"sought": text, **{k: Head.of(v, _FOUND) for k, v in found.items()}})
