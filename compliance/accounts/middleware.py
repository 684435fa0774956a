from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib.auth import logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from compliance.accounts.services import held_forms, second_factor
from compliance.accounts.views.held_forms import sign_in_ended
from compliance.web.views import user_of

_PAGE_METHODS = ("GET", "HEAD", "POST")


class SignInMiddleware(LoginRequiredMiddleware):
    """Asks for a sign-in, and for the second factor of staff, without losing the form that was being sent."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.method == "POST":
            return sign_in_ended(request)
        return super().handle_no_permission(request, view_func)

    def process_view(self, request: HttpRequest, view_func: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        is_page = not getattr(view_func, "csrf_exempt", False)
        if is_page and request.method not in _PAGE_METHODS:  # Django's form views would take a PUT as a POST
            return HttpResponseNotAllowed(_PAGE_METHODS)
        if request.user.is_authenticated and (answer := _check_second_factor(request, view_func)):
            return answer
        # The API reads its own body. For any other view the CSRF check has read it by now.
        if request.method == "POST" and request.user.is_authenticated and is_page:
            request.META[held_forms.RESENT_FIELD] = request.POST.getlist(held_forms.RESENT_FIELD)
        return super().process_view(request, view_func, *args, **kwargs)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        # Static files are answered before this, and all the rest may be private.
        response.headers.setdefault("Cache-Control", "private, no-store")
        resent = request.META.get(held_forms.RESENT_FIELD)
        if resent and request.user.is_authenticated and response.status_code < HTTPStatus.INTERNAL_SERVER_ERROR:
            held_forms.release(user_of(request), resent)
        return response


def _check_second_factor(request: HttpRequest, view: Callable[..., Any]) -> HttpResponseBase | None:
    user, proved = user_of(request), request.session.get(second_factor.PROVED)
    if user.is_demo and not proved:
        return None
    if second_factor.authenticator_of(user) != proved:
        logout(request)
    elif user.needs_second_factor and not proved:
        request.must_enrol = True  # type: ignore[attr-defined]  # for the API's authentication and base.html
        enrol = reverse("mfa_activate_totp")
        if getattr(view, "login_required", True) and request.path != enrol:
            if request.method == "POST":
                held_forms.hold(request, timezone.now())
            return redirect(enrol)
    return None
