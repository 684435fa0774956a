from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from compliance.web import limits, rates
from compliance.web.api_errors import declined
from compliance.web.statuses import Declined, status_of
from rules.errors import InputError, Refusal


class LimitsMiddleware(MiddlewareMixin):
    """Comes before the CSRF check, which reads the body."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        try:
            limits.check_length(request)
            # These views load the user anyway. The API counts for itself, once it has read the token.
            if getattr(view, "login_required", True) and request.user.is_authenticated:
                rates.count((request.user.pk, None))
        except Declined as problem:
            return declined(request, problem)
        return None


class RefusalMiddleware(MiddlewareMixin):
    """Shows a refusal that was raised outside a form as a page that names the rule."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError | Refusal):
            return render(request, "refused.html", {"problem": exception}, status=status_of(exception))
        return None
