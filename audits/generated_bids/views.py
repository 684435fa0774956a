from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.generated_bids.forms import ObligationForm
from audits.generated_bids.selectors import generated_bid_for
from audits.thresholds.selectors.lookups import resource_to_price
from compliance.web.views import user_of
from rules.dates import pacific
from rules.errors import InputError
from rules.files.source import PlacedError


def generated_bid_page(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    today = pacific.day_of(now)
    form = ObligationForm(request.GET or None, initial={"day": today})
    valid = form.is_valid()
    day = form.cleaned_data.get("day", today) if form.is_bound else today
    resource = resource_to_price(user_of(request), pk, day)
    context: dict[str, Any] = {"form": form, "resource": resource}
    if valid:
        market, intertie = form.cleaned_data["market"], form.cleaned_data["intertie"]
        try:
            context["bid"] = generated_bid_for(resource, day, market, form.obligation(), at=now, intertie=intertie)
        except PlacedError as error:
            form.add_error("last_hour", f"This {error.problem}.")
        except InputError as error:
            form.add_error("day", str(error))
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, "generated_bids/bid.html", context, status=status)
