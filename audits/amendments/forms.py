from typing import Any

from django import forms

from audits.amendments.services.draft_report import Clash, Span
from compliance.web.forms import DateField, Form, TextField
from rules import words
from rules.amending import untrusted
from rules.errors import InputError

# Room for the longest pack in any encoding.
MAX_FILE_BYTES = 4 * 2**20


class TextForm(Form):
    title = forms.CharField(max_length=200, help_text="What the amendment does, in a few words.")
    file = forms.FileField(
        required=False, label="Upload the pack", help_text="A YAML file. It replaces the text below."
    )
    text = forms.CharField(
        required=False,
        strip=False,
        label="Or edit its text",
        help_text="The service sets the version, docket and effective dates when the draft is published.",
        widget=forms.Textarea({"rows": 30, "class": "source", "spellcheck": "false", "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        try:
            if file := data.pop("file", None):
                data["text"] = untrusted.decoded(file.read(untrusted.MAX_BYTES + 1))
        except InputError as error:
            self.add_error("file", str(error))
        if not self.errors and not data.get("text", "").strip():
            self.add_error("text", "Upload a file, or give the text.")
        return data


class EditForm(TextForm):
    revision = forms.IntegerField(widget=forms.HiddenInput)


class CheckForm(Form):
    effective = DateField(
        label="Effective date", help_text="The first day of the amended rules. What is already decided stays as it is."
    )

    def __init__(self, *args: Any, conflicts: list[Clash], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for clash in conflicts:
            self.fields[clash.key] = forms.ChoiceField(
                label=f"Which prevails on {clash.name}?",
                help_text="; ".join(map(_days, clash.spans)),
                choices=[("theirs", "What is published"), ("ours", "This draft")],
                initial=clash.chosen,
                required=False,
                widget=forms.RadioSelect,
            )


class PublishForm(Form):
    review = forms.IntegerField(widget=forms.HiddenInput)
    effective = forms.DateField(widget=forms.HiddenInput)
    docket = forms.CharField(max_length=60, help_text="FERC's docket number, or your own reference if there is none.")
    confirmed = forms.BooleanField(required=False, label="I have seen each of the points above, and they are intended.")


def _days(span: Span) -> str:
    return "From " + " to ".join(words.day(day) for day in (span.starts, span.ends) if day)


class PackChangeForm(Form):
    reason = TextField(label="Reason for the move", help_text="The coordinator reads this.")
