from typing import Any

from django import forms
from django.contrib.auth.password_validation import password_validators_help_texts

from compliance.accounts.models import Scope
from compliance.accounts.services.tokens import LONGEST_DAYS
from compliance.web.forms import Form


class TokenForm(Form):
    name = forms.CharField(
        label="Name of a new token",
        max_length=100,
        help_text="Say what will use it, such as “Bidding system”.",
        error_messages={"required": "Give the token a name."},
    )
    scope = forms.ChoiceField(
        label="What it may do",
        choices=Scope.choices,
        initial=Scope.READ,
        widget=forms.RadioSelect,
        help_text="A bidding system needs eligibility only. No token can do more than you can.",
    )
    days = forms.IntegerField(label="Days until it expires", min_value=1, max_value=LONGEST_DAYS, initial=LONGEST_DAYS)


class InvitationForm(Form):
    email = forms.EmailField(label="Email address", max_length=254)


class ContactForm(InvitationForm):
    name = forms.CharField(max_length=200, required=False, help_text="Optional. A person or a desk.")


def _new_password(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class NewUserForm(Form):
    first_name = forms.CharField(max_length=150, widget=forms.TextInput({"autocomplete": "given-name"}))
    last_name = forms.CharField(max_length=150, required=False, widget=forms.TextInput({"autocomplete": "family-name"}))
    username = forms.CharField(max_length=150, widget=forms.TextInput({"autocomplete": "username"}))
    password = _new_password("Password", " ".join(password_validators_help_texts()))
    password_again = _new_password("The password again")

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "password_again" in data and data.pop("password_again") != data.get("password"):
            self.add_error("password_again", "The two passwords differ.")
        return data


class FirstAdministratorForm(NewUserForm):
    email = forms.EmailField(label="Email address", max_length=254, widget=forms.EmailInput({"autocomplete": "email"}))

    field_order = ["first_name", "last_name", "email"]
