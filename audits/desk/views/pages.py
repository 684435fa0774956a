from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.cases.filters import kind_labels
from audits.desk.selectors import dashboard
from audits.desk.views.homes import HOMES
from compliance.accounts.models import Role
from compliance.web.forms import Form
from compliance.web.views import user_of


class PeriodForm(Form):
    months = forms.TypedChoiceField(
        label="Period", coerce=int, choices=[(count, f"Last {count} months") for count in dashboard.MONTHS]
    )
    kind = forms.ChoiceField(label="Kind of case", required=False, choices=lambda: [("", "All"), *kind_labels()])


def home(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    template, context = HOMES[Role(user.role)]
    return render(request, template, {"now": now, **context(user, now)})


def dashboard_page(request: HttpRequest) -> HttpResponse:
    form = PeriodForm({"months": dashboard.USUAL_MONTHS, **request.GET.dict()})
    chosen = form.cleaned_data if form.is_valid() else {"months": dashboard.USUAL_MONTHS}
    figures = dashboard.figures(user_of(request), timezone.now(), **chosen)
    return render(request, "desk/dashboard.html", {"form": form, "figures": figures})
