"""One error shape: {"type", "errors": [{"code", "detail", "attr"}]}. A refusal adds its rule and section."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from drf_standardized_errors.handler import ExceptionHandler
from rest_framework import exceptions

from compliance.web.statuses import status_of
from rules.errors import InputError, Refusal
from rules.source import PlacedError, path_of


class Handler(ExceptionHandler):
    def convert_known_exceptions(self, exc: Exception) -> Exception:
        match exc:
            case Refusal():
                refused = exceptions.APIException(exc.because, exc.rule)
                refused.status_code = status_of(exc)
                return refused
            case PlacedError() if exc.place:
                return exceptions.ValidationError({path_of(exc.place): exc.problem})
            case InputError():
                return exceptions.ValidationError(str(exc).splitlines())
            case PermissionDenied():
                return exceptions.PermissionDenied(str(exc) or None)
            case Http404() if not str(exc).endswith("matches the given query."):
                return exceptions.NotFound(str(exc) or None)
            case SuspiciousOperation():
                return exceptions.ParseError(str(exc))
        return super().convert_known_exceptions(exc)

    def format_exception(self, exc: exceptions.APIException) -> dict[str, Any]:
        body = super().format_exception(exc)
        if isinstance(self.exc, Refusal):
            body["errors"][0].update(rule=self.exc.rule, section=self.exc.section, **self.exc.context)
        return body


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    """Keeps the error shape where Django would answer with a page, or redirect a POST and lose its body."""
    hint = "The routes are listed at /api/v1/schema/." if request.path.endswith("/") else "Routes end with a slash."
    error = {"code": "not_found", "detail": f"There is no such route. {hint}", "attr": None}
    return JsonResponse({"type": "client_error", "errors": [error]}, status=404)
