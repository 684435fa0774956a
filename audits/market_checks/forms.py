from typing import Any

from django import forms

from compliance.accounts.models import User
from compliance.imports.forms import ImportForm
from compliance.registry.forms import CoordinatorField
from compliance.web.forms import Form, TextField
from rules import words
from rules.screening.check import Check
from rules.screening.fields import Setting

_SETTING = "set_"


class SettingField(forms.CharField):
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        choices = ("yes", "no") if setting.type == "boolean" else setting.choices
        widget: forms.Widget = forms.TextInput({"class": "short"})
        if choices:
            widget = forms.Select(
                choices=[("", "Not set"), *((c, words.sentence_case(words.name(c))) for c in choices)]
            )
        elif setting.type == "date":
            widget = forms.DateInput({"type": "date"})
        label = f"{setting.label} ({', '.join(filter(None, [setting.unit, 'optional']))})"
        usual = f" If not set: {words.name(setting.default)}." if setting.default else ""
        super().__init__(
            label=label, help_text=f"{setting.help}.{usual}", widget=widget, required=False, max_length=200
        )

    def validate(self, value: str) -> None:
        try:
            if value:
                self.setting.read(value)
        except ValueError as error:
            raise forms.ValidationError(f"This {error}.") from error


class RunForm(ImportForm):
    def __init__(self, *args: Any, check: type[Check], user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own: dict[str, forms.Field] = {_SETTING + each.name: SettingField(each) for each in check.all_settings()}
        if user.is_coordinator and user.coordinators.count() > 1:
            own["coordinator"] = coordinator = CoordinatorField(to_field_name="code")
            coordinator.limit_to(user)
        self.fields |= own
        self.in_view |= own.keys()

    def settings(self) -> dict[str, str]:
        said = self.cleaned_data.items()
        return {name.removeprefix(_SETTING): value for name, value in said if name.startswith(_SETTING) and value}


class DismissalForm(Form):
    reason = TextField(help_text="It is kept for good, with your name. Only audit staff can read it.")
