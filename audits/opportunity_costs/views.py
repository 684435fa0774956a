from datetime import date
from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from audits.opportunity_costs.chart import hours_chart
from audits.opportunity_costs.models import Calculation
from audits.opportunity_costs.selectors import calculations, registrations
from audits.opportunity_costs.services import approving, calculating
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.master_file.selectors import cost_data_on
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, paging, user_of
from rules.errors import InputError, Refusal
from rules.opportunity.adders import with_adders
from rules.opportunity.forecast import month_name
from rules.opportunity.inputs import LimitedUnit


@require_safe
def registrations_page(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    latest = Subquery(Calculation.objects.filter(case=OuterRef("pk")).values("pk")[:1])
    cases = registrations.registrations_for(user).select_related("resource", "coordinator").annotate(latest=latest)
    context = paging(request, cases.order_by("resource__resource_id", "-id"))
    shown = list(context["page_obj"])
    found = calculations.calculations_for(user).in_bulk([case.latest for case in shown])
    context["rows"] = [(case, found.get(case.latest)) for case in shown]
    return render(request, "opportunity_costs/registrations.html", context)


@require_safe
def registration_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, now, today = user_of(request), timezone.now(), timezone.localdate()
    case = registrations.registration_for(user, pk)
    registration, made = registrations.registration_of(case, now), calculations.calculations_for(user).filter(case=case)
    latest_first = made.order_by("-month", "-approval")
    approved = latest_first.filter(approval__cost_data__starts__lte=today).first()
    coming = latest_first.filter(approval__cost_data__starts__gt=today)
    context = {
        "case": case,
        "standing": registrations.standing_registrations(now).filter(pk=pk).exists(),
        "use": registration.use_so_far(today),
        "queued": case.queued_calculations.all(),
        "approved": approved,
        "coming": sorted({each.approval.cost_data.starts: each for each in reversed(coming)}.items()),
        **(_shown(approved) | {"overridden": _is_overridden(approved, today)} if approved else {}),
        **paging(request, made),
    }
    return render(request, "opportunity_costs/registration.html", context)


@require_safe
def calculation_page(request: HttpRequest, pk: int) -> HttpResponse:
    calculation = calculations.calculation_for(user_of(request), pk)
    context = {
        "calculation": calculation,
        "month_had_begun": calculation.month <= timezone.localdate(calculation.made_at),
        **({} if calculation.problem else _shown(calculation)),
    }
    return render(request, "opportunity_costs/calculation.html", context)


def _shown(calculation: Calculation) -> dict[str, Any]:
    chart = hours_chart(calculation.month, len(calculation.inputs["lmps"]), calculation.result["runs"])
    return {"adders": calculations.adders_of(calculation), "result": calculation.result, "chart": chart}


def _is_overridden(calculation: Calculation, today: date) -> bool:
    """Whether cost data that was imported since has other adders."""
    held = cost_data_on(registrations.resource_of(calculation.case), today)
    stages = LimitedUnit.model_validate(calculation.inputs["resource"]).configurations
    try:
        return (
            not held
            or with_adders(held.resource_data, calculations.amounts_of(calculation), stages) != held.resource_data
        )
    except InputError:
        return True


class MonthForm(Form):
    month = forms.TypedChoiceField(coerce=date.fromisoformat, label="First month")


class Calculate(ServiceForm):
    form_class = MonthForm
    title = "Calculate Opportunity Costs"
    intro = "This proposes values on the latest prices and use. No bid changes until they are approved."
    submit = "Calculate"
    success = "The calculation is queued. It is listed here when it is done."

    def prepare(self) -> None:
        self.case = registrations.registration_for(self.user, self.kwargs["pk"])
        require_role(self.user, *AUDIT_STAFF, to="calculate Opportunity Costs")
        self.extra_context = {"back": self.case}

    def get_form(self, form_class: Any = None) -> Any:
        form, months = super().get_form(form_class), calculating.months_open(timezone.localdate())
        form.fields["month"].choices = [(month.isoformat(), month_name(month)) for month in reversed(months)]
        return form

    def perform(self, data: Any) -> str:
        calculating.request_calculation(self.case, data["month"], by=self.user)
        return reverse("opportunity-registration", args=[self.case.pk])


class Approve(ServiceForm):
    form_class = Form
    template_name = "opportunity_costs/approve.html"
    title = "Approve the Opportunity Costs"
    submit = "Approve"
    success = "The Opportunity Costs are approved, and the coordinator has been told."

    def prepare(self) -> None:
        self.calculation = calculations.calculation_for(self.user, self.kwargs["pk"])
        require_role(self.user, *AUDIT_STAFF, to="approve Opportunity Costs")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        try:
            kwargs["consequence"] = calculations.consequence(self.calculation, timezone.now())
        except (InputError, Refusal) as error:
            kwargs.setdefault("problem", error)
        return super().get_context_data(
            back=self.calculation, adders=calculations.adders_of(self.calculation), **kwargs
        )

    def perform(self, data: Any) -> str:
        approving.approve(self.calculation, by=self.user)
        return self.calculation.get_absolute_url()
