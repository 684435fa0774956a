"""Handing a case to another member of the audit staff."""

from typing import Any

from django import forms

from audits.cases.services import recording
from audits.cases.views.case import StepForm
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.web.forms import Form


class AssigneeForm(Form):
    assignee = forms.ModelChoiceField(
        User.objects.filter(role__in=AUDIT_STAFF, is_active=True).order_by("first_name", "last_name", "username"),
        to_field_name="username",
        label="Assign to",
        help_text="They are notified, and the case's history records the change.",
        empty_label=None,
        error_messages={"invalid_choice": "Choose an active member of the audit staff."},
    )


class Assign(StepForm):
    event = "assigned"
    form_class = AssigneeForm
    title, submit = "Reassign the case", "Assign"

    def get_initial(self) -> dict[str, Any]:
        return {"assignee": self.case.assignee or self.user}

    def perform(self, data: dict[str, Any]) -> str:
        if data["assignee"] != self.case.assignee:
            recording.assign_case(self.case, data["assignee"], by=self.user)
        self.success = f"{self.case} is assigned to {data['assignee']}."
        return self.case.get_absolute_url()
