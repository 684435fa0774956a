from typing import Any

from django import forms

from audits.amendments.services.draft_report import Clash, Span
from compliance.web.forms import DateField, Form, PriceField, TextField, TimeField
from rules import words
from rules.amending import untrusted
from rules.amending.upkeep import as_written
from rules.amending.wording import heading
from rules.engine.pack import Pack
from rules.engine.schema import Parameter
from rules.engine.values import Value
from rules.errors import InputError

# Room for the longest pack in any encoding.
MAX_FILE_BYTES = 4 * 2**20


class _Pieces(forms.Textarea):
    """The editor sends its text in several boxes of one name."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return "\n".join(data.getlist(name))


class _ConflictForm(Form):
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


class TextForm(Form):
    title = forms.CharField(max_length=200, help_text="What the amendment does, in a few words.")
    file = forms.FileField(
        required=False, label="Upload the pack", help_text="A YAML file, which replaces the text below."
    )
    text = forms.CharField(required=False, strip=False, widget=_Pieces)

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


class EditForm(_ConflictForm, TextForm):
    revision = forms.IntegerField(widget=forms.HiddenInput)


class CheckForm(_ConflictForm):
    effective = DateField(
        label="Effective date", help_text="The first day of the amended rules. What is already decided stays as it is."
    )


class PublishForm(Form):
    review = forms.IntegerField(widget=forms.HiddenInput)
    effective = forms.DateField(widget=forms.HiddenInput)
    docket = forms.CharField(max_length=60, help_text="FERC's docket number, or your own reference if there is none.")
    confirmed = forms.BooleanField(required=False, label="I have seen each of the points above, and they are intended.")


class ParametersForm(Form):
    """A field for each parameter of a pack, and the terms of the amendment."""

    effective = DateField(label="Effective date", help_text="The first day of the new values.")
    docket = forms.CharField(max_length=60, help_text="FERC's docket number, or your own reference if there is none.")
    title = forms.CharField(max_length=200, required=False, help_text="If you leave it empty, it names the change.")

    def __init__(self, *args: Any, pack: Pack, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.pack = pack
        for name, parameter in pack.file.parameters.items():
            self.fields[f"value-{name}"] = field = _field_for(parameter)
            field.label, field.initial = heading(name), _as_typed(pack.parameters[name])
            section = f"Section {parameter.section}" if parameter.section[0].isdigit() else parameter.section
            limits = " to ".join(map(words.number, parameter.limits or ()))
            field.help_text = f"{section}. Now {parameter.say(pack.parameters[name])}."
            field.help_text = field.help_text + (limits and f" From {limits}.")

    @property
    def values(self) -> list[forms.BoundField]:
        return [self[f"value-{name}"] for name in self.pack.parameters]

    def clean(self) -> dict[str, Any]:
        """Gathers as `values` those that differ from what the form showed."""
        data, values = self.cleaned_data, dict[str, Value]()
        for name, parameter in self.pack.file.parameters.items():
            if (raw := data.pop(f"value-{name}", None)) is None:
                continue
            try:
                parameter.encode(value := parameter.read_setting(raw))
            except ValueError as error:
                self.add_error(f"value-{name}", f"It {error}." if str(error).startswith("should") else f"{error}.")
                continue
            if value != self.pack.parameters[name]:
                values[name] = value
        if not values and not self.errors:
            self.add_error(None, "Change at least one value.")
        return {**data, "values": values}


def _field_for(parameter: Parameter) -> forms.Field:
    if parameter.choices:
        return forms.ChoiceField(choices=[(choice, heading(choice)) for choice in parameter.choices])
    match parameter.type:
        case "boolean":
            return forms.TypedChoiceField(choices=[("true", "Yes"), ("false", "No")], coerce="true".__eq__)
        case "integer":
            return forms.IntegerField()
        case "number" | "money":
            return PriceField(max_digits=None, decimal_places=None)
        case "date":
            return DateField()
        case "time":
            return TimeField()
    return forms.CharField(max_length=200)


def _as_typed(value: Value) -> object:
    return str(value).lower() if isinstance(value, bool) else as_written(value)


def _days(span: Span) -> str:
    return "From " + " to ".join(words.day(day) for day in (span.starts, span.ends) if day)


class PackChangeForm(Form):
    reason = TextField(label="Reason for the move", help_text="The coordinator reads this.")
