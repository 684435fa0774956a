from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from compliance.accounts import services, unsent
from compliance.accounts.forms import TokenForm
from compliance.accounts.models import ApiToken
from compliance.web.views import user_of


class SignIn(auth_views.LoginView):
    template_name = "accounts/login.html"

    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "label_suffix": ""}

    def form_valid(self, form: Any) -> HttpResponse:
        response, address = super().form_valid(form), reverse("unsent")
        if self.get_success_url() != address and unsent.waiting_for(form.get_user(), timezone.now()).exists():
            messages.warning(self.request, format_html('A form of yours is <a href="{}">not sent yet</a>.', address))
        return response


@never_cache
@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, new_token = user_of(request), None
    if "revoke" in request.POST:
        services.revoke_token(user, request.POST["revoke"])
        messages.success(request, "The token is revoked.")
        return redirect("account")
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        new_token, form = services.issue_token(user, form.cleaned_data["name"]), TokenForm()
    context = {
        "title": "Your account",
        "tokens": ApiToken.objects.filter(user=user).order_by("-created"),
        "new_token": new_token,
        "form": form,
        "unsent": unsent.waiting_for(user, timezone.now()).count(),
    }
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    return render(request, "accounts/account.html", context, status=status)
