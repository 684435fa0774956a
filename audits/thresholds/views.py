from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from audits.thresholds import forms, models
from audits.thresholds.choices import Market
from audits.thresholds.display import level_json
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.lookups import resource_to_price
from audits.thresholds.services import conditions, previews, same_day
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.web.views import ServiceForm, user_of
from rules.dates import pacific
from rules.errors import InputError

_A_PAGE = 15
_LISTS = {
    "updates": models.SameDayUpdate.objects.all(),
    "marks": models.IndexMark.objects.all(),
    "adjustments": models.PersistentAdjustment.objects.select_related("resource"),
    "mondays": models.MondayLiquidity.objects.all(),
    "turbines": models.TurbineHeatRate.objects.all(),
    "hubs": models.HubPrice.objects.all(),
}


def conditions_page(request: HttpRequest) -> HttpResponse:
    require_role(user_of(request), *AUDIT_STAFF, to="see what moves thresholds")
    pages = {
        name: Paginator(rows.select_related("recorded_by"), _A_PAGE).get_page(request.GET.get(name))
        for name, rows in _LISTS.items()
    }
    return render(request, "thresholds/conditions.html", pages)


def levels_page(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    defaults = {"day": pacific.day_of(now).isoformat(), "market": Market.RTM.value}
    form = forms.LevelsQueryForm({**defaults, **{name: value for name, value in request.GET.items() if value}})
    valid = form.is_valid()
    day = form.cleaned_data.get("day") or pacific.day_of(now)
    context: dict[str, Any] = {"form": form, "resource": resource_to_price(user_of(request), pk, day)}
    if valid:
        try:
            market, at, hours = (form.cleaned_data[name] for name in ("market", "at", "hours"))
            priced = pricing.price(context["resource"], day, market, at=at or now, off_peak=bool(hours))
            context |= {"priced": priced, "levels": [level_json(level) for level in priced.levels.levels]}
        except InputError as gap:
            context["gap"] = gap
    return render(request, "thresholds/levels.html", context, status=HTTPStatus.OK if valid else HTTPStatus.BAD_REQUEST)


class ConditionView(ServiceForm):
    service: Callable[..., models.Condition]
    template_name = "thresholds/condition.html"
    submit = "Record"
    success = "It is recorded."

    def prepare(self) -> None:
        require_role(self.user, *AUDIT_STAFF, to="change thresholds")

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        return {"effect": previews.preview(type(self).service, **data, by=self.user)}

    def perform(self, data: dict[str, Any]) -> str:
        type(self).service(**data, by=self.user)
        return reverse("thresholds")


class MarkDay(ConditionView):
    form_class = forms.IndexMarkForm
    service = conditions.mark_day
    title = "Mark a day as having no index"
    intro = "Its thresholds take the higher fuel price scalar. Weekends, Mondays and days after holidays need no mark."


class UpdateRegion(ConditionView):
    form_class = forms.SameDayUpdateForm
    service = same_day.update_region
    title = "Make a same-day update"
    intro = (
        "The higher of the exchange's price and that of the verified manual requests is tested against the price in"
        " use. If it passes, it moves the region's real-time thresholds and hydro bids for the rest of the day."
    )
    submit = "Update the region"
    success = "The region is updated."


class WithdrawUpdate(ConditionView):
    form_class = forms.RegionDayForm
    service = same_day.withdraw_update
    title = "Withdraw a same-day update"
    intro = "The region goes back to its index. Requests that were already decided stay as they are."
    submit = "Withdraw the update"
    success = "The update is withdrawn."


class AdjustResource(ConditionView):
    form_class = forms.AdjustmentForm
    service = conditions.adjust_resource
    title = "Adjust for persistent conditions"
    intro = "For the days that it covers, this replaces any earlier adjustment of the resource."


class RecordMondayLiquidity(ConditionView):
    form_class = forms.MondayLiquidityForm
    service = conditions.record_monday_liquidity
    title = "Record the liquidity of a Monday-only index"
    intro = "A Monday-only index is used only once these figures show that it is liquid."


class RecordTurbine(ConditionView):
    form_class = forms.TurbineForm
    service = conditions.record_turbine_heat_rate
    title = "Record the heat rate of a typical gas turbine"
    intro = "The Energy Information Administration publishes it. It sets the gas floor of hydro bids."


class RecordHubPrices(ConditionView):
    form_class = forms.HubPriceForm
    service = conditions.record_hub_prices
    title = "Record a hub's prices"
    intro = "They hold until a later Trading Day has its own."
