from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponseBase

from compliance.accounts import unsent, unsent_views
from compliance.web.views import user_of


class SignInMiddleware(LoginRequiredMiddleware):
    """Asks for a sign-in without losing the form that was being sent."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.method == "POST":
            return unsent_views.sign_in_ended(request)
        return super().handle_no_permission(request, view_func)

    def process_view(self, request: HttpRequest, view_func: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        # The API reads its own body. For any other view the CSRF check has read it by now.
        if request.method == "POST" and request.user.is_authenticated and not getattr(view_func, "csrf_exempt", False):
            request.META[unsent.RESENT_FIELD] = request.POST.getlist(unsent.RESENT_FIELD)
        return super().process_view(request, view_func, *args, **kwargs)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        resent = request.META.get(unsent.RESENT_FIELD)
        if resent and request.user.is_authenticated and response.status_code < HTTPStatus.INTERNAL_SERVER_ERROR:
            unsent.release(user_of(request), resent)
        return response
