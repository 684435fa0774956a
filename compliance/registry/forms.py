import re
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.safestring import SafeString

from compliance.accounts.models import User
from compliance.registry.models import Coordinator, Resource
from compliance.registry.selectors import coordinators_for, resource_named
from rules.errors import InputError

MOST_LISTED = 100


class ResourceField(forms.CharField):
    """Typed, because there are too many to choose from a list."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"label": "Resource ID", **kwargs})

    def clean(self, value: Any) -> Resource | None:
        try:
            return resource_named(text) if (text := super().clean(value)) else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class _Unknown(str):
    """A typed ID that is no coordinator's."""

    __slots__ = ()


class _ListedOrTyped(forms.widgets.ChoiceWidget):
    """Lists the coordinators. If there are more than `MOST_LISTED`, it asks for their IDs instead."""

    choices: Any

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        found, field = self.choices.queryset, self.choices.field
        if not found.order_by()[MOST_LISTED:].exists():
            return super().render(name, value, attrs, renderer)
        chosen = [each for each in (value if isinstance(value, list | tuple) else [value]) if each]
        codes: list[str] = [each for each in chosen if isinstance(each, _Unknown)]
        keys = [each for each in chosen if not isinstance(each, _Unknown)]
        if not field.to_field_name:
            keys = found.filter(pk__in=[key for key in keys if str(key).isdecimal()]).values_list("code", flat=True)
        hint = "Type the IDs, with commas between them." if self.allow_multiple_selected else "Type its ID."
        if not field.required and (empty := (field.empty_label or "").strip("-")):
            hint = f"Type its ID, or leave it empty for {empty[0].lower()}{empty[1:]}."
        box = forms.TextInput({"aria-label": f"{field.label}. {hint}"})
        typed = box.render(f"{name}_typed", ", ".join([*keys, *codes]), attrs, renderer)
        return format_html('<div class="hint">{}</div>{}', hint, typed)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if (typed := data.get(f"{name}_typed")) is None:
            return super().value_from_datadict(data, files, name)
        text = typed.replace("\0", "").strip().upper()
        codes = re.findall(r"[^,\s]+", text) if self.allow_multiple_selected else [text] if text else []
        found = self.choices.queryset.filter(code__in=codes)
        keys = dict(found.values_list("code", self.choices.field.to_field_name or "pk"))
        values = [str(keys[code]) if code in keys else _Unknown(code) for code in codes]
        return values if self.allow_multiple_selected else next(iter(values), "")

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return f"{name}_typed" not in data and super().value_omitted_from_data(data, files, name)


class _One(_ListedOrTyped, forms.Select):
    pass


class _Several(_ListedOrTyped, forms.CheckboxSelectMultiple):
    pass


def _require_known(values: Any) -> None:
    if unknown := [each for each in values if isinstance(each, _Unknown)]:
        raise forms.ValidationError(f"You can see no Scheduling Coordinator with the ID {unknown[0]}.")


class CoordinatorField(forms.ModelChoiceField[Coordinator]):
    widget = _One

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Coordinator.objects.all(), **{"label": "Scheduling Coordinator", **kwargs})

    def limit_to(self, user: User) -> None:
        self.empty_label = None
        self.queryset = coordinators_for(user)

    def clean(self, value: Any) -> Any:
        _require_known([value])
        return super().clean(value)


class CoordinatorsField(forms.ModelMultipleChoiceField[Coordinator]):
    widget = _Several

    def clean(self, value: Any) -> Any:
        _require_known(value or ())
        return super().clean(value)
