from typing import Any

from django import forms
from django.urls import reverse
from django.utils import timezone

from compliance.evidence.services import false_alarms
from compliance.web.forms import Form, TextField
from compliance.web.views import ServiceForm


class ApprovalForm(Form):
    sha256 = forms.ChoiceField(label="File", error_messages={"invalid_choice": "This file is no longer quarantined."})
    reason = TextField(label="Why it is a false alarm", help_text="Say what you checked. It is kept, with your name.")

    def __init__(self, *args: Any, files: list[false_alarms.InfectedFile], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["sha256"]
        field.choices = [("", "Choose a file"), *((each.sha256, f"{each.sha256[:12]}: {each.virus}") for each in files)]


class Quarantine(ServiceForm):
    template_name = "evidence/quarantine.html"
    form_class = ApprovalForm
    title = "Quarantine"
    submit = "Approve its release"

    def prepare(self) -> None:
        self.files = false_alarms.infected_files(self.user, timezone.now())

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"files": self.files}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(files=self.files, days=false_alarms.APPROVAL_DAYS, **kwargs)

    def perform(self, data: dict[str, str]) -> str:
        approval = false_alarms.approve_release(data["sha256"], data["reason"], by=self.user, now=timezone.now())
        waiting = "Your approval is recorded. The file stays in quarantine until a second person approves."
        self.success = "The file is released, and can be opened." if approval.released else waiting
        return reverse("quarantine")
