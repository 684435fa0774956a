from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from compliance.web import limits, rates
from compliance.web.api.errors import declined, is_api
from compliance.web.statuses import Declined, status_of
from rules.errors import InputError, Refusal

_PROBES = ("/healthz", "/livez")  # a flood must not make the service look dead


class LimitsMiddleware(MiddlewareMixin):
    """Comes before the CSRF check, which reads the body."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        try:
            limits.check_length(request)
            # The API counts for itself, once it has read the token.
            if not hasattr(view, "cls") and request.path_info not in _PROBES:
                if request.user.is_authenticated:
                    rates.count((request.user.pk, None))
                else:
                    rates.count_anonymous(request)
        except Declined as problem:
            return declined(request, problem)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """The API turns away a missing or a wrong token before it counts."""
        if response.status_code == HTTPStatus.UNAUTHORIZED and is_api(request):
            try:
                rates.count_anonymous(request)
            except Declined as problem:
                return declined(request, problem)
        return response


class RefusalMiddleware(MiddlewareMixin):
    """Shows a refusal that was raised outside a form as a page that gives its reason."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        """The CSRF check has read a page's form by now."""
        try:
            if request.method == "POST" and not getattr(view, "csrf_exempt", False):
                limits.check_form(request)
        except Declined as problem:
            return declined(request, problem)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError | Refusal):
            return render(request, "refused.html", {"problem": exception}, status=status_of(exception))
        return None
