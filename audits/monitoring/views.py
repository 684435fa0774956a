from http import HTTPStatus

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.crypto import constant_time_compare

from audits.monitoring.selectors import verifications_for
from compliance.accounts.models import Role
from compliance.web.views import paging, user_of


@login_not_required
def livez(request: HttpRequest) -> JsonResponse:
    """Asks nothing of the database, whose failure a restart of this process would not mend."""
    return JsonResponse({"status": "ok"})


@login_not_required
def healthz(request: HttpRequest) -> JsonResponse:
    """Leaves out the store and the broker: without them, eligibility and most pages can still be answered."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "the database does not answer"}, status=HTTPStatus.SERVICE_UNAVAILABLE)
    return JsonResponse({"status": "ok"})


@login_not_required
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return JsonResponse({"status": "metrics are off"}, status=HTTPStatus.NOT_FOUND)
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        challenge = {"WWW-Authenticate": "Bearer"}
        return JsonResponse({"status": "send the metrics token"}, status=HTTPStatus.UNAUTHORIZED, headers=challenge)
    from audits.monitoring.metrics import exposition  # see that module

    return HttpResponse(exposition(), content_type="text/plain; version=0.0.4; charset=utf-8")


def verification(request: HttpRequest) -> HttpResponse:
    runs, asked = verifications_for(user := user_of(request)), request.GET.get("run", "")
    shown = runs.filter(pk=asked).first() if asked.isdecimal() and len(asked) < 19 else None
    context = {
        "shown": shown or runs.first(),
        "days": settings.VERIFY_DAYS,
        "sees_cases": user.role == Role.AUDIT_LEAD,
        **paging(request, runs.defer("checked", "problems")),
    }
    return render(request, "monitoring/verification.html", context)
