"""allauth's pages for the second factor, with each change logged."""

from typing import Any

from allauth.mfa.base import views as base
from allauth.mfa.recovery_codes import views as codes
from allauth.mfa.totp import views as totp
from django.db import transaction
from django.utils import timezone

from compliance.accounts.services import second_factor
from compliance.web.views import user_of


class _Logged:
    request: Any
    done: str

    @transaction.atomic
    def form_valid(self, form: Any) -> Any:
        response, user = super().form_valid(form), user_of(self.request)  # type: ignore[misc]
        second_factor.remember(self.request, user)
        second_factor.record_change(user, self.done, by=user, now=timezone.now())
        return response


class Enrol(_Logged, totp.ActivateTOTPView):  # type: ignore[misc]
    template_name = "accounts/second_factor/enrol.html"
    done = "Set up the second factor"


class Remove(_Logged, totp.DeactivateTOTPView):  # type: ignore[misc]
    template_name = "accounts/second_factor/remove.html"
    done = "Removed the second factor"


class ReplaceCodes(_Logged, codes.GenerateRecoveryCodesView):  # type: ignore[misc]
    template_name = "accounts/second_factor/replace_codes.html"
    done = "Replaced the recovery codes"


status = base.IndexView.as_view(template_name="accounts/second_factor/status.html")
show_codes = codes.ViewRecoveryCodesView.as_view(template_name="accounts/second_factor/codes.html")
ask_at_sign_in = base.AuthenticateView.as_view(template_name="accounts/second_factor/ask.html")
ask_again = base.ReauthenticateView.as_view(template_name="accounts/second_factor/ask.html")
