from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from audits.cases import step_fields
from audits.cases.filters import matching
from audits.cases.models import Case
from audits.cost_recovery import selectors, services
from audits.cost_recovery.selectors import KIND, RESETTLED, WAITING, Resettlement
from audits.cost_recovery.shortfalls import shortfall
from compliance.rulebook.selectors import current_calendar, pack_in_force
from compliance.web.exports import Column
from compliance.web.forms import Form, PriceField
from compliance.web.views import FilteredList, ServiceForm
from rules.engine.fallback import declared

_QUANTITIES = {
    "start": "Number of starts",
    "hour": "Hours run at or above Minimum Load",
    "MWh": "MWh produced",
    "MMBtu": "MMBtu burned",
}


class GiveNotice(ServiceForm):
    form_class = Form
    template_name = "cost_recovery/notice.html"
    title = submit = "Give notice of a claim"
    success = "Notice is given. Upload the invoices next."

    def prepare(self) -> None:
        self.filed = selectors.request_to_claim_on(self.user, self.kwargs["source"], self.kwargs["pk"])
        self.pack = pack_in_force(KIND, timezone.localdate())
        self.spec, self.shortfall = services.asked_of_people(self.pack), shortfall(self.filed, self.pack)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if claims := selectors.claims_on(self.filed):
            return redirect(claims[0])
        self.pack.enforce("claimable", declared(self.pack, services.request_facts(self.filed)))
        return super().get(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> Any:
        form, unit = super().get_form(), self.shortfall.unit
        if self.shortfall.used is None:
            form.fields["used"] = PriceField(label=f"What the market used ($ for each {unit})", min_value=0)
        form.fields |= step_fields.form_fields(self.spec, self.user)
        form.fields["quantity"].label = _QUANTITIES[unit]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        due = current_calendar().add(self.filed.trading_day, self.pack.parameter("notice_days", int))
        shown = {"filed": self.filed, "back": self.filed, "spec": self.spec, "basis": self.shortfall}
        return super().get_context_data(due=due, late=due < timezone.localdate(), **shown, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        used, at = data.pop("used", None), data.pop("at", None)
        return services.give_notice(self.filed, data, by=self.user, used=used, at=at).get_absolute_url()


class ResettlementFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Reference or name", method="search")
    state = django_filters.ChoiceFilter(
        label="State", choices=[("waiting", "Waiting"), ("resettled", "Resettled")], empty_label="Any", method="narrow"
    )

    def search(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return queryset.filter(matching(value))

    def narrow(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return queryset.filter(WAITING if value == "waiting" else RESETTLED)


class Resettlements(FilteredList[Case]):
    template_name = "cost_recovery/resettlements.html"
    filterset_class = ResettlementFilter
    columns = (
        Column("Case", lambda row: row.case.reference, "case", "pk"),
        Column("Coordinator ID", lambda row: row.case.coordinator.code, "coordinator", "coordinator__code"),
        Column("Resource ID", lambda row: str(row.case.resource), "resource", "resource__resource_id"),
        Column("Trading Day", lambda row: row.request.trading_day),
        Column("Market", lambda row: row.request.market),
        Column("Reference Levels", lambda row: row.levels),
        Column("Request", lambda row: str(row.request)),
        Column("Claimed ($)", lambda row: row.claimed),
        Column("To resettle ($)", lambda row: row.amount),
        Column("Fuel price ($)", lambda row: row.fuel_price),
        Column("Allowed by", lambda row: row.allowed_by),
        Column("Allowed on", lambda row: row.allowed_on),
        Column("Resettled on", lambda row: row.resettled_on),
        Column("Statement", lambda row: row.statement),
    )

    def visible(self) -> QuerySet[Case]:
        return selectors.payable_cases(self.user, timezone.now())

    def rows(self, found: list[Case]) -> list[Resettlement]:
        return list(selectors.resettlements(found, self.request.GET.get("state", "")))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return {**context, "rows": self.rows(list(context["object_list"]))}
