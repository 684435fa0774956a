from typing import Any

from django import forms

from audits.administration.selectors.people import successors_of
from audits.administration.selectors.setup import mail_folder
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.registry.forms import CoordinatorField, CoordinatorsField
from compliance.registry.models import Coordinator
from compliance.web.forms import Form

_NOBODY = "nobody"
_ONLY_COORDINATORS = "Only for the Scheduling Coordinator role."


def _role() -> forms.ChoiceField:
    return forms.ChoiceField(
        choices=Role.choices, widget=forms.RadioSelect, error_messages={"required": "Choose a role."}
    )


def _coordinators() -> CoordinatorsField:
    return CoordinatorsField(Coordinator.objects.all(), label="Acts for", required=False, help_text=_ONLY_COORDINATORS)


class LinkForm(Form):
    mail = forms.TypedChoiceField(
        label="How the link gets to them",
        choices=[("yes", "Mail it"), ("no", "Show me a link to pass on")],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
        initial=lambda: "no" if mail_folder() else "yes",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if mail_folder():
            self.fields["mail"].help_text = "No mail server is set, so mail is only written to a folder."


class InvitationForm(LinkForm):
    email = forms.EmailField(label="Email address", max_length=254)
    role = _role()
    coordinator = CoordinatorField(label="Acts for", required=False, empty_label="None", help_text=_ONLY_COORDINATORS)

    field_order = ["email", "role", "coordinator"]


class NamesForm(Form):
    username = forms.CharField(max_length=150)
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(label="Email address", max_length=254, required=False)


class NewAccountForm(NamesForm):
    role = _role()
    coordinators = _coordinators()


class DetailsForm(NamesForm):
    sso_identity = forms.CharField(
        label="Single sign-on identity",
        max_length=600,
        required=False,
        help_text=User.sso_identity.field.help_text,
    )


class HandOverForm(Form):
    """Asks who takes over, if there are open cases."""

    may_wait = True

    def __init__(self, *args: Any, leaver: User, has_cases: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.successors = {str(each.pk): each for each in successors_of(leaver)} if has_cases else {}
        if has_cases:
            choices = [(pk, f"{each} ({each.get_role_display()})") for pk, each in self.successors.items()]
            later = [(_NOBODY, "Nobody yet: the audit leads get their notices")] if self.may_wait else []
            self.fields["hand_over_to"] = forms.ChoiceField(
                label="Hand the open cases to", required=False, choices=[("", "Choose one"), *choices, *later]
            )

    def needs_answer(self) -> bool:
        return True

    def clean(self) -> dict[str, Any]:
        chosen = self.cleaned_data.get("hand_over_to")
        if chosen == "" and self.needs_answer():
            self.add_error("hand_over_to", "Choose who takes over the open cases.")
        return self.cleaned_data | {"hand_over_to": self.successors.get(chosen or "")}


class HandOverNowForm(HandOverForm):
    may_wait = False


class RoleForm(HandOverForm):
    role = _role()
    coordinators = _coordinators()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "hand_over_to" in self.fields:
            self.fields["hand_over_to"].help_text = "Only if the new role is neither auditor nor audit lead."

    def needs_answer(self) -> bool:
        return "role" in self.cleaned_data and self.cleaned_data["role"] not in AUDIT_STAFF


class ReactivationForm(Form):
    coordinators = _coordinators()


class CoordinatorDetailsForm(Form):
    name = forms.CharField(max_length=200)
    email = forms.EmailField(
        label="Address for formal notices", max_length=254, help_text="They also go to each of its users."
    )


class NewCoordinatorForm(CoordinatorDetailsForm):
    code = forms.CharField(
        label="Scheduling Coordinator ID",
        max_length=20,
        help_text="Letters, digits, - and _. It cannot be changed afterwards.",
        widget=forms.TextInput({"class": "short"}),
    )

    field_order = ["code"]

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"].upper()
        Coordinator.code.field.run_validators(code)
        return code


class OrganisationForm(Form):
    name = forms.CharField(label="Name of the organisation", max_length=200)
    office = forms.CharField(label="Office that issues letters", max_length=200, required=False)
    address = forms.CharField(
        max_length=600,
        required=False,
        widget=forms.Textarea({"rows": 4}),
        help_text="Optional. The postal address, and any telephone number or email address for replies.",
    )
