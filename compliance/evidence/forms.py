from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.core.files import File
from django.forms.formsets import DELETION_FIELD_NAME
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from compliance.evidence import content, staging
from compliance.evidence.models import DocumentKind
from compliance.evidence.services import Upload
from compliance.web.forms import DateField, Form, PriceField, TimeField
from compliance.web.limits import MAX_DOCUMENTS, megabytes
from compliance.web.statuses import Declined


class KeptFileInput(forms.FileInput):
    """A browser empties a file input when a form comes back, so the file is kept and a ticket is shown instead."""

    template_name = "evidence/kept_file_input.html"

    def value_from_datadict(self, data: Mapping[str, Any], files: MultiValueDict[str, Any], name: str) -> Any:
        return files.get(name) or staging.collect(data.get(f"{name}-kept", ""))

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if isinstance(value, File) and value.size:
            try:
                context["kept"] = {"name": value.name, "ticket": staging.stage(value)}
                context["widget"]["attrs"].pop("required", None)
            except Declined:
                context["not_kept"] = value.name
        return context


class KeptFileField(forms.FileField):
    widget = KeptFileInput

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data


class DescriptionForm(Form):
    """What a coordinator says of a document."""

    kind = forms.ChoiceField(
        choices=[("", "Choose a kind"), *DocumentKind.choices],
        error_messages={"required": "Say what kind of document this is."},
    )
    dated = DateField(label="Date made", required=False)
    time_of_day = TimeField(label="Time made (Pacific)", required=False)
    gas_day = DateField(required=False)
    price = PriceField(label="Price ($/MMBtu)", required=False)
    excludes_transport = forms.TypedChoiceField(
        label="The price is",
        choices=[("", "Delivered, with transport"), ("yes", "For the commodity alone")],
        coerce=bool,
        empty_value=False,  # type: ignore[arg-type]
        required=False,
    )


class DocumentForm(DescriptionForm):
    file = KeptFileField(max_length=255, error_messages={"required": "Choose the file."})
    field_order = ["file"]


class PlainDocumentForm(DocumentForm):
    """For a case that is not about fuel."""

    kind = time_of_day = gas_day = price = excludes_transport = None  # type: ignore[assignment]


class _Documents(forms.BaseFormSet[DocumentForm]):
    """A block for each document. Files chosen together, in the field `several`, are given a block each."""

    template_name = "evidence/documents_form.html"
    default_error_messages = {"too_many_forms": "Send at most %(num)d documents at a time."}

    def __init__(self, data: Any = None, files: Any = None, **kwargs: Any) -> None:
        super().__init__(data, files, **kwargs)
        self.just_chosen = 0
        self.not_kept: list[Declined] = []
        if isinstance(data, QueryDict) and files is not None:
            field = self.add_prefix("several")
            tickets = [*self._staged(files.getlist(field)), *data.getlist(f"{field}-kept")]
            self.data, self.just_chosen = self._with_blocks(data, tickets), len(tickets)

    def get_context(self) -> dict[str, Any]:
        limit = settings.MAX_UPLOAD_BYTES
        return {**super().get_context(), "accepted": content.ACCEPTED, "most_bytes": limit, "limit": megabytes(limit)}

    def _staged(self, files: list["File[Any]"]) -> Iterator[str]:
        for file in files:
            try:
                yield staging.stage(file)
            except Declined as problem:
                self.not_kept.append(problem)

    def _with_blocks(self, data: QueryDict, tickets: list[str]) -> QueryDict:
        total = self.add_prefix("TOTAL_FORMS")
        data, index = data.copy(), 0
        for ticket in tickets:
            while self._has_file(data, index):
                index += 1
            data[f"{self.add_prefix(index)}-file-kept"] = ticket
        if tickets and data.get(total) in [str(count) for count in range(index + 1)]:
            data[total] = str(index + 1)
        return data

    def _has_file(self, data: QueryDict, index: int) -> bool:
        field = f"{self.add_prefix(index)}-file"
        return field in self.files or bool(data.get(f"{field}-kept"))

    def add_fields(self, form: DocumentForm, index: int | None) -> None:
        super().add_fields(form, index)
        form.fields[DELETION_FIELD_NAME].label = "Leave this document out"
        if not (form.is_bound and form.has_changed()):
            del form.fields[DELETION_FIELD_NAME]

    def _wanted(self) -> list[DocumentForm]:
        return [form for form in self if form.has_changed() and not form.cleaned_data.get(DELETION_FIELD_NAME)]

    def clean(self) -> None:
        if self.not_kept:
            raise forms.ValidationError(list(dict.fromkeys(map(str, self.not_kept))))
        if not self._wanted():
            raise forms.ValidationError("Choose at least one file.")

    def uploads(self) -> list[Upload]:
        described = ({name: form.cleaned_data[name] for name in form.base_fields} for form in self._wanted())
        return [Upload(**{"kind": DocumentKind.OTHER, **each}) for each in described]


DocumentFormSet, PlainDocumentFormSet = (
    forms.formset_factory(
        form, _Documents, extra=3, max_num=MAX_DOCUMENTS, absolute_max=200, validate_max=True, can_delete=True
    )
    for form in (DocumentForm, PlainDocumentForm)
)
