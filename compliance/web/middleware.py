from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from compliance.web.statuses import status_of
from rules.errors import InputError, Refusal


class RefusalMiddleware(MiddlewareMixin):
    """Shows a refusal that was raised outside a form as a page that names the rule."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError | Refusal):
            return render(request, "refused.html", {"problem": exception}, status=status_of(exception))
        return None
