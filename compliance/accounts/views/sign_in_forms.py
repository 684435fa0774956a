"""allauth's forms, worded like ours."""

from typing import Any

from allauth.account.forms import LoginForm
from allauth.core import context
from allauth.mfa.base.forms import AuthenticateForm, ReauthenticateForm
from allauth.mfa.totp.forms import ActivateTOTPForm
from django.core.exceptions import ValidationError

from compliance.accounts.services import second_factor
from compliance.accounts.sign_in import log_failure
from compliance.web.forms import Form


class SignInForm(LoginForm, Form):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.help_text = ""
            field.widget.attrs.pop("placeholder", None)
        self.fields["login"].widget.attrs.update(autofocus=True, autocapitalize="none")

    def add_prefix(self, field_name: str) -> str:
        """Password managers and scripts expect this name."""
        return "username" if field_name == "login" else field_name


class _Code(Form):
    user: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].label = "Code"
        self.fields["code"].widget.attrs = {"autocomplete": "one-time-code", "inputmode": "numeric", "class": "short"}

    def clean_code(self) -> Any:
        try:
            return super().clean_code()  # type: ignore[misc]
        except ValidationError as error:
            if error.code != "incorrect_code":
                raise
            log_failure(context.request, f"A second-factor code was refused for {self.user.username}")
            raise ValidationError("That code is wrong, out of date or already used.", error.code) from error


class CodeForm(_Code, AuthenticateForm):  # type: ignore[misc]
    pass


class CodeAgainForm(_Code, ReauthenticateForm):  # type: ignore[misc]
    def save(self) -> None:
        super().save()
        second_factor.remember(context.request, self.user)


class EnrolForm(_Code, ActivateTOTPForm):  # type: ignore[misc]
    pass
