from http import HTTPStatus
from typing import Any

from allauth.account.views import LoginView
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.http import require_http_methods

from compliance.accounts import sign_in, sso
from compliance.accounts.forms import TokenForm
from compliance.accounts.services import first_administrator, held_forms, second_factor, tokens
from compliance.web.views import user_of


@method_decorator(login_not_required, name="dispatch")
class SignIn(LoginView):  # type: ignore[misc]
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> Any:
        return super().get_context_data(provider=sso.provider_name(), empty=first_administrator.is_needed(), **kwargs)

    def form_valid(self, form: Any) -> Any:
        logout(self.request)  # or allauth would take whoever is still signed in here for the one who gave a code
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> Any:
        response = super().form_invalid(form)
        if form.has_error(NON_FIELD_ERRORS, sign_in.THROTTLED):
            response.status_code = HTTPStatus.TOO_MANY_REQUESTS
        return response


@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, new_token = user_of(request), None
    if "revoke" in request.POST:
        tokens.revoke(tokens.tokens_of(user).filter(token_key=request.POST["revoke"].replace("\0", "")), by=user)
        messages.success(request, "The token is revoked.")
        return redirect("account")
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        new_token, form = tokens.issue(user, **form.cleaned_data, by=user)[1], TokenForm()
    context = {
        "title": "Your account",
        "tokens": tokens.tokens_of(user),
        "now": timezone.now(),
        "enrolled": second_factor.authenticator_of(user) is not None,
        "new_token": new_token,
        "form": form,
        "held_count": held_forms.waiting_for(user, timezone.now()).count(),
    }
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, "accounts/account.html", context, status=status)
