from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from audits.automated_requests import filing, selectors
from audits.automated_requests.filters import RequestFilter
from audits.automated_requests.models import AutomatedRequest
from audits.cases.selectors import cases_for, suspensions_for
from audits.thresholds.choices import BidType, Market
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, Role
from compliance.registry.forms import CoordinatorField, ResourceField
from compliance.registry.selectors import assignments_for, resources_for
from compliance.web.forms import DateField, Form, InstantField, MoneyField, PriceField
from compliance.web.views import FilteredList, ServiceForm, user_of


class RequestList(FilteredList[AutomatedRequest]):
    template_name = "automated_requests/requests.html"
    filterset_class = RequestFilter

    def visible(self) -> QuerySet[AutomatedRequest]:
        return selectors.requests_for(self.user)


def request_page(request: HttpRequest, pk: int) -> HttpResponse:
    filed = get_object_or_404(selectors.requests_for(user_of(request)), pk=pk)
    cases = cases_for(user_of(request), timezone.now()).filter(requests=filed).prefetch_related("deadlines")
    return render(request, "automated_requests/request.html", {"filed": filed, "cases": cases})


def resource_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    resource = get_object_or_404(resources_for(user, timezone.localdate()), pk=pk)
    context = {
        "resource": resource,
        "assignments": assignments_for(user, resource),
        "suspensions": suspensions_for(user).filter(resource=resource),
        "requests": selectors.requests_for(user).filter(resource=resource)[:10],
    }
    return render(request, "automated_requests/resource.html", context)


class TermsForm(Form):
    resource = ResourceField()
    coordinator = CoordinatorField()
    market = forms.ChoiceField(choices=Market.choices, widget=forms.RadioSelect)
    trading_day = DateField(label="Trading Day")
    bid_type = forms.ChoiceField(label="Reference Level", choices=BidType.choices, widget=forms.RadioSelect)
    segment = forms.IntegerField(min_value=1, max_value=99, initial=1, help_text="Of the start-up or energy curve.")
    requested_amount = MoneyField(label="Amount requested", help_text="$ a start, $ an hour or $/MWh. No multiplier.")
    fuel_price = PriceField(label="Fuel price ($/MMBtu)", required=False, help_text="Delivered: with transport.")


class PastRequestForm(TermsForm):
    coordinator = CoordinatorField(required=False, empty_label="The resource's coordinator on that day")
    submitted_at = InstantField(label="Submitted (Pacific)")


class FileRequest(ServiceForm):
    form_class = TermsForm
    title = "File an automated request"
    intro = "Keep your calculation and documents. Audit staff may ask for them at any time."
    submit = "File the request"

    def prepare(self) -> None:
        require_role(self.user, Role.COORDINATOR, to="file a request")

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["coordinator"].limit_to(self.user)
        form.initial["resource"] = self.request.GET.get("resource")
        return form

    def perform(self, data: dict[str, Any]) -> str:
        coordinator, resource = data.pop("coordinator"), data.pop("resource")
        return filing.file_request(coordinator, resource, filing.Terms(**data), by=self.user).get_absolute_url()


class RecordRequest(ServiceForm):
    form_class = PastRequestForm
    title = "Record a past request"
    intro = "Enter a request that the market has already taken, so that it can be audited."
    submit = "Record the request"

    def prepare(self) -> None:
        require_role(self.user, *AUDIT_STAFF, to="record a past request")

    def get_initial(self) -> dict[str, Any]:
        return {"resource": self.request.GET.get("resource")}

    def perform(self, data: dict[str, Any]) -> str:
        about = {name: data.pop(name) for name in ("resource", "coordinator", "submitted_at")}
        return filing.record_past_request(**about, terms=filing.Terms(**data), by=self.user).get_absolute_url()
