from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.files import File
from django.utils.datastructures import MultiValueDict

from compliance.evidence import staging
from compliance.evidence.models import DocumentKind
from compliance.evidence.services import Upload
from compliance.web.forms import DateField, Form, PriceField, TimeField


class KeptFileInput(forms.FileInput):
    """A browser empties a file input when a form comes back, so the file is kept and a ticket is shown instead."""

    template_name = "evidence/kept_file_input.html"

    def value_from_datadict(self, data: Mapping[str, Any], files: MultiValueDict[str, Any], name: str) -> Any:
        return files.get(name) or staging.collect(data.get(f"{name}-kept", ""))

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if isinstance(value, File) and value.size:
            context["widget"]["attrs"].pop("required", None)
            context["kept"] = {"name": value.name, "ticket": staging.stage(value)}
        return context


class KeptFileField(forms.FileField):
    widget = KeptFileInput

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data


class DescriptionForm(Form):
    """What a coordinator says of a document."""

    kind = forms.ChoiceField(choices=[("", "Choose a kind"), *DocumentKind.choices])
    dated = DateField(label="Date made", required=False)
    time_of_day = TimeField(label="Time made (Pacific)", required=False)
    gas_day = DateField(required=False)
    price = PriceField(label="Price ($/MMBtu)", required=False)
    excludes_transport = forms.TypedChoiceField(
        label="The price is",
        choices=[("", "Delivered, with transport"), ("yes", "For the commodity alone")],
        coerce=bool,
        empty_value=False,
        required=False,
    )


class DocumentForm(DescriptionForm):
    file = KeptFileField(max_length=255)
    field_order = ["file"]


class _Documents(forms.BaseFormSet[DocumentForm]):
    def uploads(self) -> list[Upload]:
        return [Upload(**form.cleaned_data) for form in self if form.cleaned_data]


DocumentFormSet = forms.formset_factory(DocumentForm, _Documents, extra=2, min_num=1, max_num=50, validate_min=True)
