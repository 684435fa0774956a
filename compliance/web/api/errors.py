"""One error shape: {"type", "errors": [{"code", "detail", "attr"}]}. A refusal adds its rule and section."""

import sys
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from drf_standardized_errors.handler import ExceptionHandler
from rest_framework import exceptions
from rest_framework.response import Response

from compliance.web import limits
from compliance.web.api import bounds, error_wording
from compliance.web.outages import DatabaseOutage, outage_behind
from compliance.web.rates import TooOften
from compliance.web.statuses import Declined, UnknownId, status_of
from rules.errors import InputError, Refusal
from rules.files.source import PlacedError, path_of

FAULT = "The service failed, and the fault has been logged. Check whether your change was made before you repeat it."
_UNREADABLE = "The request cannot be read. Check its host and its headers."


def error_body(type: str, code: str, detail: str, attr: str | None = None, **more: object) -> dict[str, Any]:
    """Build the body of an answer that has one error."""
    return {"type": type, "errors": [{"code": code, "detail": detail, "attr": attr, **more}]}


def is_api(request: HttpRequest) -> bool:
    """Tell whether the request is to the API, and not for a page."""
    return request.path_info.startswith("/api/")


def declined(request: HttpRequest, problem: Declined) -> HttpResponse:
    """Answer, as JSON or as a page, what is turned away before a view runs."""
    if is_api(request):
        response: HttpResponse = JsonResponse(error_body("client_error", problem.code, str(problem)))
    else:
        response = render(request, "refused.html", {"problem": problem})
    response.status_code = problem.status
    if isinstance(problem, TooOften):
        response["Retry-After"] = problem.seconds
    return response


def _unavailable(request: HttpRequest, outage: DatabaseOutage) -> HttpResponse:
    if is_api(request):
        return JsonResponse(error_body("server_error", outage.code, str(outage)), status=outage.status)
    # Not given the request, or the page would ask the database who is signed in.
    return HttpResponse(render_to_string("503.html", {"sent_form": request.method == "POST"}), status=outage.status)


class Handler(ExceptionHandler):
    def convert_known_exceptions(self, exc: Exception) -> Exception:
        exc = outage_behind(exc) or limits.reworded(exc) or exc
        match exc:
            case TooOften():
                throttled = exceptions.Throttled(detail=str(exc))
                throttled.wait = exc.seconds  # type: ignore[attr-defined]
                return throttled
            case Declined():
                error = exceptions.APIException(str(exc), exc.code)
                error.status_code = exc.status
                return error
            case Refusal():
                refused = exceptions.APIException(exc.because, exc.rule)
                refused.status_code = status_of(exc)
                return refused
            case PlacedError() if exc.place:
                return exceptions.ValidationError({path_of(exc.place): exc.problem})
            case UnknownId():
                return exceptions.ValidationError({exc.field: str(exc)})
            case InputError():
                return exceptions.ValidationError(str(exc).splitlines())
            case PermissionDenied():
                return exceptions.PermissionDenied(str(exc) or None)
            case Http404() if not str(exc).endswith("matches the given query."):
                return exceptions.NotFound(str(exc) or None)
            case SuspiciousOperation():
                return exceptions.ParseError(_UNREADABLE)
            case exceptions.ParseError() if said := error_wording.unreadable_body(exc.__context__):
                return exceptions.ParseError(said)
            case OverflowError() if str(exc) == "date value out of range":  # from a filter, which takes any date
                return exceptions.ValidationError("A date is too far in the past or the future to count from.")
        return super().convert_known_exceptions(exc)

    def convert_unhandled_exceptions(self, exc: Exception) -> exceptions.APIException:
        return exc if isinstance(exc, exceptions.APIException) else exceptions.APIException(FAULT)

    def report_exception(self, exc: exceptions.APIException, response: Response) -> None:
        if not isinstance(self.exc, Declined):  # a full store is no fault of the program
            super().report_exception(exc, response)

    def format_exception(self, exc: exceptions.APIException) -> dict[str, Any]:
        body = super().format_exception(exc)
        body["errors"] = bounds.shortened(body["errors"])
        for error in body["errors"]:
            error["detail"] = error_wording.reworded(error["detail"])
            if len(path := error_wording.path_to(str(error["attr"] or ""))) > 1:
                error["path"] = path[:-1] if path[-1] == "non_field_errors" else path
        if isinstance(self.exc, Refusal):
            body["errors"][0].update(rule=self.exc.rule, section=self.exc.section, **self.exc.context)
        return body


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    """Keeps the error shape where Django would answer with a page, or redirect a POST and lose its body."""
    hint = "The routes are listed at /api/v1/docs/." if request.path.endswith("/") else "Routes end with a slash."
    return JsonResponse(error_body("client_error", "not_found", f"There is no such route. {hint}"), status=404)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For an address under /api/ that names no version of ours."""
    return no_such_route(request) if is_api(request) else defaults.page_not_found(request, exception)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For what Django refuses before any route runs, such as an unknown host."""
    if outage := outage_behind(exception):
        return _unavailable(request, outage)
    if problem := limits.reworded(exception):
        return declined(request, problem)
    if not is_api(request):
        return defaults.bad_request(request, exception)
    return JsonResponse(error_body("client_error", "parse_error", _UNREADABLE), status=400)


def server_error(request: HttpRequest) -> HttpResponse:
    """For a fault outside a route's own code, such as in middleware."""
    if outage := outage_behind(sys.exception()):
        return _unavailable(request, outage)
    if not is_api(request):
        return defaults.server_error(request)
    return JsonResponse(error_body("server_error", "error", FAULT), status=500)
