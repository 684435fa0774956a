from http import HTTPStatus
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.readiness.selectors.survey import ROLES, survey_for
from compliance.accounts.access import require_role
from compliance.arrivals.models import Alert
from compliance.arrivals.selectors import alerts_for
from compliance.web.forms import DateField, Form
from compliance.web.views import paging, user_of
from rules.dates import pacific
from rules.errors import InputError


class ReadinessForm(Form):
    day = DateField(label="Trading Day", required=False)
    resource = forms.CharField(label="Resource ID", required=False, max_length=64)
    lacks = forms.CharField(required=False, max_length=60, widget=forms.HiddenInput)


def readiness_page(request: HttpRequest) -> HttpResponse:
    user, now, form = user_of(request), timezone.now(), ReadinessForm(request.GET)
    require_role(user, *ROLES, to="see which resources can be priced")
    context: dict[str, Any] = {
        "form": form,
        "today": pacific.day_of(now),
        "alerts": [alert for alert in alerts_for(user) if alert.topic != Alert.Topic.STALE],
        "folder": settings.PRICE_FOLDER,
        "downloads": bool(settings.OASIS_URL),
    }
    if form.is_valid():
        day = form.cleaned_data["day"] or context["today"]
        try:
            survey = survey_for(user, day, now, form.cleaned_data["resource"])
            context |= {"survey": survey, "stale": survey.stale}
            context |= paging(request, survey.lacking(form.cleaned_data["lacks"]))
        except Http404 as error:
            form.add_error("resource", str(error))
        except InputError as error:
            form.add_error("day", str(error))
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, "readiness/readiness.html", context, status=status)
