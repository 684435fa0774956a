"""Single sign-on with OpenID Connect. It opens an existing account, and never makes one or changes a role."""

import logging
from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from compliance.accounts.models import User
from compliance.accounts.sign_in import log_failure
from compliance.ledger.services import Topic, log

_NO_ACCOUNT = "Your provider knows you, but no account here could be matched to you. Ask an administrator."
_UNFINISHED = "It was cancelled, took too long or was refused by the provider. Try again."
_UNREACHABLE = "The provider did not answer as expected. Try again later, or sign in with your password."


class UnmatchedError(Exception):
    """Says why, for the log alone: the visitor must not learn who has an account."""


def provider_name() -> str:
    """Return the single sign-on provider's name, or "" if none is configured."""
    return next((str(app["name"]) for app in settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]), "")


@transaction.atomic
def user_for(identity: str, claims: Mapping[str, Any]) -> User:
    """Return the account that an identity opens.

    An address finds the account once. After that only the identity does, since an address can be given away.
    """
    if known := User.objects.filter(sso_identity=identity).first():
        if not known.is_active:
            raise UnmatchedError(f"the account {known.username} is closed")
        return known
    email = str(claims.get("email") or "")
    # Beyond ASCII, different addresses can be equal once their case is ignored.
    if not (email and email.isascii() and email.isprintable() and claims.get("email_verified") in (True, "true")):
        raise UnmatchedError("the provider gave no verified address")
    found = list(User.objects.select_for_update(no_key=True).filter(email__iexact=email, is_active=True))
    if len(found) != 1:
        raise UnmatchedError(f"{len(found) or 'no'} active accounts have the address {email}")
    user = found[0]
    if user.sso_identity:
        raise UnmatchedError(f"{user.username} is tied to another identity")
    user.sso_identity = identity
    user.save(update_fields=["sso_identity"])
    log(Topic.ACCESS, f"Tied {user.username} to the single sign-on identity {identity}", by=user)
    return user


class Adapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        token, profile = (sociallogin.account.extra_data.get(part, {}) for part in ("id_token", "userinfo"))
        if not token.get("sub") or token["sub"] != profile.get("sub"):
            raise ImmediateHttpResponse(_refusal(request, _UNREACHABLE, HTTPStatus.BAD_GATEWAY))
        identity = f"{token['iss']}#{token['sub']}"
        try:
            sociallogin.user = user_for(identity, profile if "email" in profile else token)
        except UnmatchedError as error:
            log_failure(request, f"Single sign-on was refused for {identity}, as {error}")
            raise ImmediateHttpResponse(_refusal(request, _NO_ACCOUNT, HTTPStatus.FORBIDDEN)) from error
        sociallogin.state["process"] = "login"  # the address could ask allauth to tie it to whoever is signed in

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        raise ImmediateHttpResponse(_refusal(request, _UNFINISHED, HTTPStatus.BAD_REQUEST))


def guarded(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Wrap one of allauth's views, so that it needs a configured provider and words that provider's faults."""

    @login_not_required
    @require_GET
    def answer(request: HttpRequest, provider_id: str) -> HttpResponse:
        if not provider_name():
            raise Http404
        try:
            return view(request, provider_id)
        except OSError:  # as every error of `requests` is
            logging.getLogger(__name__).exception("The single sign-on provider cannot be used")
            return _refusal(request, _UNREACHABLE, HTTPStatus.BAD_GATEWAY)

    return answer


def _refusal(request: HttpRequest, why: str, status: HTTPStatus) -> HttpResponse:
    return render(request, "accounts/sso_refused.html", {"why": why}, status=status)
