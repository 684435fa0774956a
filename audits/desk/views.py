"""The first screen: what is the user's to do, and by when."""

from django.db.models import Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from audits.cases import selectors
from compliance.web.views import user_of


def home(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    cases = selectors.cases_for(user, now).filter(~Q(status=selectors.CLOSED)).prefetch_related("deadlines")
    if user.is_adr_administrator:
        cases = cases.filter(Q(status="adr_pending"))
    context = {
        "cases": cases.alias(due=Min("deadlines__due", filter=Q(deadlines__done=None))).order_by("due", "pk")[:50],
        "suspensions": selectors.suspensions_for(user).filter(selectors.in_force(now))[:50],
    }
    return render(request, "desk/home.html", context)
