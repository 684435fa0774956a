"""Fits allauth's sign-in to ours: the log, the held forms and the wording."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from compliance.accounts.models import User
from compliance.accounts.services import held_forms, second_factor
from compliance.ledger.services import Topic, log
from compliance.web.views import user_of

THROTTLED = "too_many_login_attempts"
TOO_MANY = f"There have been too many attempts. Wait {settings.SIGN_IN_PAUSE_MINUTES} minutes, then try again."
_METHODS = {
    "password": "a password",
    "socialaccount": "single sign-on",
    "totp": "an authenticator code",
    "recovery_codes": "a recovery code",
}


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "username_password_mismatch": "The username or the password is wrong. Capital letters count in both.",
        THROTTLED: TOO_MANY,
        "rate_limited": TOO_MANY,
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def add_message(self, *args: Any, **kwargs: Any) -> None:
        """Our pages say what happened themselves."""

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's own has the Host header in it, which the caller chooses."""
        return f"password:{credentials.get('username', '')}"

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        # What was typed is logged only if it is a username. It could be a password in the wrong field.
        user = User.objects.filter(username=credentials.get("username", "")).first()
        who = f"{user.username}, whose account is closed" if user and not user.is_active else user and user.username
        log_failure(request, f"A password was refused for {who or 'an unknown username'}")

    def post_login(self, request: HttpRequest, user: User, **kwargs: Any) -> Any:
        response, address = super().post_login(request, user, **kwargs), reverse("unsent")
        second_factor.remember(request, user)
        if response.url != address and held_forms.waiting_for(user, timezone.now()).exists():
            messages.warning(request, format_html('A form of yours is <a href="{}">not sent yet</a>.', address))
        methods = (_METHODS[each.get("type", each["method"])] for each in get_authentication_records(request, user))
        log_sign_in(request, user, " and ".join(dict.fromkeys(methods)))
        return response

    def respond_user_inactive(self, request: HttpRequest, user: User) -> Any:
        """For an account that was closed between its password and its code."""
        return redirect("account_login")

    def is_reauthentication_required(self, **kwargs: Any) -> bool:
        """Changing a second factor takes a fresh code."""
        return bool(second_factor.authenticator_of(user_of(self.request))) and not second_factor.proved_just_now(
            self.request
        )


def log_sign_in(request: HttpRequest, user: User, how: str) -> None:
    """Log how the user signed in, and from which network address."""
    log(Topic.SIGN_IN, f"{user.username} signed in with {how}, from {Adapter().get_client_ip(request)}", by=user)


def log_failure(request: HttpRequest, text: str) -> None:
    """Log a refused sign-in, with its network address."""
    log(Topic.SIGN_IN, f"{text}, from {Adapter().get_client_ip(request)}", by=None)
