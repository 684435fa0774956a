"""Changing a password, and resetting one by mail. Neither gets round the second factor."""

from typing import Any

from allauth.core import ratelimit
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.password_validation import password_validators_help_texts
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy
from django.utils import timezone
from django.utils.decorators import method_decorator

from compliance.accounts.forms import InvitationForm
from compliance.accounts.services.passwords import LINK_LIFE, mail_link
from compliance.accounts.services.second_factor import record_change
from compliance.accounts.sign_in import TOO_MANY
from compliance.web.views import ServiceForm
from rules.errors import InputError


class _NewPassword:
    request: HttpRequest
    done: str

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)  # type: ignore[misc]
        form.label_suffix = ""
        form.fields["new_password1"].help_text = " ".join(password_validators_help_texts())
        return form

    @transaction.atomic
    def form_valid(self, form: Any) -> Any:
        response = super().form_valid(form)  # type: ignore[misc]
        record_change(form.user, self.done, by=form.user, now=timezone.now())
        messages.success(self.request, "The password is changed. Any other sign-in with the old one has ended.")
        return response


class Change(_NewPassword, auth_views.PasswordChangeView):
    template_name = "form.html"
    success_url = reverse_lazy("account")
    title = "Change your password"
    extra_context = {"submit": "Change password"}
    done = "Changed the password"

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not ratelimit.consume(request, action="change_password"):  # or a stolen session could guess the old one
            raise InputError(TOO_MANY)
        return super().post(request, *args, **kwargs)


class Reset(_NewPassword, auth_views.PasswordResetConfirmView):
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("account_login")
    title = "Choose a new password"
    extra_context = {"submit": "Set the password"}
    done = "Used a mailed link to change the password"


@method_decorator(login_not_required, name="dispatch")
class AskForLink(ServiceForm):
    form_class = InvitationForm
    title = "Reset your password"
    intro = "Give the address of your account, and we mail you a link."
    submit = "Mail the link"
    success = f"If an account with a password has that address, a link is on its way. It works once, for {LINK_LIFE}."

    def perform(self, data: dict[str, Any]) -> str:
        if not ratelimit.consume(self.request, action="reset_password", key=data["email"].upper()):
            raise InputError(TOO_MANY)
        for user in PasswordResetForm().get_users(data["email"]):
            mail_link(user, now=timezone.now())
        return reverse("account_login")
